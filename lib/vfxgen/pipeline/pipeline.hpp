// The stages of one source, and all that passes into, between and out of them.
//
// Every slot, location and offset is decided here, once, and is the same in each target; so one host struct and one
// reflection serve them all. Nothing in this folder knows a target: what an API lacks is told to it as an `Api`.
// Only a file with many resources has other registers than its slots; see registers.hpp.
#pragma once

#include "vfxgen/ir/render_state.hpp"
#include "vfxgen/ir/teamwork.hpp"
#include "vfxgen/pipeline/layout.hpp"
#include "vfxgen/pipeline/streams/packing.hpp"

namespace vfxgen::pipeline {

// What Direct3D 11 and OpenGL ES 3.0 guarantee, less what entry points need for themselves.
inline constexpr std::size_t max_resources = 48;
inline constexpr std::size_t max_stage_textures = 16;
inline constexpr std::size_t max_stage_blocks = 12;
inline constexpr std::size_t max_stage_buffers = 12;
inline constexpr std::size_t max_written_buffers = 8;
inline constexpr std::size_t max_varyings = 15;
inline constexpr std::size_t max_uniform_bytes = 16'384;
inline constexpr std::size_t max_strip_scalars = 1024;
inline constexpr std::size_t max_strip_vertices = 256;
inline constexpr std::uint32_t max_group_threads = 1024;
inline constexpr std::uint32_t max_count = 1U << 22U;
inline constexpr std::uint32_t max_groups = 65'535;
inline constexpr std::uint32_t max_repeats = 1024;
inline constexpr std::size_t max_shared_bytes = 16'384;
inline constexpr std::uint32_t default_buffer_count = 256;
inline constexpr std::uint32_t default_vertex_count = 6; ///< One quad.

/// What a parameter of a stage is given.
enum class Role : std::uint8_t {
    Streams,
    Corners,
    Varyings,
    Resource,
    VertexIndex,
    InstanceIndex,
    TriangleIndex,
    ThreadIndex,
    FrontFacing,
    LocalIndex,
    GroupIndex,
    PassIndex,
    Shared
};

struct Argument {
    Role role;
    std::uint32_t slot = 0; ///< Of a resource.
};

struct StageFunction {
    ir::Stage stage;
    std::uint32_t function;
    std::vector<Argument> arguments{};
    std::uint32_t size =
        0; ///< Threads in a group; the most vertices of a strip; the vertices of a draw without streams.
    bool uses_derivatives = false;
    ir::Teamwork teamwork{};
    // Its place in the frame.
    bool is_start = false;
    std::uint32_t repeats = 1;
    std::optional<std::uint32_t> threads{};
    std::optional<std::uint32_t> count_slot{}; ///< The buffer that gives the size of its dispatch or draw.

    bool takes(Role role) const;
    /// Whether a thread may depend on the others of its group.
    bool works_in_groups() const { return teamwork.has_barriers || takes(Role::Shared); }
};

/// A uniform block, buffer or texture. Stages share it by its name, and its position in the list is its slot.
struct Resource {
    ir::ResourceKind kind;
    ir::Entity entity; ///< With the markers of all its uses.
    ir::Type type;     ///< Of the block, or of an element.
    bool is_written = false;
    std::string provided{}; ///< What the engine fills the block with, if it does.
    std::uint32_t count = 1;
    ir::Sampler sampler{};
    /// One of its uses.
    std::uint32_t function = 0;
    std::uint32_t parameter = 0;
    /// Its names in shaders, which differ from those of all other resources, inputs and outputs. A uniform block leaves
    /// its plain name to the functions' parameters.
    std::string variable_name{};
    std::string block_name{}; ///< Of the struct in memory: a block, or an element of a buffer.

    /// Of a texture: some stage loads its texels or asks for the size of a later level, so no other size will do.
    bool needs_own_size = false;

    /// The scene's depth or colour, whose rows run as the target's do.
    bool is_of_scene() const { return entity.has(ir::Mark::SceneDepth) || entity.has(ir::Mark::SceneColor); }
};

/// A field of a block that keeps its place in memory, and that shaders get as a constant. Its position in the list is
/// the number of that constant.
struct Keyword {
    std::string name; ///< The macro.
    std::uint32_t slot;
    std::uint32_t member; ///< Of the block's layout.
    Leaf leaf;
    std::vector<ir::Word> values; ///< The default first.
};

/// A value for each keyword.
using Variant = std::vector<ir::Word>;

struct VertexStreams {
    ir::Type type;
    streams::Packing packing;
    /// For each field, its stream in the packing. The transform has none.
    std::vector<std::optional<std::size_t>> fields;
};

struct Varying {
    Leaf leaf;
    std::optional<std::uint32_t> location; ///< The clip position has none.

    bool is_half() const { return leaf.entity.has(ir::Mark::Half); }
    bool is_flat() const { return leaf.entity.has(ir::Mark::Flat) || leaf.type.scalar != ir::Scalar::Float; }
    /// `flat`, `no_perspective` or `perspective`.
    std::string_view interpolation() const;
    /// Those of Flat, NoPerspective and Centroid that take effect.
    std::vector<ir::Marker> interpolation_markers() const;
};

/// A struct that passes from one stage to the next.
struct Interface {
    ir::Type type{};
    std::string prefix{}; ///< Of the variables' names. OpenGL links stages by them.
    std::vector<Varying> varyings{};
    std::uint32_t words = 0;

    /// The first word of the clip position, if there is one.
    std::optional<std::uint32_t> position() const;
};

/// Where each part of a fragment stage's result lies: its leaf, and its first word.
struct FragmentResult {
    struct Part {
        std::uint32_t leaf = 0;
        std::uint32_t word = 0;
    };

    Part color{};
    std::optional<Part> depth{};
    std::optional<Part> discard{};
};

/// A shader that is written to a file of its own.
struct Entry {
    std::string name;
    StageFunction source;
    bool is_pulled = false;                ///< The vertex and geometry stages as one vertex shader.
    std::vector<std::uint32_t> keywords{}; ///< Those that may change what it does.

    ir::Stage stage() const { return is_pulled ? ir::Stage::Vertex : source.stage; }
};

struct Pipeline {
    std::optional<StageFunction> vertex{};
    std::optional<StageFunction> geometry{};
    std::optional<StageFunction> fragment{};
    std::vector<StageFunction> computes{};
    std::vector<Entry> entries{};

    std::vector<Resource> resources{};
    std::vector<Layout> layouts{};
    std::vector<Keyword> keywords{};
    std::optional<VertexStreams> streams{};
    Interface corners{}; ///< From the vertex stage to a geometry stage.
    Interface raster{};  ///< To the rasteriser.
    FragmentResult result{};
    ir::RenderState state{};
    ir::Conventions conventions{};
    /// The source says when its stages run, so written buffers start as zeros and last from step to step.
    bool has_frame = false;

    const Layout& layout_of(const Resource& resource) const;
    const Interface& vertex_result() const { return geometry ? corners : raster; }
    /// The entry that serves as `stage` in a draw with or without a geometry shader, or null.
    const Entry* find_entry(ir::Stage stage, bool pulled) const;
    /// The slots that the entry's stages take, in order.
    std::vector<std::uint32_t> slots_of(const Entry& entry) const;
    /// Whether there is a frame, or a stage whose threads know of their group or of each other.
    bool has_teamwork() const;
    /// Its VFX_THREADS, or else one thread for each element of its shortest buffer, in whole groups.
    std::uint32_t group_count(const StageFunction& compute) const;
    /// The vertices that the pulled form draws for each triangle.
    std::uint32_t pulled_vertices() const { return 3 * (geometry->size - 2); }

    /// Direct3D counts vertices and instances from the start of the draw, so HLSL adds what this block holds.
    /// An upright fragment entry for OpenGL finds the height of its target here, and a compute stage its pass.
    std::uint32_t draw_slot() const { return static_cast<std::uint32_t>(resources.size()); }
    std::uint32_t pulled_vertex_slot() const { return draw_slot() + 1; }
    std::uint32_t pulled_index_slot() const { return draw_slot() + 2; }
};

/// Reads the markers of a named module. Throws an Error with every diagnostic.
Pipeline describe(const ir::Module& module, ir::Conventions conventions);

/// Which vertex of a strip is at `position` in its list of triangles. The first of each triangle provokes it.
constexpr std::uint32_t strip_vertex(std::uint32_t position) {
    const std::uint32_t triangle = position / 3;
    const std::uint32_t corner = position % 3;
    return triangle + (triangle % 2 == 0 ? corner : (3 - corner) % 3);
}

} // namespace vfxgen::pipeline
