#include "vfxgen/draw/scenery.hpp"

#include "vfxgen/draw/mesh_scene.hpp"
#include "vfxgen/draw/scenes/particles.hpp"
#include "vfxgen/draw/scenes/textures.hpp"
#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/verify/error_model/domain.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace vfxgen::draw {
namespace {

using Floats = std::vector<float>;

/// Values from the markers' ranges. The first is an ordinary one, not an edge.
Words draw_values(const ir::Module& module, const ir::Entity& entity, ir::Type type, std::size_t count,
                  std::uint64_t seed) {
    ir::Record record;
    record.add(module, entity, type);
    Words words = error_model::Domain(module, record).draw(count + 1, Random(seed));
    words.erase(words.begin(), words.begin() + static_cast<std::ptrdiff_t>(record.size()));
    return words;
}

template <class Rows> Floats flattened(const Rows& rows) {
    Floats cells;
    for (const auto& row : rows) {
        cells.insert(cells.end(), row.begin(), row.end());
    }
    return cells;
}

/// Stages read the direction of depth from a uniform, so some rounds turn it round without turning the depth test.
bool misreports_depth(const Variation& variation) { return variation.round % 5 == 3; }

/// What an engine would put in the provided blocks.
std::map<std::string, Floats> provided_values(const scenes::Scene& scene, const Variation& variation, float time) {
    const scenes::Viewpoint& view = scene.viewpoint;
    const scenes::Axes axes = scenes::axes_of(view);
    const auto width = static_cast<float>(variation.size[0]);
    const auto height = static_cast<float>(variation.size[1]);
    const auto vector = [](pictures::Float3 v) { return Floats(v.begin(), v.end()); };
    return {{"camera.view_projection", flattened(scenes::view_projection(view, width / height))},
            {"camera.view.position", vector(view.eye)},
            {"camera.view.right", vector(axes.right)},
            {"camera.view.up", vector(axes.up)},
            {"camera.view.forward", vector(axes.forward)},
            {"camera.view.orthographic", {view.orthographic ? 1.0F : 0.0F}},
            {"camera.size", {width, height}},
            {"camera.near_plane", {view.near_plane}},
            {"camera.far_plane", {view.far_plane}},
            {"camera.reversed_z", {view.reversed_z != misreports_depth(variation) ? 1.0F : 0.0F}},
            {"camera.time", {time}},
            {"object.to_world", flattened(scene.to_world)},
            {"object.to_object", flattened(scene.to_object)},
            {"fog.color", vector(scenes::horizon_color(scene.mood))}};
}

std::string stream_name(const ir::Entity& field) {
    if (field.has(ir::Mark::OwnStream)) {
        return own_stream_prefix + ir::written_name(field);
    }
    const std::string* name = field.name_in(ir::Mark::Stream);
    const streams::UnityStream* stream = name != nullptr ? streams::find_unity_stream(*name) : nullptr;
    return stream != nullptr ? std::string(stream->name) : "";
}

std::vector<std::string> stream_names(const ir::Module& module, ir::Type type) {
    std::vector<std::string> names;
    for (const pipeline::Leaf& leaf : pipeline::leaves_of(module, type, pipeline::Arrays::AreLeaves)) {
        names.push_back(stream_name(leaf.entity));
    }
    std::erase(names, "");
    return names;
}

/// Overwrites each field of `records` that is a stream in the columns. Record i takes row `i * step`.
void copy_streams(const ir::Module& module, ir::Type type, const scenes::Columns& columns, std::size_t step,
                  bool keeps_ranges, Words& records) {
    const std::size_t stride = module.word_count(type);
    for (const pipeline::Leaf& leaf : pipeline::leaves_of(module, type, pipeline::Arrays::AreLeaves)) {
        const auto column = columns.find(stream_name(leaf.entity));
        if (column == columns.end() || !leaf.type.is_numeric() ||
            (keeps_ranges && (leaf.entity.has(ir::Mark::Range) || leaf.entity.has(ir::Mark::Unit)))) {
            continue;
        }
        for (std::size_t i = 0; i < records.size() / stride; ++i) {
            for (unsigned k = 0; k < leaf.type.width; ++k) {
                records[i * stride + leaf.first_word + k] =
                    ir::to_word(leaf.type.scalar, column->second[i * step % column->second.size()][k]);
            }
        }
    }
}

/// The levels that a small picture needs. GPUs choose among levels loosely, which would hide small faults, so most
/// rounds leave them only one.
Texture reduced(Texture texture, bool keeps_chain) {
    const std::uint32_t most_texels = keeps_chain ? 256 : 64;
    const auto first = std::ranges::find_if(*texture.levels, [&](const pictures::Picture& level) {
        return std::max(level.width, level.height) <= most_texels;
    });
    texture.levels =
        std::make_shared<const std::vector<pictures::Picture>>(first, keeps_chain ? texture.levels->end() : first + 1);
    return texture;
}

Texture depth_texture(const gpu::Frame& backdrop, ir::Sampler sampler, bool turned) {
    pictures::Picture picture{backdrop.width, backdrop.height};
    for (const float depth : backdrop.depth) {
        picture.pixels.push_back({turned ? 1 - depth : depth, 0, 0, 1});
    }
    return {std::make_shared<const std::vector<pictures::Picture>>(1, std::move(picture)), sampler};
}

} // namespace

Scenery::Scenery(const targets::Unit& unit, Settings settings) : unit_(&unit), settings_(std::move(settings)) {
    for (const std::string& text : settings_.assignments) {
        assignments_.push_back(read_assignment(unit, text));
    }
    load_textures();
    const ir::Function* vertex =
        unit.pipeline.vertex ? &unit.module.functions[unit.pipeline.vertex->function] : nullptr;
    const bool is_marked = settings_.scene.empty() && vertex != nullptr && vertex->has(ir::Mark::Scene);
    const bool wants_mesh = unit.pipeline.streams && unit.pipeline.streams->packing.mode == streams::Mode::Mesh;
    settings_.scene = is_marked                  ? *vertex->name_in(ir::Mark::Scene)
                      : !settings_.scene.empty() ? settings_.scene
                      : wants_mesh               ? mesh_scene_names()[0]
                                                 : scenes::cloud_names()[0];
    std::vector<std::string> names = scenes::cloud_names();
    const bool is_cloud = std::ranges::count(names, settings_.scene) > 0;
    std::ranges::copy(mesh_scene_names(), std::back_inserter(names));
    if (std::ranges::count(names, settings_.scene) == 0) {
        fail_at(is_marked ? describe(unit.module, vertex->at) : unit.module.files[0].path,
                "there is no scene '{}'; choose from {}", settings_.scene, join(names, ", "));
    }
    if (!is_cloud || !settings_.mesh.empty()) {
        mesh_ = make_mesh_scene(unit, settings_.scene, settings_.mesh);
    }
}

void Scenery::load_textures() {
    std::string for_first = settings_.texture;
    for (const pipeline::Resource& resource : unit_->pipeline.resources) {
        const std::size_t slot = textures_.size();
        Texture& texture = textures_.emplace_back(Texture{{}, resource.sampler});
        if (resource.kind != ir::ResourceKind::Texture || resource.entity.has(ir::Mark::SceneDepth)) {
            continue;
        }
        std::string given = std::exchange(for_first, "");
        for (const Assignment& assignment : assignments_) {
            given = assignment.slot == slot ? assignment.picture : given;
        }
        const std::string* marked = resource.entity.name_in(ir::Mark::Texture);
        const std::string name = !given.empty() ? given : marked != nullptr ? *marked : scenes::texture_names()[0];
        std::optional<pictures::Picture> picture = scenes::built_in_texture(name);
        if (!picture && given.empty()) {
            fail_at(describe(unit_->module, resource.entity.at), "there is no built-in texture '{}'; choose from {}",
                    name, join(scenes::texture_names(), ", "));
        }
        texture.levels = std::make_shared<const std::vector<pictures::Picture>>(
            pictures::mip_chain(picture ? std::move(*picture) : pictures::read_texture(name)));
    }
    if (!for_first.empty()) {
        fail_at(unit_->module.files[0].path, "this effect takes no texture; leave out --texture");
    }
}

std::uint64_t Scenery::seed_for(const Variation& variation, std::string_view what) const {
    return (settings_.seed * 1000 + variation.round) * 0x100000001b3ULL ^ stable_hash(what);
}

scenes::Scene Scenery::make_scene(const Variation& variation, float time, std::optional<std::uint32_t> particles,
                                  const std::vector<std::string>& streams) const {
    const auto adjust = [&](scenes::Viewpoint& view) {
        view.target = settings_.look_at.value_or(view.target);
        view.reversed_z = unit_->pipeline.conventions.reversed_z;
        view.orthographic = settings_.orthographic || variation.round % 4 == 1;
        view.roll = variation.round % 4 == 2 ? 120 : 0;
        const float turn = static_cast<float>(variation.round) * 0.9F;
        const float x = view.eye[0] - view.target[0];
        const float z = view.eye[2] - view.target[2];
        view.eye = settings_.eye.value_or(pictures::Float3{view.target[0] + x * std::cos(turn) - z * std::sin(turn),
                                                           view.eye[1],
                                                           view.target[2] + x * std::sin(turn) + z * std::cos(turn)});
    };
    if (mesh_) {
        scenes::Scene copy{variation.triangles ? some_triangles(mesh_->geometry, *variation.triangles, variation.round)
                                               : mesh_->geometry,
                           mesh_->viewpoint, mesh_->mood, mesh_->to_world, mesh_->to_object};
        adjust(copy.viewpoint);
        return copy;
    }
    const std::optional<pipeline::VertexStreams>& own = unit_->pipeline.streams;
    const bool instanced = own && own->packing.mode == streams::Mode::Instanced && particles == variation.particles;
    return scenes::make_cloud({settings_.scene, streams, instanced, settings_.seed + 1000 * variation.round, time,
                               particles, adjust, variation.life_share});
}

void Scenery::fill_blocks(const scenes::Scene& scene, const Variation& variation, float time, Inputs& inputs) const {
    const std::map<std::string, Floats> provided = provided_values(scene, variation, time);
    for (const auto& [slot, leaf, path] : parameters_of(*unit_)) {
        const auto known = provided.find(unit_->pipeline.resources[slot].provided + "." + leaf.written_path);
        const bool varies = leaf.entity.has(ir::Mark::Range) || leaf.entity.has(ir::Mark::Unit) ||
                            leaf.entity.has(ir::Mark::Enum) || leaf.type == ir::bool_type;
        Words words = leaf.initial;
        if (known != provided.end() && known->second.size() == unit_->module.word_count(leaf.type)) {
            words.clear();
            std::ranges::transform(known->second, std::back_inserter(words),
                                   [type = leaf.type](float cell) { return ir::to_word(type.scalar, cell); });
        } else if (const ir::Enumeration* choices = unit_->module.enumeration_of(leaf.entity);
                   choices != nullptr && leaf.type.is_scalar() && variation.round > 0 &&
                   !leaf.entity.has(ir::Mark::Range)) {
            const auto& values = choices->values;
            // Each in turn, and out of step with the camera's four settings.
            words = {
                values.empty()
                    ? 0
                    : static_cast<ir::Word>(
                          values[(variation.round + variation.round / values.size() + settings_.seed) % values.size()]
                              .second)};
        } else if (words.empty() || (varies && variation.round > 0)) {
            words = draw_values(unit_->module, leaf.entity, leaf.type, 1, seed_for(variation, path));
        }
        std::ranges::copy(words, std::back_inserter(inputs.values[slot]));
    }
    for (const Assignment& assignment : assignments_) {
        std::ranges::copy(assignment.words, inputs.values[assignment.slot].begin() + assignment.first_word);
    }
}

Words Scenery::fill_buffer(const pipeline::Resource& buffer, const Variation& variation, float time) const {
    constexpr std::size_t max_words = std::size_t{32} << 20U;
    const ir::Module& module = unit_->module;
    if (std::size_t{buffer.count} * module.word_count(buffer.type) > max_words) {
        fail_at(describe(module, buffer.entity.at),
                "to be run here a buffer holds at most {} scalars; lower its VFX_COUNT", max_words);
    }
    Words words =
        draw_values(module, buffer.entity, buffer.type, buffer.count, seed_for(variation, buffer.entity.name));
    if (const std::vector<std::string> names = stream_names(module, buffer.type); !names.empty()) {
        copy_streams(module, buffer.type, make_scene(variation, time, buffer.count, names).geometry.streams,
                     mesh_ ? 1 : 4, false, words);
    }
    return words;
}

void Scenery::fill_vertices(const scenes::Geometry& geometry, const Variation& variation, Inputs& inputs) const {
    const ir::Module& module = unit_->module;
    const pipeline::VertexStreams& streams = *unit_->pipeline.streams;
    inputs.vertex_count = geometry.vertex_count;
    inputs.indices = geometry.indices;
    inputs.vertices = draw_values(module, {}, streams.type, geometry.vertex_count, seed_for(variation, "vertices"));
    const std::size_t stride = module.word_count(streams.type);
    for (std::size_t i = 0; !mesh_ && streams.packing.mode == streams::Mode::Particles && i < inputs.vertices.size();
         ++i) {
        inputs.vertices[i] = inputs.vertices[i / (4 * stride) * (4 * stride) + i % stride]; // A quad's corners agree.
    }
    copy_streams(module, streams.type, geometry.streams, 1, variation.draws_streams, inputs.vertices);
    inputs.instance_count = std::max(1U, static_cast<std::uint32_t>(geometry.transforms.size()));
    inputs.instances = draw_values(module, {}, streams.type, inputs.instance_count, seed_for(variation, "instances"));
    copy_streams(module, streams.type, geometry.instance_streams, 1, false, inputs.instances);
    for (std::uint32_t field = 0; field < streams.fields.size(); ++field) {
        const std::optional<std::size_t> stream = streams.fields[field];
        for (std::size_t i = 0; !stream && i < 12 * geometry.transforms.size(); ++i) {
            inputs.instances[i / 12 * stride + inputs.is_instanced.size() + i % 12] =
                ir::to_word(ir::Scalar::Float, geometry.transforms[i / 12][i % 12 / 4][i % 4]);
        }
        inputs.is_instanced.insert(
            inputs.is_instanced.end(), module.word_count(module.part_type(streams.type, field)),
            !stream || streams.packing.attributes[streams.packing.streams[*stream].pieces[0].attribute].per_instance);
    }
}

float Scenery::time_of(const Variation& variation) const {
    return settings_.time.value_or(static_cast<float>(variation.round % 16) * 0.613F);
}

scenes::Scene Scenery::scene_with(const Variation& variation, const std::vector<std::string>& streams) const {
    return make_scene(variation, time_of(variation), variation.particles, streams);
}

Inputs Scenery::inputs(const Variation& variation) const {
    const pipeline::Pipeline& stages = unit_->pipeline;
    const float time = time_of(variation);
    const scenes::Scene scene = scene_with(variation, stages.streams ? stream_names(unit_->module, stages.streams->type)
                                                                     : std::vector<std::string>{});
    scenes::Backdrop backdrop =
        scenes::paint_backdrop(scene.viewpoint, scene.mood, variation.size[0], variation.size[1]);
    Inputs inputs{{variation.size[0], variation.size[1], std::move(backdrop.color.pixels), std::move(backdrop.depth)},
                  std::vector<Words>(stages.resources.size()),
                  textures_};
    fill_blocks(scene, variation, time, inputs);
    for (std::size_t slot = 0; slot < stages.resources.size(); ++slot) {
        if (stages.resources[slot].kind == ir::ResourceKind::Buffer) {
            inputs.values[slot] = fill_buffer(stages.resources[slot], variation, time);
        } else if (stages.resources[slot].kind == ir::ResourceKind::Texture && !textures_[slot].levels) {
            inputs.textures[slot] =
                depth_texture(inputs.backdrop, stages.resources[slot].sampler, misreports_depth(variation));
        } else if (textures_[slot].levels && variation.reduces_textures) {
            inputs.textures[slot] = reduced(textures_[slot], variation.round == 0);
        }
    }
    if (stages.streams) {
        fill_vertices(scene.geometry, variation, inputs);
    } else if (stages.vertex) {
        inputs.vertex_count = (stages.vertex->size + 2) / 3 * 3;
        inputs.indices.resize(inputs.vertex_count);
        std::iota(inputs.indices.begin(), inputs.indices.end(), 0U);
    }
    return inputs;
}

} // namespace vfxgen::draw
