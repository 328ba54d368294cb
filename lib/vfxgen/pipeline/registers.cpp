#include "vfxgen/pipeline/registers.hpp"
#include "vfxgen/pipeline/frame.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace vfxgen::pipeline {
namespace {

/// With the draw's block, this many fit Direct3D's 14 constant buffers whatever their kinds.
constexpr std::size_t most_at_their_slots = 12;

std::vector<Register> at_their_slots(const ir::Module& module, const Pipeline& pipeline, const Entry& entry) {
    const std::vector<std::uint32_t> written = written_slots(module, entry.source);
    std::vector<Register> all;
    for (const std::uint32_t slot : pipeline.slots_of(entry)) {
        all.push_back({pipeline.resources[slot].kind, slot, slot, std::ranges::count(written, slot) > 0});
    }
    return all;
}

} // namespace

bool is_crowded(const Pipeline& pipeline) {
    const auto late = pipeline.resources.begin() +
                      static_cast<std::ptrdiff_t>(std::min(max_written_buffers, pipeline.resources.size()));
    return pipeline.resources.size() > most_at_their_slots ||
           std::any_of(late, pipeline.resources.end(), [](const Resource& each) { return each.is_written; });
}

std::vector<Register> registers_of(const ir::Module& module, const Pipeline& pipeline, const Entry& entry,
                                   const std::optional<BufferRegisters>& buffers) {
    std::vector<Register> all = at_their_slots(module, pipeline, entry);
    all.push_back({ir::ResourceKind::Uniform, pipeline.draw_slot(), pipeline.draw_slot()});
    if (entry.is_pulled) {
        for (const std::uint32_t slot : {pipeline.pulled_vertex_slot(), pipeline.pulled_index_slot()}) {
            all.push_back({ir::ResourceKind::Buffer, slot, slot});
        }
    }
    if (!buffers || !is_crowded(pipeline)) {
        return all;
    }
    // Direct3D writes only to its first registers.
    std::ranges::sort(all, {}, [](const Register& each) { return std::pair(!each.is_written, each.slot); });
    std::map<ir::ResourceKind, std::uint32_t> counts;
    for (Register& each : all) {
        const std::uint32_t first = each.kind != ir::ResourceKind::Buffer ? 0
                                    : each.is_written                     ? buffers->first_written
                                                                          : buffers->first_read;
        each.number = first + counts[each.kind]++;
    }
    return all;
}

void check_room(const ir::Module& module, const Pipeline& pipeline, ir::Diagnostics& diagnostics) {
    for (const Entry& entry : pipeline.entries) {
        const std::vector<Register> all = at_their_slots(module, pipeline, entry);
        const auto check = [&](std::ptrdiff_t count, std::size_t most, std::string_view what) {
            if (static_cast<std::size_t>(count) > most) {
                diagnostics.error(module.functions[entry.source.function].at,
                                  fmt::format("{} takes {} {}, and GPUs promise a stage only {}; join some",
                                              entry.is_pulled ? "with the vertex stage, this" : "this", count, what,
                                              most));
            }
        };
        const auto count_of = [&](ir::ResourceKind kind) { return std::ranges::count(all, kind, &Register::kind); };
        check(count_of(ir::ResourceKind::Texture), max_stage_textures, "textures");
        check(count_of(ir::ResourceKind::Uniform), max_stage_blocks, "uniform blocks");
        check(count_of(ir::ResourceKind::Buffer), max_stage_buffers, "buffers");
        check(std::ranges::count_if(all, &Register::is_written), max_written_buffers, "buffers to write");
    }
}

} // namespace vfxgen::pipeline
