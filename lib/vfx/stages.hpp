// Markers that turn plain structs and functions into vertex streams and shader stages.
#pragma once

#include "array.hpp"
#include "markers.hpp"

// On a field of the struct that a vertex stage takes.

/// The field is one of Unity's vertex streams, such as Center.
#define VFX_STREAM(name) VFX_MARK("stream " #name)
/// The field is a stream that only your own host fills.
#define VFX_OWN_STREAM VFX_MARK("own_stream")
/// The float3x4 that takes an instance's mesh to the world.
#define VFX_TRANSFORM VFX_MARK("transform")

// On a struct.

/// The streams are those of a mesh particle under GPU instancing.
#define VFX_INSTANCED VFX_MARK("instanced")
/// The streams are those of an ordinary mesh, where each has an attribute to itself.
#define VFX_MESH VFX_MARK("mesh")
/// The engine fills this uniform block, not the material: camera, object, fog or light.
#define VFX_PROVIDED(what) VFX_MARK("provided " #what)

// On a function.

#define VFX_VERTEX VFX_MARK("stage vertex")
/// Takes an array of three results of the vertex stage, and returns a Strip.
#define VFX_GEOMETRY VFX_MARK("stage geometry")
#define VFX_FRAGMENT VFX_MARK("stage fragment")
#define VFX_COMPUTE(threads_in_group) VFX_MARK("stage compute", threads_in_group)
/// On the fragment stage, in ShaderLab's words. The defaults are (One, Zero), Back, LEqual and On.
#define VFX_BLEND(source, destination) VFX_MARK("blend " #source " " #destination)
#define VFX_CULL(faces) VFX_MARK("cull " #faces)
#define VFX_DEPTH_TEST(comparison) VFX_MARK("depth_test " #comparison)
#define VFX_DEPTH_WRITE(on_or_off) VFX_MARK("depth_write " #on_or_off)
/// On the vertex stage: the built-in particles or mesh that `render` and `verify` draw.
#define VFX_SCENE(name) VFX_MARK("scene " #name)

// On a field that passes between stages.

/// The clip position. A fragment stage finds (pixel x, pixel y, depth, 1 / clip w) in it.
#define VFX_POSITION VFX_MARK("position")
#define VFX_FLAT VFX_MARK("flat")
#define VFX_NO_PERSPECTIVE VFX_MARK("no_perspective")
#define VFX_CENTROID VFX_MARK("centroid")

// On a field of a fragment stage's result.

/// The float that replaces the triangle's own depth.
#define VFX_DEPTH VFX_MARK("depth")
/// A bool that drops the fragment. That happens after the stage returns, so its neighbours keep their derivatives.
#define VFX_DISCARD VFX_MARK("discard")

// On a parameter of a stage.

/// Both count from the start of the buffers, so a draw that starts at vertex 4 sees 4 first.
#define VFX_VERTEX_INDEX VFX_MARK("vertex_index")
#define VFX_INSTANCE_INDEX VFX_MARK("instance_index")
#define VFX_TRIANGLE_INDEX VFX_MARK("triangle_index")
#define VFX_THREAD_INDEX VFX_MARK("thread_index")
#define VFX_FRONT_FACING VFX_MARK("front_facing")
/// The built-in picture that a texture shows until it is given another.
#define VFX_TEXTURE(name) VFX_MARK("texture " #name)
/// The texture is the depth buffer of the opaque scene.
#define VFX_SCENE_DEPTH VFX_MARK("scene_depth")
/// The texture is a copy of the opaque scene's colour.
#define VFX_SCENE_COLOR VFX_MARK("scene_color")
/// The texture holds colours, which are decoded when shading is in linear light.
#define VFX_SRGB VFX_MARK("srgb")
/// A texture's sampler. It repeats and filters unless it says otherwise.
#define VFX_CLAMP VFX_MARK("clamp")
#define VFX_MIRROR VFX_MARK("mirror")
#define VFX_NEAREST VFX_MARK("nearest")
/// For `render` and `verify`: the elements of a buffer, or the vertices of a vertex stage without streams.
#define VFX_COUNT(count) VFX_MARK("count", count)

/// On a float3 or float4 field of a uniform block: editors show a colour picker.
#define VFX_COLOR VFX_MARK("color")
/// On a bool or enum field of a uniform block: shaders get its value when they are compiled.
#define VFX_KEYWORD VFX_MARK("keyword")
#define VFX_STRIP VFX_MARK("strip")

namespace vfx {

/// A triangle strip of at most N vertices. With fewer than three, nothing is drawn.
template <class Vertex, int N> struct VFX_STRIP Strip {
    array<Vertex, N> vertices{};
    int count = 0;

    /// Appends a vertex, unless the strip is full.
    constexpr void emit(const Vertex& vertex) {
        if (count < N) {
            vertices[count] = vertex;
            ++count;
        }
    }
};

} // namespace vfx
