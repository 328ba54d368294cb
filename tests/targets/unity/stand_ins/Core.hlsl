#include "common.hlsl"
#define UNITY_MATRIX_I_M INVERSE_M
// The depth texture holds its own v.
#define SAMPLE_TEXTURE2D_X_LOD(picture, state, uv, level) (uv).yyyy
static const float4 _ScaledScreenParams = TARGET;
static const float4 _MainLightPosition = float4(0, 0.6f, 0.8f, 0);
static const float4 _MainLightColor = float4(3, 2, 1, 1);
