// The outputs of vertex and geometry shaders.
#include "vfxgen/draw/target_draw.hpp"
#include "vfxgen/ir/build.hpp"
#include "vfxgen/run/readers/capture.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/verify/probe.hpp"

#include <nlohmann/json.hpp>

namespace vfxgen::verify {
namespace {

constexpr std::size_t samples_per_cloud = 312;
constexpr draw::Variation small_cloud{.size = {16, 12}, .particles = 64, .triangles = 200, .draws_streams = true};

constexpr draw::Variation tiny_cloud{.size = {4, 3}, .particles = 12, .triangles = 24};

/// The records that a capturing shader left, and a way to read them.
class Records {
public:
    Records(draw::Packed& packed, std::size_t groups, std::size_t per_group, std::size_t words)
        : packed_(packed), per_group_(per_group), words_(words) {
        packed.bindings.push_back(
            {.slot = readers::capture_slot, .words = Words(1 + groups * per_group * (words + 1))});
        packed.bindings.back().words[0] = static_cast<ir::Word>(per_group);
    }

    bool has(std::size_t group, std::size_t i) const { return record(group, i)[0] != 0; }

    /// A vertex that never ran is all NaN.
    void append(std::size_t group, std::size_t i, Words& out) const {
        const std::span<const ir::Word> own = record(group, i).subspan(1);
        has(group, i) ? out.insert(out.end(), own.begin(), own.end()) : out.insert(out.end(), words_, ~0U);
    }

private:
    std::span<const ir::Word> record(std::size_t group, std::size_t i) const {
        return std::span(packed_.bindings.back().words)
            .subspan(1 + (group * per_group_ + i) * (words_ + 1), words_ + 1);
    }

    const draw::Packed& packed_;
    std::size_t per_group_;
    std::size_t words_;
};

/// Takes the entry points' changes to the clip position back out, in a way that rounds as little as they do.
void undo_conventions(const pipeline::Interface& interface, ir::Conventions conventions, Words& vertices) {
    for (std::size_t at = interface.position().value_or(vertices.size()); at < vertices.size(); at += interface.words) {
        const auto number = [&](std::size_t i) { return ir::to_number(ir::Scalar::Float, vertices[at + i]); };
        vertices[at + 1] = conventions.flip_y ? ir::to_word(ir::Scalar::Float, -number(1)) : vertices[at + 1];
        vertices[at + 2] =
            conventions.clip_minus_one ? ir::to_word(ir::Scalar::Float, (number(2) + number(3)) / 2) : vertices[at + 2];
    }
}

/// Moving z to [-w, w] rounds it at the size of w.
void add_convention_error(const pipeline::Interface& interface, ir::Conventions conventions, error_model::Trial trial,
                          std::span<double> vertices) {
    if (!conventions.clip_minus_one) {
        return;
    }
    error_model::Noise noise(trial, 0);
    for (std::size_t at = interface.position().value_or(vertices.size()); at < vertices.size(); at += interface.words) {
        vertices[at + 2] += noise.draw() * error_model::ulp(std::fabs(vertices[at + 2]) + std::fabs(vertices[at + 3]));
    }
}

bool vertices_are_safe(StageModel& vertex, const pipeline::Pipeline& stages, const draw::Inputs& inputs) {
    for (std::size_t i = 0; i < inputs.invocation_count(); ++i) {
        if (!vertex.is_safe(inputs, draw::vertex_arguments(stages, inputs, i))) {
            return false;
        }
    }
    return true;
}

class VertexProbe : public SampledProbe {
public:
    explicit VertexProbe(const Bench& bench) : SampledProbe(bench), result_(stages_.vertex_result()) {
        subject_.add_outputs(unit_.module, result_.type);
        draw::Variation variation = small_cloud;
        draw::Variation cheap = tiny_cloud;
        // Each instance is a whole mesh.
        if (stages_.streams && stages_.streams->packing.mode == streams::Mode::Instanced) {
            variation.particles = 8;
            cheap.particles = 3;
        }
        make_rounds(variation, cheap, samples_per_cloud);
        add_wild_rounds([&](const draw::Inputs& inputs) { return vertices_are_safe(*model_, stages_, inputs); });
        count_samples([&](std::size_t round) {
            const draw::Inputs& inputs = rounds_[round];
            // Draws start late, where APIs disagree about the numbering.
            gpu::Draw& range = ranges_.emplace_back(gpu::Draw{.first_vertex = inputs.vertex_count >= 7 ? 4U : 0U,
                                                              .first_instance = inputs.instance_count > 1 ? 1U : 0U});
            range.count = (inputs.vertex_count - range.first_vertex) / 3 * 3;
            range.instance_count = inputs.instance_count - range.first_instance;
            return std::size_t{range.count} * range.instance_count;
        });
    }

    Words on_device(const Reader& reader) override {
        Words all = reader.engine() == readers::Engine::OpenGl ? on_opengl(reader) : on_vulkan(reader);
        undo_conventions(result_, stages_.conventions, all);
        return all;
    }

    std::string describe_result(std::span<const ir::Word> words) const override {
        return ir::compact(ir::to_json(unit_.module, result_.type, words));
    }

private:
    Words on_vulkan(const Reader& reader) const {
        const targets::Target& target = reader.target();
        const auto draw_for = draw::by_variant(stages_, [&](const pipeline::Variant& variant) {
            const Words& shader = bench_.routes.shader(bench_.entry, reader, variant).binary;
            return draw::TargetDraw(bench_.device, stages_, bench_.entry, target,
                                    {readers::capture_outputs(shader, ir::Stage::Vertex, result_)});
        });
        const bool counts_from_draw = target.capabilities.api.counts_from_draw;
        return each_round([&](std::size_t round, draw::Packed& packed) {
            const gpu::Draw& range = ranges_[round];
            const Records records(packed, rounds_[round].instance_count, rounds_[round].vertex_count, result_.words);
            draw_for(rounds_[round]).draw_range(range, packed);
            Words found;
            for (std::size_t i = 0; i < std::size_t{range.count} * range.instance_count; ++i) {
                records.append(i / range.count + (counts_from_draw ? 0 : range.first_instance),
                               i % range.count + (counts_from_draw ? 0 : range.first_vertex), found);
            }
            return found;
        });
    }

    Words on_opengl(const Reader& reader) const {

        return each_round([&](std::size_t round, draw::Packed& packed) {
            return opengl_host(reader, round).vertices(ranges_[round], packed);
        });
    }

    std::size_t invocation(Position at) const {
        const gpu::Draw& range = ranges_[at.round];
        return (range.first_instance + at.index / range.count) * rounds_[at.round].vertex_count + range.first_vertex +
               at.index % range.count;
    }

    Words run_round(const draw::Reference& reference, std::size_t round) const override {
        const Words all = reference.vertices(rounds_[round]);
        Words drawn;
        for (std::size_t i = 0; i < first_sample(round + 1) - first_sample(round); ++i) {
            std::copy_n(&all[invocation({round, i}) * result_.words], result_.words, std::back_inserter(drawn));
        }
        return drawn;
    }

    std::optional<error_model::Fault> evaluate(Position at, error_model::Trial trial,
                                               std::span<double> outputs) override {
        const auto fault =
            model_->run(rounds_[at.round], draw::vertex_arguments(stages_, rounds_[at.round], invocation(at)), trial);
        std::ranges::copy(model_->result(), outputs.begin());
        add_convention_error(result_, stages_.conventions, trial, outputs);
        return fault;
    }

    std::string describe(Position at) const override {
        return fmt::format(
            "vertex {}: {}", invocation(at) % rounds_[at.round].vertex_count,
            describe_arguments(*stages_.vertex, draw::vertex_arguments(stages_, rounds_[at.round], invocation(at))));
    }

    const pipeline::Interface& result_;
    std::vector<gpu::Draw> ranges_;
};

/// Both forms of a geometry stage are judged as the list of triangles that the pulled form gives.
class TriangleProbe : public SampledProbe {
public:
    explicit TriangleProbe(const Bench& bench)
        : SampledProbe(bench), vertex_model_(unit_.module, stages_, *stages_.vertex, bench.device.info()),
          collapsed_(pipeline::collapsed_vertex(stages_.raster)) {
        for (std::uint32_t i = 0; i < stages_.pulled_vertices(); ++i) {
            subject_.add_outputs(unit_.module, stages_.raster.type);
        }
        std::ranges::transform(subject_.outputs, collapsed_, std::back_inserter(collapsed_numbers_), ir::to_number);
        make_rounds(small_cloud, tiny_cloud, samples_per_cloud);
        add_wild_rounds([&](const draw::Inputs& inputs) { return is_safe(inputs); });
        count_samples([&](std::size_t round) { return rounds_[round].triangle_count(); });
    }

    Words on_device(const Reader& reader) override {
        Words all = reader.engine() == readers::Engine::OpenGl ? on_opengl(reader) : on_vulkan(reader);
        // Where the last vertex provokes, the pulled form must have done this itself.
        if (!bench_.entry.is_pulled || !reader.target().capabilities.api.last_provokes) {
            draw::spread_flat_values(stages_.raster, std::span(all));
        }
        return all;
    }

    std::string describe_result(std::span<const ir::Word> words) const override {
        std::vector<std::string> vertices;
        for (std::uint32_t i = 0; i < stages_.pulled_vertices(); ++i) {
            const std::span<const ir::Word> own = words.subspan(i * collapsed_.size(), collapsed_.size());
            if (pipeline::strip_vertex(i) == vertices.size() && !std::ranges::equal(own, collapsed_)) {
                vertices.push_back(ir::compact(ir::to_json(unit_.module, stages_.raster.type, own)));
            }
        }
        return vertices.empty() ? "nothing" : join(vertices, "\n");
    }

private:
    Words on_vulkan(const Reader& reader) const {
        const targets::Target& target = reader.target();
        const pipeline::Entry& entry = bench_.entry;
        const pipeline::Entry& vertex = *stages_.find_entry(ir::Stage::Vertex, entry.is_pulled);
        const auto draw_for = draw::by_variant(stages_, [&](const pipeline::Variant& variant) {
            const auto shader = [&](const pipeline::Entry& which) {
                return bench_.routes.shader(which, reader, variant).binary;
            };
            const Words capturing = readers::capture_outputs(shader(entry), entry.stage(), stages_.raster);
            return draw::TargetDraw(bench_.device, stages_, vertex, target,
                                    entry.is_pulled ? gpu::RasterProgram{capturing}
                                                    : gpu::RasterProgram{shader(vertex), capturing});
        });
        return each_round([&](std::size_t round, draw::Packed& packed) {
            const std::size_t triangles = rounds_[round].triangle_count();
            const Records records(packed, triangles,
                                  entry.is_pulled ? stages_.pulled_vertices() : stages_.geometry->size,
                                  collapsed_.size());
            gpu::Frame unused;
            draw_for(rounds_[round]).draw(rounds_[round], packed, unused);
            Words found;
            for (std::size_t triangle = 0; triangle < triangles; ++triangle) {
                for (std::uint32_t i = 0; i < stages_.pulled_vertices(); ++i) {
                    Words one;
                    records.append(triangle, entry.is_pulled ? i : pipeline::strip_vertex(i), one);
                    undo_conventions(stages_.raster, stages_.conventions, one);
                    std::ranges::copy(entry.is_pulled || records.has(triangle, i / 3 + 2) ? one : collapsed_,
                                      std::back_inserter(found));
                }
            }
            return found;
        });
    }

    Words on_opengl(const Reader& reader) const {

        return each_round([&](std::size_t round, draw::Packed& packed) {
            Words found;
            for (Words& list :
                 opengl_host(reader, round).triangle_lists(bench_.entry.is_pulled, rounds_[round], packed)) {
                undo_conventions(stages_.raster, stages_.conventions, list);
                while (list.size() < subject_.outputs.size()) {
                    list.insert(list.end(), collapsed_.begin(), collapsed_.end());
                }
                std::copy_n(list.begin(), subject_.outputs.size(), std::back_inserter(found));
            }
            return found;
        });
    }

    Words run_round(const draw::Reference& reference, std::size_t round) const override {
        return reference.triangles(rounds_[round]);
    }

    std::optional<error_model::Fault> shade_corners(StageModel& vertex, const draw::Inputs& inputs,
                                                    std::size_t triangle, error_model::Trial trial,
                                                    Words& corners) const {
        const std::vector<ir::Scalar> scalars = unit_.module.scalars(stages_.corners.type);
        std::optional<error_model::Fault> fault;
        for (std::size_t i = 0; i < 3; ++i) {
            error_model::keep_worse(
                fault,
                vertex.run(inputs, draw::vertex_arguments(stages_, inputs, inputs.indices[3 * triangle + i]), trial));
            std::ranges::transform(scalars, vertex.result(), std::back_inserter(corners), ir::to_word);
        }
        return fault;
    }

    bool is_safe(const draw::Inputs& inputs) {
        for (std::size_t i = 0; i < inputs.triangle_count(); ++i) {
            Words corners;
            if (shade_corners(vertex_model_, inputs, i, error_model::nominal, corners) ||
                !model_->is_safe(inputs, draw::arguments_of(*stages_.geometry, stages_, inputs, {corners, i}))) {
                return false;
            }
        }
        return vertices_are_safe(vertex_model_, stages_, inputs);
    }

    std::optional<error_model::Fault> evaluate(Position at, error_model::Trial trial,
                                               std::span<double> outputs) override {
        const draw::Inputs& inputs = rounds_[at.round];
        Words corners;
        vertex_model_.machine().set_focus(machine().focus());
        std::optional<error_model::Fault> fault = shade_corners(vertex_model_, inputs, at.index, trial, corners);
        std::optional<error_model::Fault> own =
            model_->run(inputs, draw::arguments_of(*stages_.geometry, stages_, inputs, {corners, at.index}), trial);
        if (fault && machine().can_stop()) {
            fault->has_steered = true; // The corners may be anything.
        } else if (!fault) {
            fault = own;
        }
        draw::unroll_strip<double>(stages_, model_->result(), model_->result().back(), collapsed_numbers_, outputs);
        add_convention_error(stages_.raster, stages_.conventions, trial, outputs);
        return fault;
    }

    std::string describe(Position at) const override {
        const draw::Inputs& inputs = rounds_[at.round];
        // The source may not be safe to run on this round.
        StageModel vertex(unit_.module, stages_, *stages_.vertex, bench_.device.info());
        Words corners;
        shade_corners(vertex, inputs, at.index, error_model::nominal, corners);
        return fmt::format("triangle {}: {}", at.index,
                           describe_arguments(*stages_.geometry, draw::arguments_of(*stages_.geometry, stages_, inputs,
                                                                                    {corners, at.index})));
    }

    StageModel vertex_model_;
    Words collapsed_;
    std::vector<double> collapsed_numbers_;
};

} // namespace

std::unique_ptr<Probe> probe_vertices(const Bench& bench) { return std::make_unique<VertexProbe>(bench); }
std::unique_ptr<Probe> probe_triangles(const Bench& bench) { return std::make_unique<TriangleProbe>(bench); }

} // namespace vfxgen::verify
