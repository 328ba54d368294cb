#pragma once

#include <string>
#include <string_view>

namespace vfxgen {

/// Turns UTF-8, UTF-16 or UTF-32 into UTF-8 with LF line ends and no byte-order mark.
/// Anything else is an error that names `path`.
std::string decode_text(std::string_view bytes, const std::string& path);

/// The text with a question mark for each byte that is not UTF-8, as in a file name from an old system.
std::string as_utf8(std::string_view bytes);

} // namespace vfxgen
