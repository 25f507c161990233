uniform sampler2D atlas;
in vec2 texel;
flat in vec4 tint;
out vec4 fragment;

void main() {
    vec4 glyph = texture(atlas, texel) * tint.a;
    fragment = finish(glyph.rgb * tint.rgb, glyph.a);
}
