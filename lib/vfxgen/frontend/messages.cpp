#include "vfxgen/frontend/messages.hpp"

#include "vfxgen/frontend/file_system.hpp"
#include "vfxgen/support/text.hpp"

namespace vfxgen::frontend {
namespace {

std::string advice_for(const std::string& line) {
    const auto has = [&](std::string_view text) { return line.find(text) != std::string::npos; };
    if (!has(" error: ")) {
        return "";
    }
    if (has("' file not found")) {
        return "; add its folder with -I, or include it inside #ifndef __VFXGEN__";
    }
    if (has("invalid operands") && (has("vector<") || has("swizzle<"))) {
        return has("matrix<") ? "; multiply a matrix and a vector with mul"
                              : "; vectors need the same width, and bit operators integers";
    }
    if (has("vector<bool") && has("to 'bool'")) {
        return "; use select, any or all";
    }
    return has("no viable conversion") && has("vector<")
               ? "; drop components with a swizzle, or convert with a constructor"
               : "";
}

} // namespace

std::string reword_messages(const std::string& text) {
    std::string kept;
    bool is_hidden = false;
    for (const std::string& line : vfxgen::split(text, '\n')) {
        // Quoted source is indented, and belongs to the message above it.
        if (!line.starts_with(' ')) {
            const bool in_library = line.find(library_root) <= std::string_view("In file included from ").size();
            is_hidden = (in_library && line.find(" error: ") == std::string::npos) ||
                        line.find("note: (skipping ") != std::string::npos;
        }
        kept += is_hidden ? "" : line + (line.starts_with(' ') ? "" : advice_for(line)) + '\n';
    }
    kept = replace_all(std::move(kept), "note: use -fbracket-depth=N to increase maximum nesting level",
                       "note: split the expression");
    return std::string(
        trim(replace_all(replace_all(std::move(kept), std::string(library_root) + "include/", ""), library_root, "")));
}

} // namespace vfxgen::frontend
