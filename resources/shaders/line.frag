uniform vec4 colour;
uniform float width;
in float aside;
flat in float strength;
out vec4 fragment;

void main() {
    float cover = clamp((0.5 * width - abs(aside)) * ratio + 0.55, 0.0, 1.0) * colour.a * strength;
    fragment = finish(colour.rgb * cover, cover);
}
