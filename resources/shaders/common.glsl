// Goes in front of every shader. Positions are logical pixels from the top left; colours are premultiplied.
uniform vec2 viewport;
uniform float ratio;  // device pixels to a logical one
uniform float night;

const float PI = 3.14159265;

vec4 to_clip(vec2 pixel) {
    return vec4(pixel / viewport * vec2(2.0, -2.0) + vec2(-1.0, 1.0), 0.0, 1.0);
}

vec4 finish(vec3 light, float cover) {
    vec3 red = vec3(0.85 * dot(light, vec3(0.45, 0.4, 0.15)), 0.0, 0.0);
    return vec4(mix(light, red, night), cover);
}
