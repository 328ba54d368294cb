#include "vfxgen/run/readers/reader.hpp"

namespace vfxgen::readers {

Library Reader::read_library(const WrittenFile& /*file*/, const std::vector<std::string>& /*functions*/) const {
    throw CannotRun(fmt::format("{} reads no functions", title()));
}

Compiled Reader::compile_entry(const targets::Unit& /*unit*/, const WrittenFile& /*file*/,
                               const pipeline::Entry& /*entry*/) const {
    throw CannotRun(fmt::format("{} reads no stages", title()));
}

Compiled Reader::read_entry(const targets::Unit& unit, const WrittenFile& file, const pipeline::Entry& entry) const {
    Compiled compiled = compile_entry(unit, file, entry);
    if (engine() == Engine::Vulkan) {
        if (const auto fault = find_interface_fault(compiled.binary, unit.pipeline, entry, target().capabilities.api,
                                                    description_.block_members)) {
            throw InterfaceError(fmt::format("{}: error: {}", file.path, *fault));
        }
    }
    return compiled;
}

} // namespace vfxgen::readers
