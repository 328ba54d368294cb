// The files that hold one whole shader each.
#pragma once

#include "vfxgen/pipeline/entry.hpp"
#include "vfxgen/targets/cross/language.hpp"
#include "vfxgen/targets/cross/tidy.hpp"
#include "vfxgen/targets/unit.hpp"

namespace vfxgen::targets {

constexpr pipeline::Api api_of(Language language) { return {language == Language::Hlsl, is_opengl(language)}; }

/// Whether the language has the entry's kind of shader. Without geometry shaders, the pulled form stands in for the
/// vertex and geometry stages.
bool has_form(const pipeline::Pipeline& pipeline, const pipeline::Entry& entry, Language language);

/// Why the language cannot express an entry whose form it has, if it cannot.
std::optional<std::string> find_obstacle(const pipeline::Pipeline& pipeline, const pipeline::Entry& entry,
                                         Language language);

/// Metal's entry points share a library, so each has its own name. The others are `main`.
std::string entry_point_name(const Unit& unit, const pipeline::Entry& entry, Language language);

std::vector<Chunk> entry_chunks(const Unit& unit, const pipeline::Entry& entry, Language language);
std::string entry_file(const Unit& unit, const pipeline::Entry& entry, Language language);

/// The bytes of the optimised SPIR-V.
std::string spirv_file(const Unit& unit, const pipeline::Entry& entry);

} // namespace vfxgen::targets
