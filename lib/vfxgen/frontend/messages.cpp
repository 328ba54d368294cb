#include "vfxgen/frontend/messages.hpp"

#include "vfxgen/frontend/file_system.hpp"
#include "vfxgen/support/text.hpp"

#include <llvm/Support/Regex.h>

#include <array>

namespace vfxgen::frontend {
namespace {

struct Slip {
    const char* pattern; ///< Of Clang's message.
    const char* advice;
};

/// Mostly habits from HLSL and GLSL. The first match wins.
constexpr std::array slips{
    Slip{"' file not found", "add its folder with -I, or include it inside #ifndef __VFXGEN__"},
    Slip{"^invalid operands.*(matrix<.*(vector|swizzle)<|(vector|swizzle)<.*matrix<)",
         "multiply a matrix and a vector with mul"},
    Slip{"^invalid operands.*(vector|swizzle)<", "vectors need the same width, and bit operators integers"},
    Slip{R"(^invalid operands.*\(('(const )?float' and '[a-z ]+'|'[a-z ]+' and '(const )?float')\))",
         "use fmod for %, and asuint for a float's bits"},
    Slip{"vector<bool.*to 'bool'", "use select, any or all"},
    Slip{"^no member named .* in '(vfx::)?swizzle<|^no viable conversion.* to [a-z ]*'(vfx::)?swizzle<",
         "make the swizzle a vector first, as in float2(v.xy)"},
    Slip{"^no viable conversion.*vector<", "drop components with a swizzle, or convert with a constructor"},
    Slip{"^no member named '_m?[0-4][0-4].* in '(vfx::)?matrix<", "write m[row][column], counting from 0"},
    Slip{"^member reference base type '(const )?(float|int|uint|bool)'",
         "a scalar has no swizzles, so use a constructor, as in float3(x)"},
    Slip{"^no matching function for call to 'mul'", "the sizes must match, as in mul(m, float4(v, 1))"},
    Slip{"^(unknown type name|use of undeclared identifier) '(half|fixed|min16float)[2-4]?'",
         "include <vfx/half.hpp> for half and its vectors, or use float"},
    Slip{"^(unknown type name|use of undeclared identifier) '(half|fixed|real|min16float)([2-4](x[2-4])?)?'",
         "use float and its vectors"},
    Slip{"^(unknown type name|use of undeclared identifier) '([biu]?vec[2-4]|mat[2-4](x[2-4])?|mix|inversesqrt)'",
         "use HLSL's names, such as float3, float4x4, lerp and rsqrt"},
    Slip{"^unknown type name 'Texture(3D|2DArray|Cube)'", "include <vfx/textures.hpp>"},
    Slip{"^(unknown type name|no template named) '(RWTexture[123]D|Texture1D|Texture2DMS|TextureCubeArray)",
         "the textures are Texture2D, Texture3D, Texture2DArray and TextureCube, and stages write to an RWBuffer"},
    Slip{"^unknown type name '(Sampler(Comparison)?State|sampler(2D|3D|2DArray|Cube|CUBE))'",
         "a texture such as Texture2D has its sampler, which VFX_CLAMP, VFX_MIRROR and VFX_NEAREST change"},
    Slip{"^no member named 'SampleLevel' in .*Texture|^use of undeclared identifier '(tex(2D|3D|CUBE)lod|textureLod)'",
         "write texture.sample_level(uv, level)"},
    Slip{"^no member named 'SampleBias' in .*Texture|^use of undeclared identifier 'tex(2D|3D|CUBE)bias'",
         "write texture.sample_bias(uv, bias)"},
    Slip{"^no member named 'SampleGrad' in .*Texture|^use of undeclared identifier '(tex(2D|3D|CUBE)grad|textureGrad)'",
         "write texture.sample_grad(uv, ddx(uv), ddy(uv))"},
    Slip{"^no member named 'Sample' in .*Texture|^use of undeclared identifier "
         "'(tex(2D|3D|CUBE)|texture|SAMPLE_TEXTURE.*)'",
         "write texture.sample(uv), without a sampler"},
    Slip{"^no member named '(Load|mips)' in .*Texture|^use of undeclared identifier 'texelFetch'|Texture.* does not "
         "provide a subscript operator",
         "write texture.load(texel, level)"},
    Slip{"^no member named 'GetDimensions' in .*Texture|^use of undeclared identifier 'textureSize'",
         "write texture.size(level)"},
    Slip{"^no member named '(Gather|SampleCmp|CalculateLevelOfDetail).*' in .*Texture",
         "a texture has sample, sample_level, sample_bias, sample_grad, load and size"},
    Slip{"^no matching member function for call to 'load'",
         "load takes an integer for each coordinate and then the level, and no API loads from a cube"},
    Slip{"^unknown type name '(in)?out'", "take a reference, as in float& x"},
    Slip{"^use of undeclared identifier '(unroll|loop|branch|flatten)'", "leave out HLSL's attributes"},
    Slip{"^use of undeclared identifier '(discard|clip)'", "return a struct with a VFX_DISCARD field"},
};

std::string with_advice(const std::string& line) {
    constexpr std::string_view label = " error: ";
    const std::size_t start = line.find(label);
    if (start == std::string::npos) {
        return line;
    }
    const std::string message = line.substr(start + label.size());
    for (const Slip& slip : slips) {
        if (llvm::Regex(slip.pattern).match(message)) {
            // Clang's guess is only the nearest spelling.
            return line.substr(0, line.find("; did you mean", start)) + "; " + slip.advice;
        }
    }
    return line;
}

} // namespace

std::string reword_messages(const std::string& text) {
    std::string kept;
    bool is_hidden = false;
    for (const std::string& line : vfxgen::split(text, '\n')) {
        // Quoted source is indented, and belongs to the message above it.
        if (!line.starts_with(' ')) {
            const bool in_library = line.find(library_root) <= std::string_view("In file included from ").size();
            is_hidden = (in_library && line.find(" error: ") == std::string::npos) ||
                        line.find("note: (skipping ") != std::string::npos;
        }
        kept += is_hidden ? "" : (line.starts_with(' ') ? line : with_advice(line)) + '\n';
    }
    kept = replace_all(std::move(kept), "note: use -fbracket-depth=N to increase maximum nesting level",
                       "note: split the expression");
    return std::string(
        trim(replace_all(replace_all(std::move(kept), std::string(library_root) + "include/", ""), library_root, "")));
}

} // namespace vfxgen::frontend
