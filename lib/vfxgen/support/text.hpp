#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace vfxgen {

/// The shortest literal that reads back as the same float. It has a point or an exponent, and no suffix.
std::string float_literal(float value);

std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
/// `a, b and c`, with that conjunction.
std::string in_words(std::vector<std::string> parts, std::string_view conjunction);
std::string_view trim(std::string_view text);
std::string replace_all(std::string text, std::string_view from, std::string_view to);
std::string to_upper(std::string text);
std::string to_lower(std::string text);
bool is_word_character(char c);
/// The fewest letters to add, drop or change, whatever their case.
std::size_t edit_distance(std::string_view a, std::string_view b);

/// The word as a POSIX shell reads it back.
std::string shell_quote(const std::string& word);

/// Text that is safe between tags and inside quoted attributes of XML and HTML.
std::string escape_markup(std::string_view text);

/// FNV-1a, the same on every machine.
std::uint32_t stable_hash(std::string_view text);

} // namespace vfxgen
