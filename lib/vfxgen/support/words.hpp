#pragma once

#include "vfxgen/support/text.hpp"

namespace vfxgen {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Rebuilds the text with `change` applied to each identifier and number.
template <class Change> std::string map_words(std::string_view text, const Change& change) {
    std::string result;
    result.reserve(text.size());
    for (std::size_t at = 0; at < text.size();) {
        const bool is_number = is_digit(text[at]);
        std::size_t end = at;
        while (
            end < text.size() &&
            (is_word_character(text[end]) ||
             (is_number && (text[end] == '.' || ((text[end] == '-' || text[end] == '+') && text[end - 1] == 'e'))))) {
            ++end;
        }
        if (end == at) {
            result += text[at++];
        } else {
            result += change(text.substr(at, end - at));
            at = end;
        }
    }
    return result;
}

} // namespace vfxgen
