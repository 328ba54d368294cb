// Where each stream lies in a vertex or an instance.
//
// The rules are Unity's for every target, since there the engine decides and elsewhere the host follows the reflection.
// A layout is a stored format: the same list of streams must pack the same way in every release.
#pragma once

#include "vfxgen/pipeline/streams/unity_streams.hpp"

#include <optional>
#include <string>
#include <vector>

namespace vfxgen::streams {

inline constexpr unsigned max_texcoords = 8;
inline constexpr unsigned max_attributes = 16;

enum class Mode : std::uint8_t {
    Particles, ///< Streams share TEXCOORDs, and straddle them.
    Instanced, ///< The same for UVs; the particle's own streams go to an instance buffer.
    Mesh,      ///< UV to UV4 are TEXCOORD0 to TEXCOORD3, and nothing shares.
};

struct Stream {
    std::string name;
    unsigned components;
    const UnityStream* unity = nullptr; ///< Null for a stream of the user's own.
};

Stream stream_of(const UnityStream& unity);

/// An input of the vertex shader. Its location is its position in the list.
struct Attribute {
    std::string semantic; ///< Without its number.
    unsigned semantic_index = 0;
    unsigned components = 0;
    bool per_instance = false;
    bool is_packed_color = false; ///< One uint.
    unsigned offset = 0;          ///< Bytes into the vertex or the instance.

    /// Such as POSITION or TEXCOORD0.
    std::string full_semantic() const;
};

/// Some components of an attribute.
struct Piece {
    unsigned attribute;
    unsigned first;
    unsigned count;
};

struct Placed {
    Stream stream;
    std::string label; ///< As Unity's inspector shows it: `TEXCOORD0.zw|x`.
    std::vector<Piece> pieces{};
};

struct Problem {
    std::size_t stream;
    std::string message;
};

struct Packing {
    Mode mode = Mode::Particles;
    std::vector<Placed> streams{};
    std::vector<Attribute> attributes{}; ///< Under instancing the first four are the transform's columns.
    unsigned vertex_stride = 0;
    unsigned instance_stride = 0;
    /// The first stream that stands twice or does not fit. Those before it are placed.
    std::optional<Problem> problem{};
};

Packing pack(const std::vector<Stream>& streams, Mode mode);

/// The same without `max_attributes`, since Unity's shaders read instances from a buffer.
Packing pack_as_unity(const std::vector<Stream>& streams, Mode mode);

} // namespace vfxgen::streams
