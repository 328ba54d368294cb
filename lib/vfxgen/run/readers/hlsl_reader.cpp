#include "vfxgen/run/readers/hlsl_reader.hpp"

#include "vfxgen/run/readers/built_in.hpp"
#include "vfxgen/run/readers/harness.hpp"
#include "vfxgen/run/readers/semantics.hpp"
#include "vfxgen/targets/hlsl/hlsl.hpp"

namespace vfxgen::readers {
namespace {

class HlslReader : public Reader {
public:
    HlslReader() : Reader(described_as(hlsl::target())) {}

    Library read_library(const WrittenFile& file, const std::vector<std::string>& /*functions*/) const override {
        return [file](const Expected& expected) { return Compiled{harness_for_text(file, Syntax::Hlsl, expected)}; };
    }

protected:
    Compiled compile_entry(const targets::Unit& unit, const WrittenFile& file,
                           const pipeline::Entry& entry) const override {
        return {link_by_semantics(compile_for_vulkan({file}, Syntax::Hlsl, entry.stage(), Semantics::Kept),
                                  pipeline::attributes_of(unit.pipeline, entry, target().capabilities.api))};
    }
};

} // namespace

Column hlsl_reader() { return std::make_shared<HlslReader>(); }

} // namespace vfxgen::readers
