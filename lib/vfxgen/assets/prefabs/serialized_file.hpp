// Unity's text serialisation: a YAML document for each object.
// Scenes reach hundreds of megabytes, so objects and fields are found by their lines, and only the values that are
// asked for go through a YAML parser.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vfxgen::prefabs {

inline constexpr std::size_t max_file_bytes = std::size_t{512} << 20U;

/// The file as UTF-8. Binary serialisation is an error that says how to switch to text.
std::string read_serialized_text(const std::string& path);

struct Field {
    std::string_view key;
    std::string_view value; ///< All that follows the colon, with the lines below that belong to it.
    std::size_t line;

    /// The value as text, without quotes and escapes. Nothing if it is not a YAML scalar.
    std::optional<std::string> scalar() const;
    /// The number after each `fileID:`.
    std::vector<std::int64_t> file_ids() const;
};

struct Object {
    std::int64_t class_id;
    std::int64_t file_id;
    bool is_stripped; ///< It only stands for an object of another prefab, and has none of its data.
    std::size_t line;
    std::string_view body; ///< From the end of the header line.
};

/// The objects refer to `text`. Errors name `path`.
std::vector<Object> split_objects(std::string_view text, const std::string& path);
std::vector<Field> split_fields(const Object& object, const std::string& path);

/// The whole of `text` as a decimal number.
std::optional<std::int64_t> parse_integer(std::string_view text);

std::string place_in(const std::string& path, std::size_t line);

} // namespace vfxgen::prefabs
