// The note in a baked file that says how it was encoded.
#pragma once

#include "vfxgen/mesh/document.hpp"
#include "vfxgen/mesh/mesh.hpp"

namespace vfxgen::mesh {

void write_record(const Encoding& encoding, Json& gltf);
/// A record from a later release is an Error.
std::optional<Encoding> read_record(const Document& document);

} // namespace vfxgen::mesh
