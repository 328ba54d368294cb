#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace vfxgen::frontend {

enum class Dialect { Vfx, Metal };

/// One translation unit, and how to compile it.
struct Source {
    std::string path;
    std::string text;
    std::vector<std::string> include_directories{};
    std::vector<std::string> defines{};
    Dialect dialect = Dialect::Vfx;
};

// The limits that docs/language.md states.
inline constexpr std::size_t max_source_bytes = std::size_t{4} << 20U;
inline constexpr std::size_t max_generated_bytes = std::size_t{64} << 20U;
inline constexpr std::size_t max_tokens = 2'000'000;
/// Processor time for a source, and as much again for each 256 KB of it.
inline constexpr double max_compile_seconds = 8;
inline constexpr std::size_t max_tokens_per_expression = 20'000;
inline constexpr std::size_t max_expression_depth = 4000;
inline constexpr std::size_t max_statement_depth = 100;
inline constexpr std::size_t max_call_depth = 1000;
inline constexpr std::size_t max_function_size = 200'000;
inline constexpr std::size_t max_value_words = 16'384;

} // namespace vfxgen::frontend
