#include "vfxgen/targets/cross/tidy.hpp"

#include "vfxgen/targets/cross/cosmetic/tidy_function.hpp"
#include "vfxgen/targets/cross/words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <utility>

namespace vfxgen::targets {
namespace {

std::string shortened(std::string_view word) {
    float value = 0;
    if (!is_digit(word[0]) || word.find_first_of(".e") == std::string_view::npos || word.starts_with("0x")) {
        return std::string(word);
    }
    const std::from_chars_result read = std::from_chars(word.data(), word.data() + word.size(), value);
    return read.ec == std::errc() ? float_literal(value) + std::string(read.ptr, word.data() + word.size())
                                  : std::string(word);
}

std::string_view word_before(std::string_view text, std::size_t end) {
    std::size_t begin = end;
    while (begin > 0 && is_word_character(text[begin - 1])) {
        --begin;
    }
    return text.substr(begin, end - begin);
}

Chunk classify(const std::string& text) {
    const std::size_t brace = text.find("\n{");
    if (text.starts_with('#') || brace == std::string::npos) {
        return {text.starts_with('#') ? Chunk::Kind::Directive : Chunk::Kind::Other, "", text};
    }
    const std::string_view before = std::string_view(text).substr(0, brace);
    const std::string_view heading = before.substr(before.rfind('\n') + 1);
    if (heading.starts_with("struct ")) {
        return {Chunk::Kind::Struct, std::string(heading.substr(7)), text};
    }
    if (!text.ends_with("}\n") || heading.starts_with("cbuffer ")) {
        return {Chunk::Kind::Other, "", text};
    }
    return {Chunk::Kind::Function, std::string(word_before(heading, heading.find('('))), tidy_function(text)};
}

} // namespace

std::vector<Chunk> tidy(std::string_view text) {
    std::vector<Chunk> chunks;
    std::string pending;
    std::ptrdiff_t depth = 0;
    for (const std::string& line : split(map_words(text, shortened), '\n')) {
        if (pending.empty() && trim(line).empty()) {
            continue;
        }
        pending += (trim(line).empty() ? "" : line) + '\n';
        depth += std::ranges::count(line, '{') - std::ranges::count(line, '}');
        if (depth == 0 && (line.starts_with('#') || line.ends_with(';') || line.ends_with('}'))) {
            chunks.push_back(classify(std::exchange(pending, "")));
        }
    }
    return chunks;
}

std::string join_chunks(const std::vector<Chunk>& chunks) {
    const auto is_tall = [](const Chunk& chunk) { return chunk.text.find('\n') + 1 < chunk.text.size(); };
    std::string text;
    for (std::size_t i = 0; i < chunks.size(); ++i) {
        if (i > 0 && (is_tall(chunks[i - 1]) || is_tall(chunks[i]) || chunks[i - 1].kind != chunks[i].kind)) {
            text += '\n';
        }
        text += chunks[i].text;
    }
    return text;
}

std::string doc_comment(std::string_view text, std::string_view indent) {
    std::string comment;
    for (std::string line : text.empty() ? std::vector<std::string>{} : split(text, '\n')) {
        std::ranges::replace_if(line, [](char c) { return static_cast<unsigned char>(c) < 0x20U; }, ' ');
        // A backslash at the end, or its trigraph, would swallow the next line.
        while (line.ends_with('\\') || line.ends_with(' ') || line.ends_with("?\?/")) {
            line.pop_back();
        }
        comment += fmt::format("{}///{}{}\n", indent, line.empty() ? "" : " ", line);
    }
    return comment;
}

std::string replace_word(std::string_view text, std::string_view from, std::string_view to) {
    return map_words(text, [&](std::string_view word) { return word == from ? to : word; });
}

} // namespace vfxgen::targets
