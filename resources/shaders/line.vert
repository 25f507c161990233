layout(location = 0) in vec4 ends;
layout(location = 1) in float opacity;
uniform float width;
out float aside;
flat out float strength;

void main() {
    // The six vertices of a quad's two triangles, as bit patterns: which end, and which side.
    int corner = gl_VertexID % 6;
    float far_end = float((50 >> corner) & 1);
    aside = (float((44 >> corner) & 1) * 2.0 - 1.0) * (0.5 * width + 0.6 / ratio);
    strength = opacity;
    vec2 along = normalize(ends.zw - ends.xy + vec2(1e-6, 0.0));
    gl_Position = to_clip(mix(ends.xy, ends.zw, far_end) + vec2(-along.y, along.x) * aside);
}
