#ifndef VFX_BITS
#define VFX_BITS
// OpenGL 3.3 and ES 3.0 lack these two.
int vfx_bitCount(uint v)
{
    v -= (v >> 1u) & 0x55555555u;
    v = (v & 0x33333333u) + ((v >> 2u) & 0x33333333u);
    return int((((v + (v >> 4u)) & 0x0f0f0f0fu) * 0x01010101u) >> 24u);
}
uint vfx_bitfieldReverse(uint v)
{
    v = ((v >> 1u) & 0x55555555u) | ((v & 0x55555555u) << 1u);
    v = ((v >> 2u) & 0x33333333u) | ((v & 0x33333333u) << 2u);
    v = ((v >> 4u) & 0x0f0f0f0fu) | ((v & 0x0f0f0f0fu) << 4u);
    v = ((v >> 8u) & 0x00ff00ffu) | ((v & 0x00ff00ffu) << 8u);
    return (v >> 16u) | (v << 16u);
}
ivec2 vfx_bitCount(uvec2 v) { return ivec2(vfx_bitCount(v.x), vfx_bitCount(v.y)); }
ivec3 vfx_bitCount(uvec3 v) { return ivec3(vfx_bitCount(v.xy), vfx_bitCount(v.z)); }
ivec4 vfx_bitCount(uvec4 v) { return ivec4(vfx_bitCount(v.xy), vfx_bitCount(v.zw)); }
uvec2 vfx_bitfieldReverse(uvec2 v) { return uvec2(vfx_bitfieldReverse(v.x), vfx_bitfieldReverse(v.y)); }
uvec3 vfx_bitfieldReverse(uvec3 v) { return uvec3(vfx_bitfieldReverse(v.xy), vfx_bitfieldReverse(v.z)); }
uvec4 vfx_bitfieldReverse(uvec4 v) { return uvec4(vfx_bitfieldReverse(v.xy), vfx_bitfieldReverse(v.zw)); }
#endif
