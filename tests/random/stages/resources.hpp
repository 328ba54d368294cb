// The blocks, buffers and textures of a random effect, and how its stages take them.
#pragma once

#include "random/stages/textures.hpp"
#include "reads.hpp"
#include "writes.hpp"

namespace random_test {

/// Every buffer has this many elements, and so every compute stage this many threads.
inline constexpr int buffer_length = 32;

class Resources {
public:
    /// Without buffers, OpenGL can draw the effect.
    Resources(EffectFile& file, bool has_buffers, bool has_textures) : file_(file), dice_(file.dice) {
        const bool has_shapes = has_textures && dice_.chance(0.6);
        if (has_shapes) {
            file.names.reserve_type("Texture3D");
            file.text += "#include <vfx/textures.hpp>\n";
        }
        Layouts layouts(file, has_buffers && dice_.chance(0.5));
        for (int i = dice_.roll(1, 2); i > 0; --i) {
            blocks_.push_back({file.names.fresh(names), layouts.block()});
        }
        for (int i = has_buffers ? dice_.roll(1, 3) : 0; i > 0; --i) {
            buffers_.push_back({file.names.fresh(names), layouts.element()});
        }
        // So many make the file crowded.
        const int most_textures = dice_.chance(0.06) ? 13 : dice_.roll(0, 3);
        for (int i = has_textures ? most_textures : 0; i > 0; --i) {
            textures_.emplace_back(dice_, file.names.fresh(names), has_shapes);
        }
        has_arrays_of_arrays = layouts.has_arrays_of_arrays();
    }

    /// Stages share a resource by its name, so none of them may use these for anything else.
    Taken names;
    bool has_arrays_of_arrays = false;

    void read_blocks(Body& body, double chance) {
        for (const Data& block : blocks_) {
            if (dice_.chance(chance)) {
                body.parameters.push_back(dice_.chance(0.5) ? declarator(block.type, block.name)
                                                            : "const " + block.type.name + "& " + block.name);
                Reads(file_).read(body, block.name, block.type);
            }
        }
    }

    void read_buffers(Body& body) {
        for (const Data& buffer : buffers_) {
            if (dice_.chance(0.4)) {
                read_buffer(body, buffer);
            }
        }
    }

    /// Writes one buffer or more, and first reads the others.
    void write_buffers(Body& body) {
        const std::size_t surely_written = dice_.word() % buffers_.size();
        std::vector<Data> written;
        for (std::size_t i = 0; i < buffers_.size(); ++i) {
            if (i == surely_written || dice_.chance(0.3)) {
                written.push_back(buffers_[i]);
            } else {
                read_buffer(body, buffers_[i]);
            }
        }
        for (const Data& buffer : written) {
            body.parameters.push_back(buffer_parameter("RWBuffer", buffer));
            body.line("trace = stir(stir(trace, 1u), 1u);");
            SharedWrites(file_, body, buffer.name, buffer.type).write();
        }
    }

    /// Only a fragment stage has `smooth`, a float4 from which a GPU can choose the level.
    void sample_textures(Body& body, const std::string& smooth = "") {
        for (const RandomTexture& texture : textures_) {
            if (!smooth.empty() || dice_.chance(0.3)) {
                body.parameters.push_back(texture.parameter());
                body.add_inexact(dice_, texture.read(dice_, smooth));
            }
        }
    }

private:
    struct Data {
        std::string name;
        Type type;
    };

    static std::string buffer_parameter(const std::string& kind, const Data& buffer) {
        return fmt::format("VFX_COUNT({}) {}{}<{}> {}", buffer_length, range_marker(buffer.type), kind,
                           buffer.type.name, buffer.name);
    }

    void read_buffer(Body& body, const Data& buffer) {
        body.parameters.push_back(buffer_parameter("Buffer", buffer));
        const std::string element = fmt::format("{}[{}]", buffer.name, traced_index(dice_, buffer_length));
        Reads(file_).read(body, element, buffer.type);
    }

    EffectFile& file_;
    Dice& dice_;
    std::vector<Data> blocks_;
    std::vector<Data> buffers_;
    std::vector<RandomTexture> textures_;
};

} // namespace random_test
