#pragma once

#include "vfxgen/ir/json.hpp"
#include "vfxgen/verify/check_function.hpp"

namespace testing {

using Json = vfxgen::ir::Json;

/// A source, compiled once in this process for every target. Tests that use it are tagged [gpu].
class Effect {
public:
    /// Takes what `effect_source` takes. The file is named test.vfx.hpp, and the body starts on its line 3.
    explicit Effect(const std::string& body);
    static Effect from_file(const std::filesystem::path& path);

    /// Checks one call on the source and on every target. Both texts are JSON: `expect("add", "[1, 2]", "3")`.
    void expect(const std::string& function, const std::string& arguments, const std::string& result,
                double tolerance = 0) const;
    /// The same for an array of argument arrays and an array of results.
    void expect_all(const std::string& function, const Json& cases, const Json& results, double tolerance = 0) const;

    vfxgen::verify::Check verify(const std::string& function, vfxgen::verify::Sampling sampling = {1000}) const;
    /// Checks that every exported function agrees on every target.
    void expect_agreement(vfxgen::verify::Sampling sampling = {1000}) const;

    /// A generated file, such as "test.hlsl".
    std::string generated(const std::string& name) const;

private:
    explicit Effect(vfxgen::compiler::Program program);
    std::uint32_t index_of(const std::string& function) const;

    std::unique_ptr<vfxgen::compiler::Program> program_;
    vfxgen::readers::Columns columns_;
    std::unique_ptr<vfxgen::verify::Routes> routes_;
    vfxgen::vulkan::Device device_;
};

/// The diagnostics for a body that must be refused.
std::string refusal_of(const std::string& body);

/// The largest difference between two values of one shape. It is infinite if the shapes differ.
double difference(const Json& a, const Json& b);

} // namespace testing
