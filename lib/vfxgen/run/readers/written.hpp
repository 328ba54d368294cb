#pragma once

#include "vfxgen/compiler/generate.hpp"
#include "vfxgen/run/readers/written_file.hpp"

namespace vfxgen::readers {

/// The path of a hand-written file for each of some targets.
using PortFiles = std::map<const targets::Target*, std::string>;

/// The text under test: what `gen` would write now, a folder as it is, or hand-written ports.
class Written {
public:
    Written(const compiler::Program& program, const targets::Targets& targets, std::string directory,
            PortFiles ports = {});

    /// Adds a target, unless `gen` refuses the program for it.
    void add_if_expressible(const compiler::Program& program, const targets::Target& target);
    /// The targets that were not added, and the refusal of each.
    const std::map<const targets::Target*, std::string>& refusals() const { return refusals_; }

    /// The file that holds the exported functions. A missing file is an Error.
    WrittenFile include_file(const targets::Target& target) const;
    WrittenFile entry_file(const targets::Target& target, const pipeline::Entry& entry) const;
    /// NAME.gen.hpp, which a host uses whatever its shaders' language.
    WrittenFile cpp() const;
    /// The same as `gen` would write it now.
    WrittenFile fresh_cpp() const;
    const targets::Unit& unit() const { return *unit_; }
    bool is_port(const targets::Target& target) const { return ports_.contains(&target); }

    /// What the target's include file calls an exported function. A port may use the name that the source wrote.
    std::string name_in(const targets::Target& target, const ir::Function& function) const;

    /// `path:line` of the first place where a file that this gave is not what `gen` would write.
    std::optional<std::string> find_edit(const WrittenFile& found) const;

private:
    WrittenFile file(const targets::Target& target, const std::string& name) const;

    const targets::Unit* unit_;
    FileSet fresh_;
    std::string directory_;
    PortFiles ports_;
    std::map<const targets::Target*, std::string> refusals_;
};

/// The language of a hand-written file, from its extension.
const targets::Target& target_of_port(const std::string& path);

/// Whether the text seems to define or call a function of this name.
bool mentions_function(const std::string& text, const std::string& name);

} // namespace vfxgen::readers
