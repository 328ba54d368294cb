#include "vfxgen/run/readers/definitions.hpp"

#include "vfxgen/support/text.hpp"

#include <utility>

namespace vfxgen::readers {

Definitions find_definitions(const std::string& text) {
    Definitions found;
    std::string open;
    for (const std::string& line : split(text, '\n')) {
        if (open.empty() && (line.empty() || line.starts_with('#') || line.starts_with("//"))) {
            continue;
        }
        open += line + '\n';
        if (line.starts_with(' ') || !(line.ends_with(';') || line.ends_with('}'))) {
            continue;
        }
        const std::string whole = std::exchange(open, "");
        const std::string head = whole.substr(0, whole.find_first_of("(\n"));
        const std::string name = head.substr(head.rfind(' ') + 1);
        if (head.starts_with("struct ")) {
            found.types += whole;
        } else if (head.starts_with("const") || head.starts_with("static const ") || name.starts_with("spv") ||
                   name.starts_with("vfx_bit")) {
            found.support += whole;
        } else if (line.ends_with('}')) {
            found.functions[name] += whole;
        }
    }
    return found;
}

} // namespace vfxgen::readers
