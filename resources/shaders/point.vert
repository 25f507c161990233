layout(location = 0) in vec2 centre;
layout(location = 1) in float radius;
layout(location = 2) in float glow;
layout(location = 3) in vec4 colour;
flat out vec4 shape;  // centre in window coordinates, radius and reach, all in device pixels
flat out vec4 tint;
flat out float halo;

void main() {
    // Some drivers stop at sprites of 64 pixels.
    float reach = min((radius * (1.0 + 5.0 * glow) + 1.0) * ratio + 1.0, 31.0);
    shape = vec4(vec2(centre.x, viewport.y - centre.y) * ratio, radius * ratio, reach);
    tint = colour;
    halo = glow;
    gl_PointSize = 2.0 * reach + 1.0;
    gl_Position = to_clip(centre);
}
