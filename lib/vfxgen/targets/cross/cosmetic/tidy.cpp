#include "vfxgen/targets/cross/cosmetic/tidy.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/support/words.hpp"
#include "vfxgen/targets/cross/cosmetic/parentheses.hpp"

#include <charconv>
#include <fmt/core.h>
#include <map>

namespace vfxgen::cosmetic {
namespace {

using Lines = std::vector<std::string>;

/// `0.1` for `0.100000001490116119384765625`.
std::string shortened(std::string_view word) {
    float value = 0;
    if (!is_digit(word[0]) || word.find_first_of(".e") == std::string_view::npos || word.starts_with("0x")) {
        return std::string(word);
    }
    const std::from_chars_result read = std::from_chars(word.data(), word.data() + word.size(), value);
    return read.ec == std::errc() ? float_literal(value) + std::string(read.ptr, word.data() + word.size())
                                  : std::string(word);
}

std::map<std::string, int, std::less<>> count_words(std::string_view text) {
    std::map<std::string, int, std::less<>> counts;
    map_words(text, [&](std::string_view word) {
        ++counts[std::string(word)];
        return "";
    });
    return counts;
}

/// Turns `T name; name = value;` into `T name = value;`, which is how MSL arrays come.
bool join_declaration(std::string& previous, const std::string& line) {
    const std::size_t equals = line.find(" = ");
    const std::string name(trim(std::string_view(line).substr(0, equals)));
    const bool fits = equals != std::string::npos && trim(previous).starts_with("spvUnsafeArray<") &&
                      previous.ends_with("> " + name + ";") && count_words(line)[name] == 1;
    if (fits) {
        previous.replace(previous.size() - 1, 1, line.substr(equals));
    }
    return fits;
}

/// Turns `T name_value = value; T name = name_value;` into `T name = value;`. The writer names such temporaries.
bool fold_temporary(std::string& previous, const std::string& line, std::map<std::string, int, std::less<>>& uses) {
    const std::size_t equals = line.find(" = ");
    if (equals == std::string::npos || !line.ends_with(';')) {
        return false;
    }
    const std::string copied = line.substr(equals + 3, line.size() - equals - 4);
    const std::string type = line.substr(0, line.rfind(' ', equals - 1) + 1);
    const std::string declared = type + copied + " = ";
    const bool fits = copied.find("_value") != std::string::npos && uses[copied] == 2 && !trim(type).empty() &&
                      previous.starts_with(declared);
    if (fits) {
        previous = line.substr(0, equals + 3) + previous.substr(declared.size());
    }
    return fits;
}

/// Drops each line that `merge` takes into the one before it.
template <class Merge> Lines merged(Lines lines, const Merge& merge) {
    Lines result;
    for (std::string& line : lines) {
        if (result.empty() || !merge(result.back(), line)) {
            result.push_back(std::move(line));
        }
    }
    return result;
}

/// Removes a `continue` that is the last statement of its loop.
Lines drop_last_continues(Lines lines) {
    Lines result;
    std::vector<bool> is_loop;
    for (std::string& line : lines) {
        if (trim(line) == "{") {
            is_loop.push_back(trim(result.back()).starts_with("for (") || trim(result.back()).starts_with("while ("));
        } else if (trim(line).starts_with('}') && !is_loop.empty()) {
            if (is_loop.back() && trim(result.back()) == "continue;") {
                result.pop_back();
            }
            is_loop.pop_back();
        }
        result.push_back(std::move(line));
    }
    return result;
}

/// Writes `case Mode_Add:` for `case 1:`, unless the function's switches have different words for the number.
void spell_labels(Lines& lines, const ir::Module& module, const ir::Function& function) {
    std::map<std::string, std::string, std::less<>> spellings;
    ir::walk_stmts(function.body, [&](const ir::Stmt& stmt) {
        for (const std::vector<ir::Word>& labels : stmt.labels) {
            for (const ir::Word bits : labels) {
                const ir::Expr label = module.label(stmt, bits);
                const std::string plain = fmt::format("case {:.0f}:", ir::to_number(label.type.scalar, bits));
                const std::string* name = module.enumerator_name(label);
                const std::string named = name != nullptr ? "case " + *name + ":" : "";
                for (const std::string& printed : {plain, replace_all(plain, ":", "u:")}) {
                    std::string& spelling = spellings.try_emplace(printed, named).first->second;
                    spelling = spelling == named ? named : "";
                }
            }
        }
    });
    for (std::string& line : lines) {
        if (const auto found = spellings.find(trim(line)); found != spellings.end() && !found->second.empty()) {
            line = replace_all(std::move(line), found->first, found->second);
        }
    }
}

std::string tidy_function(const std::string& text, const ir::Module& module, const ir::Function* function) {
    auto uses = count_words(text);
    // `static` is what keeps two Metal libraries from clashing; the compiler inlines anyway.
    Lines lines = split(replace_all(text, "static inline __attribute__((always_inline))\n", "static inline "), '\n');
    lines = merged(merged(std::move(lines), join_declaration), [&](std::string& previous, const std::string& line) {
        return fold_temporary(previous, line, uses);
    });
    std::ranges::transform(lines, lines.begin(), drop_needless_parentheses);
    if (function != nullptr) {
        spell_labels(lines, module, *function);
    }
    return join(drop_last_continues(std::move(lines)), "\n") + "\n";
}

} // namespace

void tidy(cross::Chunks& chunks, const ir::Module& module) {
    std::map<std::string_view, const ir::Function*> functions;
    for (const ir::Function& function : module.functions) {
        functions[function.name] = &function;
    }
    for (cross::Chunk& chunk : chunks) {
        chunk.text = map_words(chunk.text, shortened);
        if (chunk.kind == cross::Chunk::Kind::Function) {
            chunk.text = tidy_function(chunk.text, module, functions[chunk.name]);
        }
    }
}

} // namespace vfxgen::cosmetic
