#include "vfxgen/run/readers/metal_reader.hpp"

#include "vfxgen/run/readers/harness.hpp"
#include "vfxgen/run/readers/metal.hpp"
#include "vfxgen/run/readers/metal_entry.hpp"
#include "vfxgen/targets/msl/msl.hpp"

namespace vfxgen::readers {
namespace {

class MetalReader : public Reader {
public:
    MetalReader()
        : Reader({.name = msl::target().name,
                  .title = msl::target().title,
                  .target = &msl::target(),
                  .reads_entry_files = true}) {}

    Library read_library(const WrittenFile& file, const std::vector<std::string>& functions) const override {
        return [module = read_metal(file, functions)](const Expected& expected) {
            return Compiled{harness_for_module(module, true, expected)};
        };
    }

protected:
    std::string specialise(const WrittenFile& file, const ChosenKeywords& chosen) const override {
        return with_function_constants(file.text, chosen);
    }

    Compiled compile_entry(const targets::Unit& unit, const WrittenFile& file,
                           const pipeline::Entry& entry) const override {
        return {read_metal_entry(file, target().entry_point_name(unit, entry), entry)};
    }
};

} // namespace

Column metal_reader() { return std::make_shared<MetalReader>(); }

} // namespace vfxgen::readers
