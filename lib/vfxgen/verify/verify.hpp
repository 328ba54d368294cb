#pragma once

#include "vfxgen/draw/settings.hpp"
#include "vfxgen/verify/check_function.hpp"

namespace vfxgen::verify {

struct Request {
    std::vector<std::string> paths{};
    compiler::Configuration configuration{};
    std::set<Target> targets{Target::Hlsl, Target::Glsl, Target::Msl, Target::Cpp};
    std::string generated{};              ///< A folder whose files are checked in place of fresh output.
    std::vector<std::string> against{};   ///< Hand-written files, which are then the only targets.
    std::vector<std::string> functions{}; ///< Empty for all.
    bool helpers = false;                 ///< Also call each function that stages and exports use.
    Sampling sampling{};
    draw::Settings scene{};                   ///< What stages are given. The seed is that of the sampling.
    std::string pictures = "vfxgen-failures"; ///< The folder for those of a failure.
    std::string device{};                     ///< Part of a name, or "all".
    unsigned jobs = 0;
    std::function<void(std::size_t done, std::size_t total)> progress{};
};

Report verify(Request request);

} // namespace vfxgen::verify
