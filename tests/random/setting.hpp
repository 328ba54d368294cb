// How the environment steers the long runs.
#pragma once

#include <catch2/catch.hpp>

#include <cstdint>
#include <cstdlib>
#include <string>

namespace random_test {

inline std::uint64_t setting(const char* name, std::uint64_t fallback) {
    const char* text = std::getenv(name);
    if (text == nullptr) {
        return fallback;
    }
    INFO(name << " takes a whole number");
    REQUIRE_THAT(text, Catch::Matches("[0-9]{1,18}"));
    return std::stoull(text);
}

} // namespace random_test
