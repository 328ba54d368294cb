#include "vfxgen/emit/tidy.hpp"

#include "vfxgen/emit/parentheses.hpp"
#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <utility>

namespace vfxgen::emit {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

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

std::string shortened(std::string_view word) {
    float value = 0;
    if (!is_digit(word[0]) || word.find_first_of(".e") == std::string_view::npos || word.starts_with("0x")) {
        return std::string(word);
    }
    const std::from_chars_result read = std::from_chars(word.data(), word.data() + word.size(), value);
    return read.ec == std::errc() ? float_literal(value) + std::string(read.ptr, word.data() + word.size())
                                  : std::string(word);
}

bool is_numbered(std::string_view word) {
    return word.size() > 1 && word[0] == '_' && std::ranges::all_of(word.substr(1), is_digit);
}

/// Turns `T _1 = value; T name = _1;` into `T name = value;`.
std::string fold_temporaries(const std::string& text) {
    std::map<std::string, int, std::less<>> uses;
    map_words(text, [&](std::string_view word) {
        if (is_numbered(word)) {
            ++uses[std::string(word)];
        }
        return "";
    });
    std::vector<std::string> lines;
    for (std::string& line : split(text, '\n')) {
        const std::size_t equals = line.find(" = _");
        const std::string copied =
            equals != std::string::npos && line.ends_with(';') ? line.substr(equals + 3, line.size() - equals - 4) : "";
        const std::size_t space = copied.empty() ? 0 : line.rfind(' ', equals - 1);
        const std::string declared = line.substr(0, space + 1) + copied + " = ";
        if (is_numbered(copied) && uses[copied] == 2 && !trim(line.substr(0, space)).empty() &&
            lines.back().starts_with(declared)) {
            lines.back() = line.substr(0, equals + 3) + lines.back().substr(declared.size());
        } else {
            lines.push_back(std::move(line));
        }
    }
    std::ranges::transform(lines, lines.begin(), drop_needless_parentheses);
    return join(lines, "\n") + "\n";
}

/// How often the word stands alone in the text, and how often after a dot.
std::pair<int, int> count_uses(std::string_view text, std::string_view name) {
    std::pair<int, int> uses;
    map_words(text, [&](std::string_view word) {
        if (word == name) {
            ++(word.data() != text.data() && word.data()[-1] == '.' ? uses.second : uses.first);
        }
        return "";
    });
    return uses;
}

/// SPIR-V cannot change a parameter, so the writer copies it. These languages can.
std::string drop_parameter_copies(std::string text) {
    const std::size_t body = text.find("\n{\n") + 3;
    for (std::size_t at = text.find("_copy = ", body); at != std::string::npos; at = text.find("_copy = ", at + 1)) {
        const std::size_t start = text.rfind('\n', at) + 1;
        const std::string line = text.substr(start, text.find('\n', at) + 1 - start);
        const std::string declared = text.substr(start + 4, at - start - 4);
        const std::string name = declared.substr(declared.rfind(' ') + 1);
        const bool is_plain_parameter = text.find("(" + declared) < body || text.find(", " + declared) < body;
        if (is_plain_parameter && name != declared && line == fmt::format("    {}_copy = {};\n", declared, name) &&
            count_uses(text, name).first == 2 && count_uses(text, name + "_copy").second == 0 &&
            count_uses(text.substr(0, body), name).first == 1 && text.find("out " + declared) > body) {
            text = replace_word(text.erase(start, line.size()), name + "_copy", name);
            at = body - 1;
        }
    }
    return text;
}

/// Removes a `continue` that is the last statement of its loop.
std::string drop_last_continues(const std::string& text) {
    std::vector<std::string> lines;
    std::vector<bool> is_loop;
    for (std::string& line : split(text, '\n')) {
        if (trim(line) == "{") {
            is_loop.push_back(trim(lines.back()).starts_with("for (") || trim(lines.back()).starts_with("while ("));
        } else if (trim(line).starts_with('}') && !is_loop.empty()) {
            if (is_loop.back() && trim(lines.back()) == "continue;") {
                lines.pop_back();
            }
            is_loop.pop_back();
        }
        lines.push_back(std::move(line));
    }
    return join(lines, "\n") + "\n";
}

std::string name_temporaries(const std::string& text) {
    std::string stem = "tmp";
    while (text.find(stem) != std::string::npos) {
        stem += 'p';
    }
    std::map<std::string_view, std::size_t> numbers;
    return map_words(text, [&](std::string_view word) {
        return is_numbered(word) ? fmt::format("{}{}", stem, numbers.emplace(word, numbers.size()).first->second)
                                 : std::string(word);
    });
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
    return {Chunk::Kind::Function, std::string(word_before(heading, heading.find('('))),
            name_temporaries(drop_last_continues(drop_parameter_copies(fold_temporaries(text))))};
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

} // namespace vfxgen::emit
