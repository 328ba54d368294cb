#include "vfxgen/passes/reserved_words.hpp"

#include "vfxgen/support/text.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace vfxgen::passes {
namespace {

constexpr std::string_view cpp_keywords =
    "alignas alignof and and_eq asm auto bitand bitor break case catch char class compl concept const const_cast "
    "consteval "
    "constexpr constinit continue co_await co_return co_yield decltype default delete do dynamic_cast else enum "
    "explicit "
    "export extern false for friend goto if inline mutable namespace new noexcept not not_eq nullptr operator or or_eq "
    "private protected public register reinterpret_cast requires return signed sizeof static static_assert static_cast "
    "struct switch template this thread_local throw true try typedef typeid typename union unsigned using virtual void "
    "volatile while xor xor_eq bool char8_t char16_t char32_t double float int long short wchar_t assert errno linux "
    "unix NULL";

constexpr std::string_view keywords =
    "length pervertexEXT pervertexNV typeof asm_fragment Technique TECHNIQUE Pass PASS Asm ASM Decl DECL DWORD FLOAT "
    "VECTOR "
    "MATRIX "
    "STRING DBL_MAX DBL_MIN HALF_MAX HALF_MIN UCHAR_MAX SHRT_MAX USHRT_MAX LONG_MAX FP_ILOGB0 RayDesc "
    // GLSL
    "active atomic_uint attribute buffer cast centroid coherent common discard external filter flat highp in inout "
    "input "
    "interface invariant layout lowp mediump noinline noperspective out output partition patch precise precision "
    "readonly "
    "resource restrict sample shared smooth subroutine superp uniform varying writeonly demote nonuniformEXT "
    "devicecoherent queuefamilycoherent workgroupcoherent subgroupcoherent nonprivate "
    // HLSL
    "AppendStructuredBuffer BlendState Buffer ByteAddressBuffer cbuffer column_major compile compile_fragment "
    "CompileShader ComputeShader ConstantBuffer ConsumeStructuredBuffer DepthStencilState DepthStencilView "
    "DomainShader "
    "fxgroup GeometryShader globallycoherent groupshared HullShader Hullshader InputPatch line lineadj linear "
    "LineStream "
    "matrix nointerpolation OutputPatch packoffset pass pixelfragment PixelShader point PointStream RasterizerState "
    "RenderTargetView row_major RWBuffer RWByteAddressBuffer RWStructuredBuffer SamplerComparisonState SamplerState "
    "sampler_state snorm stateblock stateblock_state string StructuredBuffer SubpassInput SubpassInputMS tbuffer "
    "technique technique10 technique11 texture Texture TextureBuffer triangle triangleadj TriangleStream unorm vector "
    "vertexfragment VertexShader sampler "
    // MSL
    "constant device fragment kernel thread threadgroup threadgroup_imageblock vertex ray_data object_data compute "
    // Macros
    "NAN INFINITY MAXFLOAT HUGE_VALF HUGE_VALH MAXHALF VULKAN offsetof stdin stdout stderr EOF "
    "CHAR_BIT INT_MAX INT_MIN UINT_MAX FLT_MAX FLT_MIN FLT_EPSILON FLT_DIG FLT_RADIX defined";

// C declares these at file scope, where a namespace of the same name would clash.
constexpr std::string_view c_functions =
    "abs acos asin atan ceil clock cos div erf exit exp floor fmod free gamma index j0 j1 link log pause pipe pow rand "
    "random "
    "read remove rename round select signal sin sleep sqrt system tan time trunc wait write y0 y1";

constexpr std::string_view library_names =
    "access atomic atomic_int atomic_uint sinpi cospi tanpi swizzle order_of width_of "
    "main metal fast simd std vfx array as_type stage_input stage_output vert_main frag_main comp_main geom_main "
    "SPIRV_Cross_Input SPIRV_Cross_Output abs acos acosh all any asdouble asfloat asin asinh asint asuint atan atan2 "
    "atanh "
    "barrier bitCount bitfieldExtract bitfieldInsert bitfieldReverse ceil clamp clip clz copysign cos cosh countbits "
    "cross "
    "ctz ddx ddy degrees determinant dfdx dfdy dFdx dFdy discard_fragment distance dot dst EmitVertex EndPrimitive "
    "equal "
    "exp exp10 exp2 f16tof32 f32tof16 fabs faceforward fdim findLSB findMSB firstbithigh firstbitlow floatBitsToInt "
    "floatBitsToUint floor fma fmax fmax3 fmin fmin3 fmod frac fract frexp fwidth greaterThan greaterThanEqual "
    "intBitsToFloat inverse inversesqrt isfinite isinf isnan isnormal ldexp length length_squared distance_squared "
    "lerp "
    "lessThan lessThanEqual level bias lit log log10 log2 mad matrixCompMult max max3 median3 min min3 mix mod modf "
    "mul "
    "noise noise1 noise2 noise3 noise4 normalize notEqual outerProduct packHalf2x16 packSnorm2x16 packSnorm4x8 "
    "packUnorm2x16 packUnorm4x8 popcount pow powr radians rcp reflect refract reverse_bits reversebits rint rotate "
    "round "
    "roundEven rsqrt saturate select sign signbit sin sincos sinh smoothstep sqrt step tan tanh tex2D tex2Dlod "
    "texelFetch "
    "textureGrad textureLod textureSize transpose trunc uintBitsToFloat unpackHalf2x16 unpackSnorm2x16 unpackSnorm4x8 "
    "unpackUnorm2x16 unpackUnorm4x8 abort printf errorf size_t ptrdiff_t indexed main0";

std::set<std::string, std::less<>> set_of(std::string_view words) {
    const std::vector<std::string> list = split(words, ' ');
    return {list.begin(), list.end()};
}

/// float, half3, mat4x2, packed_float3, sampler2DArray, Texture3D and so on.
bool is_type_name(std::string_view word) {
    static const auto stems = set_of("bool int uint dword half float double long ulong short ushort uchar fixed bfloat "
                                     "min16float min10float min16int "
                                     "min12int min16uint vec bvec ivec uvec dvec hvec fvec mat dmat");
    constexpr std::array<std::string_view, 12> resources{"sampler",  "isampler",  "usampler", "image",
                                                         "iimage",   "uimage",    "texture",  "itexture",
                                                         "utexture", "RWTexture", "Texture",  "depth"};
    for (const std::string_view stem : resources) {
        const std::string_view rest = word.starts_with(stem) ? word.substr(stem.size()) : "";
        const std::string shape = to_lower(std::string(rest.substr(0, 2)));
        if (shape == "1d" || shape == "2d" || shape == "3d" || rest.starts_with("Cube") || rest.starts_with("cube") ||
            (stem != "depth" && rest == "Buffer") || rest == "Shadow") {
            return true;
        }
    }
    word.remove_prefix(word.starts_with("packed_") ? 7 : 0);
    if (word.ends_with("_t")) {
        return stems.contains(word.substr(0, word.find_first_of("13468")));
    }
    const auto is_side = [&](std::size_t from_end) {
        return word.size() > from_end && word[word.size() - from_end] >= '1' && word[word.size() - from_end] <= '4';
    };
    const std::size_t shape = is_side(1) && is_side(3) && word[word.size() - 2] == 'x' ? 3 : is_side(1) ? 1 : 0;
    return stems.contains(word.substr(0, word.size() - shape));
}

} // namespace

bool is_cpp_keyword(std::string_view word) {
    static const auto words = set_of(cpp_keywords);
    return words.contains(word);
}

bool is_c_function(std::string_view word) {
    static const auto words = set_of(c_functions);
    return words.contains(word);
}

bool is_keyword(std::string_view word) {
    static const auto words = set_of(keywords);
    return words.contains(word) || is_cpp_keyword(word) || is_type_name(word);
}

bool is_library_name(std::string_view word) {
    static const auto words = set_of(library_names);
    return words.contains(word);
}

} // namespace vfxgen::passes
