layout(location = 0) in vec2 corner;
out vec2 pixel;

void main() {
    pixel = corner;
    gl_Position = to_clip(corner);
}
