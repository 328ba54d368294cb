#include "vfxgen/verify/wild.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/verify/error_model/domain.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace vfxgen::verify {
namespace {

/// Vertices or triangles in a round. Each may need hundreds of trials, and new uniforms reach more than more vertices.
constexpr std::uint32_t most_wild_invocations = 96;
/// Pixels in a round, few for the same reason.
constexpr std::size_t most_wild_pixels = 256;
/// How often a record repeats the one before it, so that about a third of the triangles have no area.
constexpr double repeated_record_chance = 0.2;
/// How many varyings are drawn, by turns: few keep a pixel on the paths that real ones take, and all reach the rest.
constexpr std::array drawn_varying_rates{0.2, 0.6, 1.0};
/// Depths keep this far from the near and far planes, so that none is clipped.
constexpr double least_wild_depth = 0.1;
constexpr double most_wild_depth = 0.9;
/// How far a gaze may lean from the vertical: by 2 degrees at most, where a world's up is of no use, or far from it.
constexpr double slight_lean = 0.025;
constexpr double strong_lean = 2;

/// The rounds take these by turns.
enum class AwkwardView { AtOrigin, NearlyVertical, Leaning, None, Count };

draw::Words draw_wild(const ir::Module& module, const ir::Entity& entity, ir::Type type, std::size_t count,
                      Random& random) {
    ir::Record record;
    record.add(module, entity, type);
    return error_model::Domain(module, record).draw_wild(count, Random(random.bits()));
}

/// Views with no clear right or up, which independent draws would seldom give.
std::map<std::string, std::vector<double>> awkward_view(std::size_t round, Random& random) {
    const auto kind = static_cast<AwkwardView>(round % static_cast<std::size_t>(AwkwardView::Count));
    const double pole = random.chance(0.5) ? 1 : -1;
    const double lean = kind == AwkwardView::Leaning ? strong_lean : slight_lean;
    std::vector<double> gaze{random.between(-lean, lean), pole, random.between(-lean, lean)};
    const double length = std::hypot(gaze[0], gaze[1], gaze[2]);
    std::ranges::transform(gaze, gaze.begin(), [&](double each) { return each / length; });
    switch (kind) {
    case AwkwardView::AtOrigin:
        return {{"view.position", {0, 0, 0}}, {"view.up", {0, 1, 0}}, {"view.orthographic", {0}}};
    case AwkwardView::None: return {};
    default: return {{"view.forward", gaze}, {"view.up", gaze}, {"view.orthographic", {1}}};
    }
}

bool is_fixed_in_camera(const std::string& field, const draw::Settings& settings) {
    return field == "size" || field == "view_projection" || (field == "time" && settings.time) ||
           (field == "view.orthographic" && settings.orthographic) ||
           (field.starts_with("view.") && (settings.eye || settings.look_at));
}

void draw_uniforms(const targets::Unit& unit, const draw::Settings& settings, std::size_t round, Random& random,
                   draw::Inputs& inputs) {
    const auto view = awkward_view(round, random);
    for (const auto& [slot, leaf, path] : draw::parameters_of(unit)) {
        const bool is_camera = unit.pipeline.resources[slot].provided == "camera";
        // Each new variant would have to be compiled.
        if (leaf.entity.has(ir::Mark::Keyword) || (is_camera && is_fixed_in_camera(leaf.written_path, settings))) {
            continue;
        }
        draw::Words words = draw_wild(unit.module, leaf.entity, leaf.type, 1, random);
        if (const auto known = view.find(leaf.written_path);
            is_camera && known != view.end() && known->second.size() == words.size()) {
            std::ranges::transform(known->second, words.begin(),
                                   [type = leaf.type](double each) { return ir::to_word(type.scalar, each); });
        }
        std::ranges::copy(words, inputs.values[slot].begin() + leaf.first_word);
    }
    for (const std::string& text : settings.assignments) {
        const draw::Assignment assignment = draw::read_assignment(unit, text);
        std::ranges::copy(assignment.words, inputs.values[assignment.slot].begin() + assignment.first_word);
    }
}

/// A packed colour holds only 256 levels, so it stays as the scene made it.
void draw_streams(const targets::Unit& unit, Random& random, draw::Words& records) {
    const pipeline::VertexStreams& streams = *unit.pipeline.streams;
    const std::size_t stride = unit.module.word_count(streams.type);
    draw::Words drawn = draw_wild(unit.module, {}, streams.type, records.size() / stride, random);
    for (std::size_t first = stride; first < drawn.size(); first += stride) {
        if (random.chance(repeated_record_chance)) {
            std::copy_n(&drawn[first - stride], stride, &drawn[first]);
        }
    }
    std::size_t first = 0;
    for (std::uint32_t field = 0; field < streams.fields.size(); ++field) {
        const std::optional<std::size_t> stream = streams.fields[field];
        const std::size_t words = unit.module.word_count(unit.module.part_type(streams.type, field));
        const bool is_packed =
            stream && streams.packing.attributes[streams.packing.streams[*stream].pieces[0].attribute].is_packed_color;
        if (!is_packed) {
            for (std::size_t at = first; at < records.size(); at += stride) {
                std::copy_n(&drawn[at], words, &records[at]);
            }
        }
        first += words;
    }
}

/// The varyings at a point of one of the `real` triangles, with each replaced by a drawn one at this rate.
draw::Words mixed_vertex(const pipeline::Interface& raster, const draw::Words& real, std::span<const ir::Word> drawn,
                         double rate, Random& random) {
    const std::size_t triangle_words = std::size_t{3} * raster.words;
    const std::size_t first = random.below(real.size() / triangle_words) * triangle_words;
    const std::array shares{random.between(0, 1), random.between(0, 1)};
    draw::Words vertex(drawn.begin(), drawn.end());
    for (const pipeline::Varying& varying : raster.varyings) {
        if (random.chance(rate)) {
            continue;
        }
        const std::uint32_t end = varying.leaf.first_word + varying.leaf.type.width;
        for (std::uint32_t i = varying.leaf.first_word; i < end; ++i) {
            if (varying.is_flat()) {
                vertex[i] = real[first + i];
                continue;
            }
            const auto corner = [&](std::size_t k) {
                return ir::to_number(ir::Scalar::Float, real[first + k * raster.words + i]);
            };
            const double on_edge = std::lerp(corner(0), corner(1), shares[0]);
            vertex[i] = ir::to_word(ir::Scalar::Float, std::lerp(on_edge, corner(2), shares[1]));
        }
    }
    return vertex;
}

/// Appends a triangle that covers the centre of this pixel and no other, with the varyings of `vertex` at each corner.
void add_pixel_triangle(const gpu::Frame& frame, std::size_t pixel, double depth, bool is_reversed, draw::Words vertex,
                        std::size_t position_word, draw::Words& triangles) {
    // In pixels from the centre. Eighths lie on every rasteriser's grid.
    std::array<std::array<double, 2>, 3> corners{{{-0.375, -0.375}, {0.625, -0.375}, {-0.375, 0.625}}};
    if (is_reversed) {
        std::ranges::reverse(corners);
    }
    const std::size_t row = pixel / frame.width;
    const std::size_t column = pixel % frame.width;
    const std::array centre{static_cast<double>(column) + 0.5, static_cast<double>(row) + 0.5};
    for (const auto& [x, y] : corners) {
        const std::array clip{(centre[0] + x) * 2 / frame.width - 1, (centre[1] + y) * 2 / frame.height - 1, depth,
                              1.0};
        std::ranges::transform(clip, &vertex[position_word],
                               [](double each) { return ir::to_word(ir::Scalar::Float, each); });
        triangles.insert(triangles.end(), vertex.begin(), vertex.end());
    }
}

} // namespace

draw::Inputs wild_inputs(const targets::Unit& unit, const draw::Settings& settings, draw::Inputs tame,
                         std::size_t round) {
    Random random(Random(settings.seed).bits() + round);
    draw::Inputs inputs = std::move(tame);
    // The ground would hide the fragments of a stage that writes depth.
    std::ranges::fill(inputs.backdrop.depth, unit.pipeline.conventions.reversed_z ? 0.0F : 1.0F);
    draw_uniforms(unit, settings, round, random, inputs);
    for (std::size_t slot = 0; slot < inputs.values.size(); ++slot) {
        if (const pipeline::Resource& buffer = unit.pipeline.resources[slot]; buffer.kind == ir::ResourceKind::Buffer) {
            inputs.values[slot] = draw_wild(unit.module, buffer.entity, buffer.type, buffer.count, random);
        }
    }
    if (unit.pipeline.streams && !inputs.is_instanced.empty()) {
        const std::uint32_t most = unit.pipeline.geometry ? 3 * most_wild_invocations : most_wild_invocations;
        inputs.vertex_count = std::min(inputs.vertex_count, std::max(most / inputs.instance_count, 3U));
        inputs.vertices.resize(inputs.vertex_count * inputs.is_instanced.size());
        inputs.indices.resize(std::size_t{inputs.vertex_count} / 3 * 3);
        std::iota(inputs.indices.begin(), inputs.indices.end(), 0U);
        draw_streams(unit, random, inputs.vertices);
        draw_streams(unit, random, inputs.instances);
    }
    return inputs;
}

draw::Words wild_triangles(const targets::Unit& unit, const draw::Words& real, const gpu::Frame& frame,
                           std::uint64_t seed) {
    const pipeline::Interface& raster = unit.pipeline.raster;
    const std::size_t area = std::size_t{frame.width} * frame.height;
    const std::size_t count = std::min(area, most_wild_pixels);
    Random random(seed);
    const draw::Words drawn = draw_wild(unit.module, {}, raster.type, count, random);
    draw::Words triangles;
    for (std::size_t i = 0; i < count; ++i) {
        const double rate = drawn_varying_rates[i % drawn_varying_rates.size()];
        const draw::Words vertex =
            mixed_vertex(raster, real, std::span(drawn).subspan(i * raster.words, raster.words), rate, random);
        const std::size_t pixel = i * area / count;
        const double depth = random.between(least_wild_depth, most_wild_depth);
        const bool is_reversed = i % 2 == 1;
        add_pixel_triangle(frame, pixel, depth, is_reversed, vertex, *raster.position(), triangles);
        // Where one side is culled, the other is drawn.
        if (unit.pipeline.state.cull != ir::Cull::Off) {
            add_pixel_triangle(frame, pixel, depth, !is_reversed, vertex, *raster.position(), triangles);
        }
    }
    return triangles;
}

} // namespace vfxgen::verify
