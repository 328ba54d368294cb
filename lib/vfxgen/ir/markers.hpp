// What the VFX_ macros say. The front end parses each once; nothing after it reads a marker's text.
#pragma once

#include "vfxgen/ir/render_state.hpp"

#include <optional>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

namespace vfxgen::ir {

enum class Stage : std::uint8_t { Vertex, Geometry, Fragment, Compute };

std::string_view name_of(Stage stage);

// clang-format off
enum class Mark : std::uint8_t {
    // These hold nothing.
    Export, Unit, Color, OwnStream, Transform, Instanced, Mesh, Strip, Position, Flat, NoPerspective, Centroid, Depth,
    Discard, VertexIndex, InstanceIndex, TriangleIndex, ThreadIndex, FrontFacing, SceneDepth, SceneColor, Clamp, Mirror,
    Nearest, Srgb, Keyword,
    GroupShared, LocalIndex, GroupIndex, PassIndex, Start,
    // These hold a double.
    Accuracy, Count, Threads, Repeat,
    // These hold a name, or for Accept any text.
    Stream, Provided, Scene, Texture, Accept, CountFrom, Indirect,
    // These hold the type of their name; DepthTest a Comparison, and DepthWrite a bool.
    Range, Stage, Blend, Cull, DepthTest, DepthWrite,

    // The rest have no macro.
    Enum,            ///< Holds an index into Module::enumerations.
    Half,            ///< A variable, field or result that is declared as a half, or as an array or buffer of them.
    Reference,       ///< A parameter that the source takes by non-const reference, whether or not it writes to it.
    ConstReference,
    Filler,          ///< The field that an empty struct gets, since GLSL has none such.
    Closure,         ///< The struct of a lambda's captures.
    ComputedDefault, ///< A field whose initialiser is no constant.
    Attribute,       ///< Holds an attribute of text that was read back, such as Metal's [[buffer(2)]].
    Private,         ///< An enum that only the bodies of functions use, so that it is not reflected.
    Shared,          ///< A struct or function that other files may define under the same name.
    External,        ///< A function or constant that the text around the output defines. Holds its spelling there.
};
// clang-format on

struct Range {
    double lo;
    double hi;
};

struct StageMarker {
    Stage stage;
    std::optional<double> group_size{};
};

struct Blend {
    BlendFactor source;
    BlendFactor destination;
};

struct Attribute {
    std::string name;
    std::string argument{};
};

struct Marker {
    Mark mark;
    std::variant<std::monostate, double, std::string, Range, StageMarker, Blend, Cull, Comparison, bool, std::uint32_t,
                 Attribute>
        value{};
};

/// The text says what the macro takes.
struct BadMarker : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// From the words of an annotation, such as `blend One Zero`, and its numbers. Nothing if they name no macro's marker.
std::optional<Marker> parse_marker(const std::vector<std::string>& words, const std::vector<double>& numbers);

/// Such as `VFX_DEPTH_TEST`.
std::string macro_name(Mark mark);

/// The macro with its arguments, or nothing if the marker has none.
std::optional<std::string> macro_text(const Marker& marker);

} // namespace vfxgen::ir
