// What the source says and SPIR-V cannot, by id, for the hooks in targets/cross to print.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace vfxgen::spirv {

struct Hints {
    struct SwizzleStore {
        std::string components;
        std::uint32_t value;
    };

    /// Constants and functions to print as this text: enum constants, and what is external.
    std::map<std::uint32_t, std::string> spellings;
    /// The components of constants in half as the source has them, since their 16 bits would print with other digits.
    std::map<std::uint32_t, std::vector<float>> half_constants;
    /// Functions whose definitions are not printed.
    std::set<std::uint32_t> external_functions;
    /// SPIR-V cannot change a parameter, so it is copied to a variable. The languages can. By that variable.
    std::map<std::uint32_t, std::uint32_t> copied_parameters;
    /// SPIR-V cannot store to a swizzle. The module stores a vector's own value back, which is the key here.
    std::map<std::uint32_t, SwizzleStore> swizzle_stores;
};

} // namespace vfxgen::spirv
