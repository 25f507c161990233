#include "air.glsl"
uniform sampler2D milky_way;
uniform mat3 to_galactic;
uniform float latitude_limit;
uniform float milky_way_light;
uniform float haze;  // 1 with an atmosphere
in vec2 pixel;
out vec4 fragment;

void main() {
    vec3 direction = direction_at(pixel);
    vec3 galactic = to_galactic * direction;
    float sine2 = galactic.z * galactic.z;
    float latitude = galactic.z * (1.0 + sine2 * (0.155 + 0.135 * sine2));  // the arcsine, to 0.1 degree up to 50
    vec2 place = vec2(quick_atan(galactic.y, galactic.x) / PI, latitude / latitude_limit) * 0.5 + 0.5;
    float glow = textureLod(milky_way, place, 0.0).r;
    float clear = mix(1.0, abs(direction.z) / (abs(direction.z) + 0.13), haze);
    vec3 starlight = mix(vec3(0.62, 0.72, 1.0), vec3(1.0, 0.93, 0.86), glow) * glow * (1.25 - 0.45 * glow);
    fragment = finish(air_colour(direction) + starlight * clear * milky_way_light + dither(gl_FragCoord.xy), 1.0);
}
