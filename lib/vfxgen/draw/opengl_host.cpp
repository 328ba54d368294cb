#include "vfxgen/draw/opengl_host.hpp"

#include "vfxgen/draw/replay.hpp"
#include "vfxgen/draw/target_draw.hpp"

namespace vfxgen::draw {
namespace {

/// The words that OpenGL lets transform feedback record of a vertex, less one for its triangle's number.
constexpr std::size_t most_recorded_words = 63;

/// Outputs that are recorded in one draw. They are a run of the vertex's words.
struct Recording {
    std::vector<std::string> names{};
    std::size_t first_word = 0;
    std::size_t words = 0;
};

std::vector<Recording> recordings_of(const pipeline::Interface& outputs) {
    std::vector<Recording> recordings;
    for (const pipeline::Varying& varying : outputs.varyings) {
        if (recordings.empty() || recordings.back().words + varying.leaf.type.width > most_recorded_words) {
            recordings.push_back({.first_word = varying.leaf.first_word});
        }
        recordings.back().names.push_back(varying.location ? outputs.prefix + varying.leaf.name : "gl_Position");
        recordings.back().words += varying.leaf.type.width;
    }
    return recordings;
}

struct Recorded {
    Words vertices;
    Words sources; ///< With a geometry shader: for each vertex, the triangle that made it, or opengl::unwritten_word.
};

/// Transform feedback packs the triangles of a geometry shader without gaps, so each must say where it came from.
void number_triangles(opengl::Shader& geometry) {
    geometry.text.insert(
        geometry.text.find('\n', geometry.text.find("#version")) + 1,
        "#define EmitVertex() do { gl_PrimitiveID = gl_PrimitiveIDIn; EmitVertex(); } while (false)\n#line 2\n");
}

/// What is recorded, and how it is drawn.
struct Feedback {
    opengl::Program program;
    opengl::State state;
    gpu::Draw draw;
    std::size_t most_vertices;
};

Recorded record(const opengl::Driver& driver, Feedback feedback, const pipeline::Interface& outputs,
                const Packed& packed) {
    opengl::Program& program = feedback.program;
    const bool has_geometry = !program.geometry.text.empty();
    if (has_geometry) {
        number_triangles(program.geometry);
    }
    // ES links no program without one.
    program.fragment = opengl::own_shader(program.profile, "void main() {}\n");

    Recorded recorded{Words(feedback.most_vertices * outputs.words), Words(feedback.most_vertices)};
    for (const Recording& recording : recordings_of(outputs)) {
        program.captured = recording.names;
        if (has_geometry) {
            program.captured.emplace_back("gl_PrimitiveID");
        }
        const std::size_t stride = recording.words + (has_geometry ? 1 : 0);
        const Words found =
            driver.capture(program, feedback.state, feedback.draw, packed.bindings, feedback.most_vertices * stride);
        for (std::size_t i = 0; i < feedback.most_vertices; ++i) {
            std::copy_n(&found[i * stride], recording.words,
                        &recorded.vertices[i * outputs.words + recording.first_word]);
            recorded.sources[i] = has_geometry ? found[i * stride + recording.words] : 0;
        }
    }
    return recorded;
}

std::vector<opengl::NamedSlot> named_slots(const pipeline::Pipeline& stages, pipeline::Api api) {
    std::vector<opengl::NamedSlot> slots;
    for (std::uint32_t slot = 0; slot < stages.resources.size(); ++slot) {
        const pipeline::Resource& each = stages.resources[slot];
        slots.push_back(
            {each.kind == ir::ResourceKind::Uniform ? each.block_name : each.variable_name, each.kind, slot});
    }
    if (pipeline::turns_rows(stages, api)) {
        slots.push_back({std::string(pipeline::target_block_name), ir::ResourceKind::Uniform, stages.draw_slot()});
    }
    return slots;
}

/// Only a stage that OpenGL cannot express reads a storage buffer.
Packed without_buffers(Packed packed) {
    std::erase_if(packed.bindings, [](const gpu::Binding& each) { return each.kind == ir::ResourceKind::Buffer; });
    return packed;
}

} // namespace

OpenGlHost::OpenGlHost(const readers::Reader& reader, const pipeline::Pipeline& pipeline, ReadEntry read)
    : opengl_(reader.opengl()), api_(reader.target().capabilities.api), pipeline_(&pipeline), read_(std::move(read)) {}

opengl::Program OpenGlHost::earlier_stages(bool pulled) const {
    const pipeline::Entry* geometry = pipeline_->find_entry(ir::Stage::Geometry, pulled);
    return {.profile = opengl_.profile,
            .vertex = read_(*pipeline_->find_entry(ir::Stage::Vertex, pulled)),
            .geometry = geometry != nullptr ? read_(*geometry) : opengl::Shader{},
            .slots = named_slots(*pipeline_, api_)};
}

opengl::State OpenGlHost::state_of(bool pulled) const {
    const gpu::RasterProgram layout =
        with_inputs({}, *pipeline_, *pipeline_->find_entry(ir::Stage::Vertex, pulled), api_);
    const ir::Conventions conventions = pipeline_->conventions;
    return {.inputs = layout.inputs,
            .vertex_stride = layout.vertex_stride,
            .instance_stride = layout.instance_stride,
            .render = ir::under(conventions, pipeline_->state),
            .orientation = conventions.flip_y ? opengl::Orientation::FlippedByShader : replay_orientation(conventions),
            .clip_minus_one = conventions.clip_minus_one,
            // The pulled form needs no help from its host.
            .first_vertex_provokes = !pulled};
}

gpu::Draw OpenGlHost::whole_draw(bool pulled, const Inputs& inputs, const Packed& packed) const {
    if (pulled) {
        return triangles_as_instances(*pipeline_, inputs, packed);
    }
    gpu::Draw draw{packed.vertices, packed.instances, inputs.indices,
                   static_cast<std::uint32_t>(3 * inputs.triangle_count()), inputs.instance_count};
    if (opengl_.profile == opengl::Profile::Es) {
        // ES takes flat values from a triangle's last vertex, so its host lists the first one last.
        for (std::size_t first = 0; first < draw.count; first += 3) {
            const std::span corners(&draw.indices[first], 3);
            std::ranges::rotate(corners, corners.begin() + 1);
        }
    }
    return draw;
}

Words OpenGlHost::vertices(gpu::Draw range, const Packed& packed) const {
    // OpenGL 3.3 cannot start at a later instance, so the earlier ones are drawn too.
    const std::size_t unwanted = std::size_t{range.first_instance} * range.count;
    range.instance_count += std::exchange(range.first_instance, 0);
    range.vertices = packed.vertices;
    range.instances = packed.instances;
    const opengl::Program program{.profile = opengl_.profile,
                                  .vertex = read_(*pipeline_->find_entry(ir::Stage::Vertex, false)),
                                  .slots = named_slots(*pipeline_, api_)};
    const pipeline::Interface& outputs = pipeline_->vertex_result();
    const Feedback feedback{program, state_of(false), range, std::size_t{range.count} * range.instance_count};
    Words all = record(opengl_.driver, feedback, outputs, without_buffers(packed)).vertices;
    all.erase(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(unwanted * outputs.words));
    return all;
}

std::vector<Words> OpenGlHost::triangle_lists(bool pulled, const Inputs& inputs, const Packed& packed) const {
    const std::size_t most_in_list = pipeline_->pulled_vertices();
    const Feedback feedback{earlier_stages(pulled), state_of(pulled), whole_draw(pulled, inputs, packed),
                            inputs.triangle_count() * most_in_list};
    const Recorded recorded = record(opengl_.driver, feedback, pipeline_->raster, without_buffers(packed));
    const std::size_t words = pipeline_->raster.words;
    std::vector<Words> lists(inputs.triangle_count());
    for (std::size_t i = 0; i < feedback.most_vertices; ++i) {
        const std::size_t source = pulled ? i / most_in_list : recorded.sources[i];
        if (source < lists.size()) {
            std::copy_n(&recorded.vertices[i * words], words, std::back_inserter(lists[source]));
        }
    }
    return lists;
}

void OpenGlHost::draw_triangles(Words triangles, const Packed& packed, gpu::Frame& frame) const {
    const pipeline::Interface& raster = pipeline_->raster;
    opengl::State state = replay_state(*pipeline_, pipeline_->state);
    state.inputs = replay_attributes(raster);
    state.vertex_stride = 4 * raster.words;
    spread_flat_values(raster, std::span(triangles));
    const auto count = static_cast<std::uint32_t>(triangles.size() / raster.words);
    draw_fragments({.profile = opengl_.profile,
                    .vertex = replay_by_name(*pipeline_, opengl_.profile),
                    .slots = named_slots(*pipeline_, api_)},
                   state, {.vertices = std::move(triangles), .count = count}, packed, frame);
}

void OpenGlHost::draw(bool pulled, const Inputs& inputs, const Packed& packed, gpu::Frame& frame) const {
    draw_fragments(earlier_stages(pulled), state_of(pulled), whole_draw(pulled, inputs, packed), packed, frame);
}

void OpenGlHost::draw_fragments(opengl::Program program, const opengl::State& state, const gpu::Draw& draw,
                                const Packed& packed, gpu::Frame& frame) const {
    program.fragment = read_(*pipeline_->find_entry(ir::Stage::Fragment, false));
    Packed memory = without_buffers({bindings_for_rows(packed.bindings, *pipeline_, api_, frame.height)});
    opengl_.driver.draw(program, state, draw, memory.bindings, frame);
}

} // namespace vfxgen::draw
