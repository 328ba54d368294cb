#include "vfxgen/run/readers/reader.hpp"

namespace vfxgen::readers {

Library Reader::read_library(const WrittenFile& /*file*/, const std::vector<std::string>& /*functions*/) const {
    throw CannotRun(fmt::format("{} reads no functions", title()));
}

Compiled Reader::compile_entry(const targets::Unit& /*unit*/, const WrittenFile& /*file*/,
                               const pipeline::Entry& /*entry*/) const {
    throw CannotRun(fmt::format("{} reads no stages", title()));
}

std::string Reader::specialise(const WrittenFile& file, const ChosenKeywords& chosen) const {
    return with_macros(file.text, chosen);
}

Compiled Reader::read_entry(const targets::Unit& unit, const WrittenFile& file, const pipeline::Entry& entry,
                            const pipeline::Variant& variant) const {
    Compiled compiled = compile_entry(unit, {file.path, specialise(file, chosen_in(unit.pipeline, variant))}, entry);
    if (engine() == Engine::Vulkan) {
        const pipeline::Api api = target().capabilities.api;
        if (api.registers && pipeline::is_crowded(unit.pipeline)) {
            move_to_slots(compiled.binary, pipeline::registers_of(unit.module, unit.pipeline, entry, api.registers));
        }
        if (const auto fault =
                find_interface_fault(compiled.binary, unit.pipeline, entry, api, description_.block_members)) {
            throw InterfaceError(fmt::format("{}: error: {}", file.path, *fault));
        }
    }
    return compiled;
}

} // namespace vfxgen::readers
