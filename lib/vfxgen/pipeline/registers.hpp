// The numbers at which an API with few registers finds the resources.
//
// In a file with few resources each is at its slot, in every API. In a crowded one, Direct3D and Metal number each
// kind from 0 in each entry, since they have only 16 samplers and 14 blocks. Vulkan still uses the slots.
#pragma once

#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/pipeline/pipeline.hpp"

namespace vfxgen::pipeline {

/// Where an API starts to number the buffers of a crowded file. Textures and blocks start at 0.
struct BufferRegisters {
    std::uint32_t first_read;
    std::uint32_t first_written;
};

struct Register {
    ir::ResourceKind kind;
    std::uint32_t slot;
    std::uint32_t number;
    bool is_written = false;
};

bool is_crowded(const Pipeline& pipeline);

/// The entry's resources, and those that its entry point may add.
std::vector<Register> registers_of(const ir::Module& module, const Pipeline& pipeline, const Entry& entry,
                                   const std::optional<BufferRegisters>& buffers);

/// Reports each entry that takes more of a kind than every API has room for.
void check_room(const ir::Module& module, const Pipeline& pipeline, ir::Diagnostics& diagnostics);

} // namespace vfxgen::pipeline
