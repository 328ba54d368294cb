#pragma once

#include <algorithm>
#include <span>
#include <stdexcept>
#include <string_view>

namespace vfxgen {

/// A header or template that is compiled into the binary, so that a copy of it works anywhere.
struct EmbeddedFile {
    std::string_view path;
    std::string_view text;
};

std::span<const EmbeddedFile> embedded_files();

inline std::string_view embedded_text(std::string_view path) {
    const std::span<const EmbeddedFile> files = embedded_files();
    const auto found = std::ranges::find(files, path, &EmbeddedFile::path);
    return found != files.end() ? found->text : throw std::logic_error("a file is missing from the binary");
}

} // namespace vfxgen
