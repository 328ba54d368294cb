// Fields whose values are chosen when a shader is compiled.
#pragma once

#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/pipeline/pipeline.hpp"

namespace vfxgen::pipeline {

// What Unity allows a shader, and its drawer for an enum.
inline constexpr std::size_t max_keywords = 32;
inline constexpr std::size_t max_keyword_values = 9;

/// Lists the keywords of the blocks, and those that each entry reads.
void add_keywords(const ir::Module& module, Pipeline& pipeline, ir::Diagnostics& diagnostics);

/// The keyword of the leaf that starts at this scalar of a block, or null.
const Keyword* find_keyword(const Pipeline& pipeline, std::uint32_t slot, std::uint32_t first_word);

Variant default_variant(const Pipeline& pipeline);

/// The variant with the default for each keyword that the entry does not read.
Variant as_seen_by(const Pipeline& pipeline, const Entry& entry, const Variant& variant);

/// Few variants, among which each two keywords take every pair of their `choices`. The first takes each one's first
/// choice, the second each one's second, and so on.
std::vector<Variant> cover_pairs(const std::vector<std::vector<ir::Word>>& choices);

} // namespace vfxgen::pipeline
