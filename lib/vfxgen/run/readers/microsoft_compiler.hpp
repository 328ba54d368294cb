// What the readers for FXC and DXC share.
#pragma once

#include "vfxgen/run/direct3d/compile.hpp"
#include "vfxgen/run/readers/reader.hpp"

namespace vfxgen::readers {

struct MicrosoftCompiler {
    std::filesystem::path path;
    std::shared_ptr<direct3d::Wine> wine;

    /// A refusal, a crash or a hang is an Error of BadInput: the user's engine would meet it too.
    direct3d::Compiled compile(const direct3d::Job& job) const;
};

/// `model` is such as 5_0.
std::string profile_of(ir::Stage stage, std::string_view model);

/// Throws CannotRun, which names the `tool` that made it, unless the bytes are a whole module.
spirv::Binary spirv_from(const std::string& bytes, std::string_view tool);

/// Throws CannotRun unless it is valid.
void require_valid(const spirv::Binary& binary, std::string_view tool);

} // namespace vfxgen::readers
