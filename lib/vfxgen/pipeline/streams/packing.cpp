#include "vfxgen/pipeline/streams/packing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

namespace vfxgen::streams {
namespace {

constexpr unsigned color_value = 3;
constexpr unsigned first_uv_value = 4;
constexpr unsigned first_particle_value = 8;

/// `first` counts channels from the x of register 0.
std::string label_of(std::string_view semantic, unsigned first, unsigned count) {
    std::string label = fmt::format("{}{}.", semantic, first / 4);
    for (unsigned channel = first; channel < first + count; ++channel) {
        label += channel > first && channel % 4 == 0 ? "|" : "";
        label += "xyzw"[channel % 4];
    }
    return label;
}

class Packer {
public:
    Packer(Mode mode, unsigned attribute_limit) : packing_{mode}, attribute_limit_(attribute_limit) {
        if (mode == Mode::Instanced) {
            for (unsigned column = 0; column < 4; ++column) {
                add({"TRANSFORM", column, 3, true});
            }
        }
    }

    /// Returns what is wrong, if anything is.
    std::optional<std::string> place(const Stream& stream) {
        const unsigned value = stream.unity != nullptr ? stream.unity->value() : first_particle_value;
        const auto is_same = [&](const Placed& other) { return stream.unity && other.stream.unity == stream.unity; };
        if (std::ranges::any_of(packing_.streams, is_same)) {
            return fmt::format("the stream {} stands twice; remove one", stream.name);
        }
        Placed placed{stream, ""};
        if (packing_.mode == Mode::Instanced && (value == color_value || value >= first_particle_value)) {
            place_in_instance(placed, value == color_value);
        } else if (value < first_uv_value) {
            const char* semantic = std::array{"POSITION", "NORMAL", "TANGENT", "COLOR"}[value];
            placed.label = fmt::format("{}.{}", semantic, std::string_view("xyzw", stream.components));
            placed.pieces = {{add({semantic, 0, stream.components}), 0, stream.components}};
        } else if (packing_.mode != Mode::Mesh) {
            placed.label = label_of("TEXCOORD", texcoord_channels_, stream.components);
            append_to_texcoords(placed);
            texcoord_channels_ += stream.components;
        } else if (stream.unity == nullptr || value < first_particle_value) {
            const unsigned index = stream.unity != nullptr ? value - first_uv_value : 4 + own_mesh_streams_++;
            placed.label = label_of("TEXCOORD", 4 * index, stream.components);
            placed.pieces = {{add({"TEXCOORD", index, stream.components}), 0, stream.components}};
            texcoord_channels_ = std::max(texcoord_channels_, 4 * index + stream.components);
        } else {
            return fmt::format("only particles have the stream {}; remove it, or VFX_MESH", stream.name);
        }
        if (texcoord_channels_ > 4 * max_texcoords) {
            return fmt::format(
                "the stream {} does not fit: Unity has {} TEXCOORDs, and it would be {}; remove a stream", stream.name,
                max_texcoords, placed.label);
        }
        if (packing_.attributes.size() > attribute_limit_) {
            return fmt::format("the stream {} does not fit: a vertex stage has {} attributes; remove a stream",
                               stream.name, attribute_limit_);
        }
        packing_.streams.push_back(std::move(placed));
        return std::nullopt;
    }

    Packing finish() {
        for (Attribute& attribute : packing_.attributes) {
            unsigned& stride = attribute.per_instance ? packing_.instance_stride : packing_.vertex_stride;
            attribute.offset = std::exchange(stride, stride + 4 * attribute.components);
        }
        return std::move(packing_);
    }

private:
    unsigned add(Attribute attribute) {
        packing_.attributes.push_back(std::move(attribute));
        return static_cast<unsigned>(packing_.attributes.size() - 1);
    }

    unsigned count_of(std::string_view semantic) const {
        return static_cast<unsigned>(std::ranges::count(packing_.attributes, semantic, &Attribute::semantic));
    }

    /// Fills the open TEXCOORD, then opens another.
    void append_to_texcoords(Placed& placed) {
        for (unsigned left = placed.stream.components; left > 0;) {
            if (!open_texcoord_ || packing_.attributes[*open_texcoord_].components == 4) {
                open_texcoord_ = add({"TEXCOORD", count_of("TEXCOORD"), 0});
            }
            unsigned& used = packing_.attributes[*open_texcoord_].components;
            const unsigned count = std::min(left, 4 - used);
            placed.pieces.push_back({*open_texcoord_, used, count});
            used += count;
            left -= count;
        }
    }

    /// Each stream has a number to itself. The inspector shows four channels for the colour, though it is one word.
    void place_in_instance(Placed& placed, bool is_color) {
        const unsigned index = count_of("INSTANCED");
        const unsigned words = is_color ? 1 : placed.stream.components;
        placed.label = label_of("INSTANCED", 4 * index, placed.stream.components);
        placed.pieces = {{add({"INSTANCED", index, words, true, is_color}), 0, words}};
    }

    Packing packing_;
    unsigned attribute_limit_;
    unsigned texcoord_channels_ = 0;
    unsigned own_mesh_streams_ = 0;
    std::optional<unsigned> open_texcoord_;
};

Packing pack_within(const std::vector<Stream>& streams, Mode mode, unsigned attribute_limit) {
    Packer packer(mode, attribute_limit);
    for (auto stream = streams.begin(); stream != streams.end(); ++stream) {
        if (std::optional<std::string> message = packer.place(*stream)) {
            // Start again, so that the refused stream leaves no attribute behind.
            Packing packing = pack_within({streams.begin(), stream}, mode, attribute_limit);
            packing.problem = {packing.streams.size(), std::move(*message)};
            return packing;
        }
    }
    return packer.finish();
}

} // namespace

Stream stream_of(const UnityStream& unity) { return {std::string(unity.name), unity.components, &unity}; }

std::string Attribute::full_semantic() const {
    const bool is_numbered = semantic == "TEXCOORD" || per_instance;
    return is_numbered ? semantic + std::to_string(semantic_index) : semantic;
}

Packing pack(const std::vector<Stream>& streams, Mode mode) { return pack_within(streams, mode, max_attributes); }

Packing pack_as_unity(const std::vector<Stream>& streams, Mode mode) {
    return pack_within(streams, mode, std::numeric_limits<unsigned>::max());
}

} // namespace vfxgen::streams
