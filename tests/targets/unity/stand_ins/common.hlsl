// Stands in for what both of Unity's pipelines declare. The values are constants, so that a test can draw with them.
#ifndef FLIP
#define FLIP 1.0f
#endif

#ifdef SHADER_API_GLCORE
#define DEPTH_ROW float4(0, 0, 2, -1)
#else
#define DEPTH_ROW float4(0, 0, 1, 0)
#define UNITY_UV_STARTS_AT_TOP 1
#define UNITY_REVERSED_Z 1
#endif

#define CBUFFER_START(name) cbuffer name : register(b0) {
#define CBUFFER_END };

#define UNITY_MATRIX_VP float4x4(float4(1, 0, 0, 0), float4(0, FLIP, 0, 0), DEPTH_ROW, float4(0, 0, 0, 1))
#define UNITY_MATRIX_V float4x4(0, 0, -1, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 0, 1)
#define UNITY_MATRIX_M float4x4(2, 0, 0, 6, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1)
#define INVERSE_M float4x4(0.5f, 0, 0, -3, 0, 0.5f, 0, 0, 0, 0, 0.5f, 0, 0, 0, 0, 1)
#define TARGET float4(16, 4, 0, 0)

static const float3 _WorldSpaceCameraPos = float3(1, 2, 3);
static const float4 _ProjectionParams = float4(FLIP, 0.5f, 50, 0.02f);
static const float4 _Time = float4(0.35f, 7, 14, 21);
static const float4 unity_OrthoParams = float4(5, 5, 0, 1);
static const float4 unity_FogColor = float4(0.1f, 0.2f, 0.3f, 1);
// A density of 0.1, from 10 to 50.
static const float4 unity_FogParams = float4(0.1201122f, 0.1442695f, -0.025f, 1.25f);
static const float4 unity_SHAr = float4(9, 9, 9, 0.1f);
static const float4 unity_SHAg = float4(9, 9, 9, 0.2f);
static const float4 unity_SHAb = float4(9, 9, 9, 0.3f);
static const float4 unity_SHBr = float4(9, 9, 0.3f, 9);
static const float4 unity_SHBg = float4(9, 9, 0, 9);
static const float4 unity_SHBb = float4(9, 9, 0, 9);

#if defined(UNITY_INSTANCING_ENABLED) || defined(UNITY_PROCEDURAL_INSTANCING_ENABLED) || defined(UNITY_STEREO_INSTANCING_ENABLED)
static uint unity_InstanceID;
#define UNITY_VERTEX_INPUT_INSTANCE_ID uint instanceID : SV_InstanceID;
#define UNITY_SETUP_INSTANCE_ID(from) unity_InstanceID = from.instanceID
#else
#define UNITY_VERTEX_INPUT_INSTANCE_ID
#define UNITY_SETUP_INSTANCE_ID(from)
#endif

#ifdef UNITY_STEREO_INSTANCING_ENABLED
static uint unity_StereoEyeIndex;
#define UNITY_VERTEX_OUTPUT_STEREO nointerpolation uint eye : BLENDINDICES0;
#define UNITY_INITIALIZE_VERTEX_OUTPUT_STEREO(to) to.eye = unity_StereoEyeIndex
#define UNITY_SETUP_STEREO_EYE_INDEX_POST_VERTEX(from) unity_StereoEyeIndex = from.eye
#else
#define UNITY_VERTEX_OUTPUT_STEREO
#define UNITY_INITIALIZE_VERTEX_OUTPUT_STEREO(to)
#define UNITY_SETUP_STEREO_EYE_INDEX_POST_VERTEX(from)
#endif

// Names that an effect may also use.
#define PI 3.14f
#define real float
#define fixed4 float4
struct Light { float other; };
struct InputData { float other; };
struct Varyings { float other; };
float Luminance(float3 color) { return color.g; }
