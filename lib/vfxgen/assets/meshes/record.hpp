// The note in a baked file that says how it was encoded.
#pragma once

#include "vfxgen/assets/meshes/document.hpp"
#include "vfxgen/assets/meshes/mesh.hpp"

namespace vfxgen::meshes {

void write_record(const Encoding& encoding, Json& gltf);
/// A record from a later release is an Error.
std::optional<Encoding> read_record(const Document& document);

} // namespace vfxgen::meshes
