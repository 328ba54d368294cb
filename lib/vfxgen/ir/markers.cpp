#include "vfxgen/ir/markers.hpp"

#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

namespace vfxgen::ir {
namespace {

struct Spelling {
    Mark mark;
    std::string_view word;
};

// clang-format off
constexpr auto spellings = std::to_array<Spelling>({
    {Mark::Export, "export"}, {Mark::Unit, "unit"}, {Mark::Color, "color"}, {Mark::OwnStream, "own_stream"},
    {Mark::Transform, "transform"}, {Mark::Instanced, "instanced"}, {Mark::Mesh, "mesh"}, {Mark::Strip, "strip"},
    {Mark::Position, "position"}, {Mark::Flat, "flat"}, {Mark::NoPerspective, "no_perspective"},
    {Mark::Centroid, "centroid"}, {Mark::Depth, "depth"}, {Mark::Discard, "discard"},
    {Mark::VertexIndex, "vertex_index"}, {Mark::InstanceIndex, "instance_index"},
    {Mark::TriangleIndex, "triangle_index"}, {Mark::ThreadIndex, "thread_index"}, {Mark::FrontFacing, "front_facing"},
    {Mark::SceneDepth, "scene_depth"}, {Mark::Clamp, "clamp"}, {Mark::Nearest, "nearest"}, {Mark::Accuracy, "accuracy"},
    {Mark::Count, "count"}, {Mark::Stream, "stream"}, {Mark::Provided, "provided"}, {Mark::Scene, "scene"},
    {Mark::Texture, "texture"}, {Mark::Range, "range"}, {Mark::Stage, "stage"}, {Mark::Blend, "blend"},
    {Mark::Cull, "cull"}, {Mark::DepthTest, "depth_test"}, {Mark::DepthWrite, "depth_write"},
    {Mark::Accept, "accept"}, {Mark::SceneColor, "scene_color"}, {Mark::Mirror, "mirror"}, {Mark::Srgb, "srgb"},
    {Mark::Keyword, "keyword"}, {Mark::GroupShared, "shared"}, {Mark::LocalIndex, "local_index"},
    {Mark::GroupIndex, "group_index"}, {Mark::PassIndex, "pass_index"}, {Mark::Start, "start"},
    {Mark::Threads, "threads"}, {Mark::Repeat, "repeat"}, {Mark::CountFrom, "count_from"}, {Mark::Indirect, "indirect"},
});
// clang-format on

constexpr std::array<std::string_view, 4> stage_names{"vertex", "geometry", "fragment", "compute"};
constexpr std::array<std::string_view, 2> switch_names{"Off", "On"};

/// Reads the arguments of one marker.
struct Arguments {
    Mark mark;
    std::span<const std::string> words;
    std::span<const double> numbers;

    double number(std::size_t position) const {
        if (position >= numbers.size()) {
            throw BadMarker(macro_name(mark) + " lacks a number");
        }
        return numbers[position];
    }

    /// `names` is in the order of the enum. Case does not matter, as in ShaderLab.
    template <class Choice> Choice choice(std::size_t position, std::span<const std::string_view> names) const {
        const std::string word = position < words.size() ? words[position] : "";
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (to_lower(std::string(names[i])) == to_lower(word)) {
                return static_cast<Choice>(i);
            }
        }
        throw BadMarker(fmt::format("{} does not take '{}'; choose from {}", macro_name(mark), word,
                                    join({names.begin(), names.end()}, ", ")));
    }
};

decltype(Marker::value) parse_value(const Arguments& given) {
    switch (given.mark) {
    case Mark::Accuracy:
    case Mark::Threads:
    case Mark::Repeat:
    case Mark::Count: return given.number(0);
    case Mark::Stream:
    case Mark::Provided:
    case Mark::Scene:
    case Mark::Accept:
    case Mark::CountFrom:
    case Mark::Indirect:
    case Mark::Texture: return join({given.words.begin(), given.words.end()}, " ");
    case Mark::Range: return Range{given.number(0), given.number(1)};
    case Mark::Stage:
        return StageMarker{given.choice<Stage>(0, stage_names),
                           given.numbers.empty() ? std::nullopt : std::optional(given.numbers[0])};
    case Mark::Blend:
        return Blend{given.choice<BlendFactor>(0, blend_factor_names),
                     given.choice<BlendFactor>(1, blend_factor_names)};
    case Mark::Cull: return given.choice<Cull>(0, cull_names);
    case Mark::DepthTest: return given.choice<Comparison>(0, comparison_names);
    case Mark::DepthWrite: return given.choice<bool>(0, switch_names);
    default: return {};
    }
}

/// Keeps any UTF-8 inside the quotes, and on one line. An attribute takes no escape by number.
std::string string_literal(const std::string& text) {
    std::string literal = "\"";
    for (const char c : text) {
        const bool is_control = static_cast<unsigned char>(c) < ' ' || c == '\x7f';
        const bool may_be_trigraph = c == '?' && literal.ends_with('?');
        literal += c == '"' || c == '\\' || may_be_trigraph ? std::string{'\\', c}
                   : c == '\n'                              ? "\\n"
                                                            : std::string(1, is_control ? ' ' : c);
    }
    return literal + "\"";
}

/// A value as the arguments of its macro.
struct ArgumentText {
    std::string operator()(double number) const {
        const bool is_integer = number == std::trunc(number) && std::fabs(number) < 0x1p32;
        return is_integer ? fmt::format("{:.0f}{}", number, number >= 0x1p31 ? "u" : "")
                          : float_literal(static_cast<float>(number)) + "f";
    }
    std::string operator()(const std::string& name) const { return name; }
    std::string operator()(const Range& range) const { return (*this)(range.lo) + ", " + (*this)(range.hi); }
    std::string operator()(const StageMarker& stage) const {
        return stage.group_size ? (*this)(*stage.group_size) : "";
    }
    std::string operator()(const Blend& blend) const {
        return fmt::format("{}, {}", name_of(blend.source), name_of(blend.destination));
    }
    std::string operator()(Cull cull) const { return std::string(name_of(cull)); }
    std::string operator()(Comparison comparison) const { return std::string(name_of(comparison)); }
    std::string operator()(bool is_on) const { return is_on ? "On" : "Off"; }
    template <class Other> std::string operator()(const Other& /*value*/) const { return ""; }
};

} // namespace

std::string_view name_of(Stage stage) { return stage_names[static_cast<std::size_t>(stage)]; }

std::optional<Marker> parse_marker(const std::vector<std::string>& words, const std::vector<double>& numbers) {
    const auto* found = std::ranges::find(spellings, words.at(0), &Spelling::word);
    if (found == spellings.end()) {
        return std::nullopt;
    }
    return Marker{found->mark, parse_value({found->mark, std::span(words).subspan(1), numbers})};
}

std::string macro_name(Mark mark) {
    const auto* found = std::ranges::find(spellings, mark, &Spelling::mark);
    return found == spellings.end() ? "" : "VFX_" + to_upper(std::string(found->word));
}

std::optional<std::string> macro_text(const Marker& marker) {
    const auto* stage = std::get_if<StageMarker>(&marker.value);
    const std::string name =
        stage != nullptr ? "VFX_" + to_upper(std::string(name_of(stage->stage))) : macro_name(marker.mark);
    if (name.empty()) {
        return std::nullopt;
    }
    const std::string arguments = marker.mark == Mark::Accept ? string_literal(std::get<std::string>(marker.value))
                                                              : std::visit(ArgumentText{}, marker.value);
    const bool has_brackets = !arguments.empty() || std::holds_alternative<std::string>(marker.value);
    return has_brackets ? name + "(" + arguments + ")" : name;
}

} // namespace vfxgen::ir
