// For tests of passes, which need no device.
#pragma once

#include "support/sandbox.hpp"
#include "vfxgen/compiler/program.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/support/tasks.hpp"
#include "vfxgen/targets/cpp/cpp_code.hpp"

namespace testing {

/// Takes what `effect_source` takes.
inline vfxgen::targets::Unit lowered(const std::string& body) {
    vfxgen::compiler::Program program;
    // Tasks have the large stack that the front end needs.
    vfxgen::run_tasks(1, 1,
                      [&](std::size_t) { program = vfxgen::compiler::compile({"test.vfx.hpp", effect_source(body)}); });
    return std::move(program.unit);
}

/// The statements of a function of the module, as C++.
inline std::string body_of(const vfxgen::ir::Module& module, const std::string& function) {
    const vfxgen::targets::Unit unit{"test", "test", module};
    return vfxgen::cpp::CppCode(unit).body(unit.module.functions.at(module.find_function(function).value()));
}

} // namespace testing
