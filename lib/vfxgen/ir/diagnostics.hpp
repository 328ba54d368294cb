// Messages in Clang's form: `file:line:col: error: text`, the source line and a caret.
#pragma once

#include "vfxgen/ir/module.hpp"

#include <set>

namespace vfxgen::ir {

/// `file:line:col`.
std::string describe(const Module& module, Location at);

std::string render_diagnostic(const Module& module, Location at, std::string_view severity, std::string_view message);

struct Note {
    Location at;
    std::string message;
};

/// Collects errors, so that one run reports them all.
class Diagnostics {
public:
    explicit Diagnostics(const Module& module) : module_(&module) {}

    void error(Location at, const std::string& message, const std::vector<Note>& notes = {});
    bool has_errors() const { return !seen_.empty(); }
    void throw_if_errors() const;

private:
    const Module* module_;
    std::set<std::pair<Location, std::string>> seen_;
    std::string text_;
};

} // namespace vfxgen::ir
