#include "common.hlsl"
// The depth texture holds its own v.
#define UNITY_DECLARE_DEPTH_TEXTURE(picture) static float picture
#define SAMPLE_DEPTH_TEXTURE_LOD(picture, uv) (uv).y
static const float4x4 unity_WorldToObject = INVERSE_M;
static const float4 _ScreenParams = TARGET;
static const float4 _WorldSpaceLightPos0 = float4(0, 0.6f, 0.8f, 0);
// So does the grabbed one.
#define UNITY_DECLARE_SCREENSPACE_TEXTURE(picture) static float picture
#define UNITY_SAMPLE_TEX2DARRAY_LOD(picture, at, level) (at).yyyy
#define tex2Dlod(picture, at) (at).yyyy
