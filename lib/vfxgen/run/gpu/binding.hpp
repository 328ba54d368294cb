// The folder describes work for a GPU in plain values, so that callers prepare it once for any API.
#pragma once

#include "vfxgen/ir/resource.hpp"
#include "vfxgen/run/gpu/image.hpp"

#include <cstdint>
#include <memory>
#include <vector>

namespace vfxgen::gpu {

using Words = std::vector<std::uint32_t>;

/// What a shader finds at one slot.
struct Binding {
    ir::ResourceKind kind = ir::ResourceKind::Buffer;
    std::uint32_t slot = 0;
    Words words{}; ///< A buffer's are updated by the run.
    std::shared_ptr<const Image> image{};
    ir::Sampler sampler{};

    bool operator==(const Binding&) const = default;
};

} // namespace vfxgen::gpu
