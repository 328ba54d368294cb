#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <string>

namespace vfxgen {

/// File name to content.
using FileSet = std::map<std::string, std::string>;

/// Reads a regular file or a pipe of at most `size_limit` bytes.
std::string read_bytes(const std::filesystem::path& path, std::size_t size_limit);

/// Reads text as `decode_text` does.
std::string read_text(const std::filesystem::path& path, std::size_t size_limit);

bool has_content(const std::filesystem::path& path, const std::string& content);

/// Writes every file or none. Files that already have their content keep their time stamp.
void write_files(const std::filesystem::path& directory, const FileSet& files);
void write_file(const std::filesystem::path& path, const std::string& content);

} // namespace vfxgen
