layout(location = 0) in vec2 corner;
layout(location = 1) in vec2 in_atlas;
layout(location = 2) in vec4 colour;
out vec2 texel;
flat out vec4 tint;

void main() {
    texel = in_atlas;
    tint = colour;
    gl_Position = to_clip(corner);
}
