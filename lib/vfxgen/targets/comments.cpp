#include "vfxgen/targets/comments.hpp"

#include "vfxgen/support/text.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace vfxgen::targets {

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

} // namespace vfxgen::targets
