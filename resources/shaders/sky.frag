#include "air.glsl"
in vec2 pixel;
out vec4 fragment;

void main() {
    fragment = finish(air_colour(direction_at(pixel)) + dither(gl_FragCoord.xy), 1.0);
}
