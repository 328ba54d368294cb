#pragma once

#include "vfxgen/ir/json.hpp"
#include "vfxgen/verify/routes.hpp"

namespace vfxgen::verify {

/// Calls of one exported function.
class Cases {
public:
    /// `text` is a JSON array of argument arrays, and `path` its name in errors.
    /// A case that would crash or hang is an Error.
    Cases(const Routes& routes, const std::string& function, const std::string& text, const std::string& path);

    /// For cases that leave an operation's domain, where each target may give anything.
    const std::string& warnings() const { return warnings_; }

    /// Each returns a JSON array with a result for each case.
    std::string run_source() const;
    std::string run_generated_cpp() const;
    std::string run_on_device(const Reader& reader, const vulkan::Device& device) const;

private:
    void screen();
    std::string run(const Runner& runner) const;
    std::string describe(std::size_t which) const;

    const Routes& routes_;
    std::uint32_t index_;
    const ir::Function& function_;
    ir::Record record_;
    std::size_t count_ = 0;
    Words inputs_;
    std::string warnings_;
    std::string endless_; ///< The error of a case whose loops are too long for a device.
};

struct EvalRequest {
    std::string path{};
    compiler::Configuration configuration{};
    std::string function{};
    std::string target = "source";
    std::string input{}; ///< "-" is standard input.
    std::string generated{};
    std::string device{};
};

struct Evaluation {
    std::string results;
    std::string warnings;
};

Evaluation evaluate(const EvalRequest& request);

} // namespace vfxgen::verify
