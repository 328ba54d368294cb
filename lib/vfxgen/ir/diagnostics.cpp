#include "vfxgen/ir/diagnostics.hpp"

#include "vfxgen/support/error.hpp"
#include "vfxgen/support/text.hpp"

#include <algorithm>

namespace vfxgen::ir {
namespace {

constexpr std::size_t shown_errors = 100;
constexpr std::size_t shown_columns = 160;

bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

std::string_view line_of(std::string_view text, std::uint32_t line) {
    for (std::uint32_t i = 1; i < line && !text.empty(); ++i) {
        text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    }
    return text.substr(0, text.find('\n'));
}

} // namespace

std::string describe(const Module& module, Location at) {
    const std::string& path = module.files.at(at.file).path;
    return at.line == 0 ? path : fmt::format("{}:{}:{}", path, at.line, at.column);
}

std::string render_diagnostic(const Module& module, Location at, std::string_view severity, std::string_view message) {
    std::string text = fmt::format("{}: {}: {}\n", describe(module, at), severity, message);
    if (at.line == 0) {
        return text;
    }
    const std::string_view line = line_of(*module.files[at.file].text, at.line);
    const std::size_t column = std::min<std::size_t>(at.column - 1, line.size());
    std::size_t begin = line.size() > shown_columns && column > shown_columns / 2 ? column - shown_columns / 2 : 0;
    std::size_t end = std::min(line.size(), begin + shown_columns);
    while (begin > 0 && continues_character(line[begin])) {
        --begin;
    }
    while (end < line.size() && continues_character(line[end])) {
        ++end;
    }
    std::string indent;
    for (const char c : line.substr(begin, column - begin)) {
        if (!continues_character(c)) {
            indent += c == '\t' ? '\t' : ' ';
        }
    }
    return text + fmt::format("{:5} | {}\n      | {}^\n", at.line, line.substr(begin, end - begin), indent);
}

void Diagnostics::error(Location at, const std::string& message, const std::vector<Note>& notes) {
    if (!seen_.emplace(at, message).second || seen_.size() > shown_errors) {
        return;
    }
    text_ += render_diagnostic(*module_, at, "error", message);
    for (const Note& note : notes) {
        text_ += render_diagnostic(*module_, note.at, "note", note.message);
    }
}

void Diagnostics::throw_if_errors() const {
    if (seen_.size() > shown_errors) {
        throw Error(ExitStatus::BadInput,
                    text_ + fmt::format("{} more errors are not shown", seen_.size() - shown_errors));
    }
    if (has_errors()) {
        throw Error(ExitStatus::BadInput, std::string(trim(text_)));
    }
}

} // namespace vfxgen::ir
