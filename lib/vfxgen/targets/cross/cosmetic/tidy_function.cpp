#include "vfxgen/targets/cross/cosmetic/tidy_function.hpp"

#include "vfxgen/targets/cross/cosmetic/parentheses.hpp"
#include "vfxgen/targets/cross/tidy.hpp"
#include "vfxgen/targets/cross/words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace vfxgen::targets {
namespace {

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

/// Turns `T name; name = value;` into `T name = value;`, which is how MSL arrays come.
std::string join_declarations(const std::string& text) {
    std::vector<std::string> lines;
    for (std::string& line : split(text, '\n')) {
        const std::size_t equals = line.find(" = ");
        const std::string name(trim(std::string_view(line).substr(0, equals)));
        if (equals != std::string::npos && !lines.empty() && trim(lines.back()).starts_with("spvUnsafeArray<") &&
            lines.back().ends_with("> " + name + ";") && count_uses(line, name).first == 1) {
            lines.back().replace(lines.back().size() - 1, 1, line.substr(equals));
        } else {
            lines.push_back(std::move(line));
        }
    }
    return join(lines, "\n") + "\n";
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

} // namespace

std::string tidy_function(const std::string& text) {
    return name_temporaries(drop_last_continues(drop_parameter_copies(fold_temporaries(join_declarations(text)))));
}

} // namespace vfxgen::targets
