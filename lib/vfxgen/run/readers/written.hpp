#pragma once

#include "vfxgen/compiler/generate.hpp"
#include "vfxgen/run/readers/written_file.hpp"

namespace vfxgen::readers {

using compiler::Target;

/// The text under test: what `gen` would write now, a folder as it is, or hand-written ports.
class Written {
public:
    Written(const compiler::Program& program, const std::set<Target>& targets, std::string directory,
            std::map<Target, std::string> ports = {});

    /// The file that holds the exported functions. A missing file is an Error.
    WrittenFile include_file(Target target) const;
    WrittenFile file(const std::string& name) const;
    /// NAME.gen.hpp as `gen` would write it now, whatever the targets.
    WrittenFile fresh_cpp() const;
    const targets::Unit& unit() const { return *unit_; }
    bool is_port(Target target) const { return ports_.contains(target); }

    /// `path:line` of the first place where the file is not what `gen` would write.
    std::optional<std::string> find_edit(const std::string& name) const;

private:
    const targets::Unit* unit_;
    FileSet fresh_;
    std::string directory_;
    std::map<Target, std::string> ports_;
};

/// The language of a hand-written file, from its extension.
Target target_of_port(const std::string& path);

/// Whether the text seems to define or call a function of this name.
bool mentions_function(const std::string& text, const std::string& name);

} // namespace vfxgen::readers
