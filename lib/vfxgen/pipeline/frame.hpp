// When each stage runs, and what a host must wait for in between.
#pragma once

#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/pipeline/pipeline.hpp"

#include <map>

namespace vfxgen::pipeline {

/// Reads the frame's markers into the stages, puts the compute stages in their order, and checks their teamwork.
void describe_frame(const ir::Module& module, Pipeline& pipeline, ir::Diagnostics& diagnostics);

enum class Use : std::uint8_t { Read, Write, Count, Draw };
std::string_view name_of(Use use);

/// Earlier work on the buffer must finish before this use.
struct Barrier {
    std::uint32_t slot;
    Use use;

    auto operator<=>(const Barrier&) const = default;
};

/// Those before each compute stage, and last those before the draw. They hold for the first step and for all later.
std::vector<std::vector<Barrier>> barriers_of(const ir::Module& module, const Pipeline& pipeline);

/// The buffers that the stage may write, in the order of its parameters.
std::vector<std::uint32_t> written_slots(const ir::Module& module, const StageFunction& stage);

} // namespace vfxgen::pipeline
