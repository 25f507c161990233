#include "air.glsl"
uniform sampler2D skyline;  // the sine of its altitude, by azimuth
uniform vec3 ground_colour;
uniform float opacity;
in vec2 pixel;
out vec4 fragment;

void main() {
    vec3 direction = direction_at(pixel);
    float below = textureLod(skyline, vec2(quick_atan(direction.x, direction.y) / (2.0 * PI), 0.5), 0.0).r - direction.z;
    float cover = clamp(below * scale * ratio + 0.5, 0.0, 1.0) * opacity;
    // Far ground takes on the colour of the air in front of it.
    float far = 1.0 / (1.0 + 14.0 * max(0.03 - direction.z, 0.0));
    vec3 colour = mix(ground_colour * (0.55 + 0.45 * far), horizon_colour, 0.22 * far * far);
    fragment = finish((colour + dither(gl_FragCoord.xy)) * cover, cover);
}
