#include "vfxgen/draw/target_draw.hpp"
#include "vfxgen/ir/build.hpp"

#include <algorithm>

namespace vfxgen::draw {
namespace {

gpu::RasterProgram completed(gpu::RasterProgram program, const pipeline::Pipeline& stages,
                             const pipeline::Entry& vertex, pipeline::Api api) {
    program = with_inputs(std::move(program), stages, vertex, api);
    program.state = stages.state;
    program.conventions = program.fragment.empty() ? ir::Conventions{} : stages.conventions;
    return program;
}

/// Reverses the rows of a texture of the scene, which has one level.
void turn_over(gpu::Binding& texture) {
    gpu::Image turned = *texture.image;
    const std::size_t width = turned.size.width;
    for (std::size_t row = 0; row < turned.size.height; ++row) {
        std::copy_n(&texture.image->levels[0][row * width], width,
                    &turned.levels[0][(turned.size.height - 1 - row) * width]);
    }
    texture.image = std::make_shared<const gpu::Image>(std::move(turned));
}

} // namespace

TargetDraw::TargetDraw(const vulkan::Device& device, const pipeline::Pipeline& pipeline, const pipeline::Entry& vertex,
                       const targets::Target& target, gpu::RasterProgram program)
    : pipeline_(&pipeline), is_pulled_(vertex.is_pulled), has_pixels_(!program.fragment.empty()),
      api_(target.capabilities.api), rasteriser_(device, completed(std::move(program), pipeline, vertex, api_)) {}

void TargetDraw::submit(gpu::Draw draw, Packed& packed, gpu::Frame& frame) {
    const std::size_t given = packed.bindings.size();
    if (is_pulled_ && !api_.lacks_buffers) {
        packed.bindings.push_back({.slot = pipeline_->pulled_vertex_slot(), .words = std::exchange(draw.vertices, {})});
        packed.bindings.push_back({.slot = pipeline_->pulled_index_slot(), .words = std::exchange(draw.indices, {})});
    }
    if (api_.counts_from_draw) {
        // As Direct3D does: the start of the draw moves the attributes, and is not in the built-in numbers.
        const auto skip = [](Words& words, std::size_t bytes) {
            words.erase(words.begin(), words.begin() + static_cast<std::ptrdiff_t>(bytes / 4));
        };
        if (pipeline_->streams && !is_pulled_) {
            skip(draw.vertices, std::size_t{draw.first_vertex} * pipeline_->streams->packing.vertex_stride);
            skip(draw.instances, std::size_t{draw.first_instance} * pipeline_->streams->packing.instance_stride);
        }
        packed.bindings.push_back({ir::ResourceKind::Uniform,
                                   pipeline_->draw_slot(),
                                   {std::exchange(draw.first_vertex, 0), std::exchange(draw.first_instance, 0), 0, 0}});
    }
    if (has_pixels_ && pipeline::turns_rows(*pipeline_, api_)) {
        std::vector<gpu::Binding> turned = bindings_for_rows(packed.bindings, *pipeline_, api_, frame.height);
        rasteriser_.draw(draw, turned, frame);
    } else {
        rasteriser_.draw(draw, packed.bindings, frame);
    }
    packed.bindings.resize(given);
}

void TargetDraw::draw(const Inputs& inputs, Packed& packed, gpu::Frame& frame) {
    const auto triangles = static_cast<std::uint32_t>(inputs.triangle_count());
    if (is_pulled_ && api_.lacks_buffers) {
        return submit(triangles_as_instances(*pipeline_, inputs, packed), packed, frame);
    }
    if (is_pulled_ && api_.counts_from_draw && has_pixels_) {
        // In two halves, so that one draw starts late.
        const std::uint32_t half = triangles / 2 * pipeline_->pulled_vertices();
        submit({packed.vertices, {}, inputs.indices, half}, packed, frame);
        return submit({packed.vertices, {}, inputs.indices, triangles * pipeline_->pulled_vertices() - half, 1, half},
                      packed, frame);
    }
    submit({packed.vertices, packed.instances, inputs.indices,
            triangles * (is_pulled_ ? pipeline_->pulled_vertices() : 3), inputs.instance_count},
           packed, frame);
}

void TargetDraw::draw_range(gpu::Draw range, Packed& packed) {
    range.vertices = packed.vertices;
    range.instances = packed.instances;
    gpu::Frame unused;
    submit(std::move(range), packed, unused);
}

TargetDraw link_stages(const vulkan::Device& device, const pipeline::Pipeline& pipeline, const targets::Target& target,
                       bool pulled, const std::function<Words(const pipeline::Entry&)>& read) {
    const auto code = [&](ir::Stage stage) {
        const pipeline::Entry* entry = pipeline.find_entry(stage, pulled);
        return entry != nullptr ? read(*entry) : Words{};
    };
    return {device,
            pipeline,
            *pipeline.find_entry(ir::Stage::Vertex, pulled),
            target,
            {code(ir::Stage::Vertex), code(ir::Stage::Geometry), code(ir::Stage::Fragment)}};
}

gpu::RasterProgram with_inputs(gpu::RasterProgram program, const pipeline::Pipeline& stages,
                               const pipeline::Entry& vertex, pipeline::Api api) {
    for (const streams::Attribute& attribute : pipeline::attributes_of(stages, vertex, api)) {
        program.inputs.push_back(
            {attribute.components, attribute.is_packed_color, attribute.per_instance, attribute.offset});
    }
    if (stages.streams) {
        program.vertex_stride = stages.streams->packing.vertex_stride;
        program.instance_stride =
            vertex.is_pulled ? 3 * program.vertex_stride : stages.streams->packing.instance_stride;
    }
    return program;
}

gpu::Draw triangles_as_instances(const pipeline::Pipeline& stages, const Inputs& inputs, const Packed& packed) {
    gpu::Draw corners{.count = stages.pulled_vertices(),
                      .instance_count = static_cast<std::uint32_t>(inputs.triangle_count())};
    const std::size_t words = packed.vertices.size() / inputs.vertex_count;
    for (const ir::Word index : inputs.indices) {
        std::copy_n(packed.vertices.data() + index * words, words, std::back_inserter(corners.instances));
    }
    return corners;
}

std::vector<gpu::Binding> bindings_for_rows(std::vector<gpu::Binding> bindings, const pipeline::Pipeline& pipeline,
                                            pipeline::Api api, std::uint32_t height) {
    if (!pipeline::turns_rows(pipeline, api)) {
        return bindings;
    }
    for (std::size_t slot = 0; slot < pipeline.resources.size(); ++slot) {
        if (pipeline.resources[slot].is_of_scene()) {
            turn_over(bindings[slot]);
        }
    }
    bindings.push_back(
        {ir::ResourceKind::Uniform, pipeline.draw_slot(), {ir::to_word(ir::Scalar::Float, height), 0, 0, 0}});
    return bindings;
}

std::optional<Error> find_hindrance(const targets::Unit& unit, const targets::Target& target, bool pulled,
                                    const vulkan::DeviceInfo& device) {
    const auto because = [&](ExitStatus status, const std::string& reason) {
        return Error(status, fmt::format("error: cannot draw {}: {}", unit.stem, reason));
    };
    for (const ir::Stage stage : {ir::Stage::Vertex, ir::Stage::Geometry, ir::Stage::Fragment}) {
        const pipeline::Entry* entry = unit.pipeline.find_entry(stage, pulled);
        if (entry != nullptr && !target.has_entry(unit.pipeline, *entry)) {
            return because(ExitStatus::BadInput,
                           target.find_obstacle(unit.pipeline, *entry).value_or("this target has no geometry shaders"));
        }
    }
    if (unit.pipeline.geometry && !pulled && !device.has_geometry_stage) {
        return because(ExitStatus::Environment, "this device has no geometry shaders");
    }
    return std::nullopt;
}

} // namespace vfxgen::draw
