#include "vfxgen/run/readers/spirv_reader.hpp"

#include "vfxgen/run/readers/built_in.hpp"
#include "vfxgen/targets/spirv/spirv.hpp"
#include "vfxgen/targets/spirv/tools.hpp"

#include <cstring>

namespace vfxgen::readers {
namespace {

class SpirvReader : public Reader {
public:
    SpirvReader() : Reader(described_as(spirv::target())) {}

protected:
    std::string specialise(const WrittenFile& file, const ChosenKeywords& chosen) const override {
        if (chosen.empty()) {
            return file.text;
        }
        const spirv::Binary binary = with_specialisation_constants(valid_binary(file), chosen);
        return {reinterpret_cast<const char*>(binary.data()), binary.size() * sizeof(binary[0])};
    }

    Compiled compile_entry(const targets::Unit& /*unit*/, const WrittenFile& file,
                           const pipeline::Entry& /*entry*/) const override {
        return {valid_binary(file)};
    }

private:
    static spirv::Binary valid_binary(const WrittenFile& file) {
        constexpr std::size_t header_words = 5;
        const std::size_t words = file.text.size() / sizeof(std::uint32_t);
        spirv::Binary binary(std::max(words, header_words));
        std::memcpy(binary.data(), file.text.data(), words * sizeof(std::uint32_t));
        if (const std::optional<std::string> problem = spirv::find_invalidity(binary)) {
            fail_at(file.path, "{}", *problem);
        }
        return binary;
    }
};

} // namespace

Column spirv_reader() { return std::make_shared<SpirvReader>(); }

} // namespace vfxgen::readers
