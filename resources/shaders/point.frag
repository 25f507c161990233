flat in vec4 shape;
flat in vec4 tint;
flat in float halo;
out vec4 fragment;

void main() {
    // From gl_FragCoord, because gl_PointCoord snaps to the pixel grid on some drivers and stars would twinkle.
    float gap = length(gl_FragCoord.xy - shape.xy);
    float edge = 0.75 + 0.18 * shape.z;
    float core = 1.0 - smoothstep(shape.z - edge, shape.z + edge, gap);
    float fall = max(1.0 - gap / shape.w, 0.0);
    float glow = halo * fall * fall * (0.16 + 0.6 * fall * fall * fall);
    // A bright star burns out to white in the middle and keeps its colour at the rim.
    vec3 light = mix(tint.rgb, vec3(1.0), core * core * min(1.4 * halo, 0.75)) * core + tint.rgb * glow * (1.0 - core);
    fragment = finish(light * tint.a, core * tint.a);
}
