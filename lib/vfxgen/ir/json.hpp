// Values as JSON: a vector is an array, a matrix an array of rows, a struct an object.
#pragma once

#include "vfxgen/ir/signature.hpp"

#include <nlohmann/json_fwd.hpp>

#include <span>

namespace vfxgen::ir {

using Json = nlohmann::ordered_json;

/// The float nearest to `number`, with no more digits than it needs.
Json float_json(double number);

/// The value whose scalars start `words`. Infinities and NaNs become "inf", "-inf" and "nan".
Json to_json(const Module& module, Type type, std::span<const Word> words);

/// Appends the scalars of `value`. A field that is left out takes its default.
/// Throws an Error that begins with `place` and names the part that is wrong.
void from_json(const Module& module, const Entity& entity, Type type, const Json& value, const std::string& place,
               std::vector<Word>& words);

/// Parses JSON text. Errors give the line and column in `path`.
Json parse_json(const std::string& text, const std::string& path);

/// One line, with a space after each comma and colon.
std::string compact(const Json& value);

/// Indented, with arrays of numbers and small objects on one line. Ends in a line break.
std::string pretty(const Json& value);

} // namespace vfxgen::ir
