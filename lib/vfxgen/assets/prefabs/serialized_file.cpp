#include "vfxgen/assets/prefabs/serialized_file.hpp"

#include "vfxgen/support/encoding.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/files.hpp"
#include "vfxgen/support/text.hpp"

#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <charconv>

namespace vfxgen::prefabs {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t max_scalar_bytes = 65536;

/// The third word of a binary file is the format's version: a small big-endian number.
bool is_binary_serialization(std::string_view bytes) {
    return bytes.size() > 12 && bytes.substr(8, 3) == "\0\0\0"sv && bytes[11] > 0 && bytes[11] < ' ';
}

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

/// Makes `text` reach to the end of `line`, which comes later in the same string.
void extend(std::string_view& text, std::string_view line) {
    const char* start = text.data();
    text = {start, static_cast<std::size_t>(line.data() - start) + line.size()};
}

/// Reads `--- !u!199 &12345 stripped`.
std::optional<Object> parse_header(std::string_view line, std::size_t number) {
    std::vector<std::string> words = split(trim(line), ' ');
    std::erase(words, "");
    if (words.size() < 3 || !words[1].starts_with("!u!") || !words[2].starts_with('&')) {
        return std::nullopt;
    }
    const std::optional<std::int64_t> class_id = parse_integer(words[1].substr(3));
    const std::optional<std::int64_t> file_id = parse_integer(words[2].substr(1));
    if (!class_id || !file_id) {
        return std::nullopt;
    }
    return Object{*class_id, *file_id, words.back() == "stripped", number, line.substr(line.size())};
}

/// yaml-cpp turns the escapes \_ and \N into bytes that are not UTF-8.
std::string with_numbered_escapes(std::string_view quoted) {
    std::string text;
    for (std::size_t i = 0; i < quoted.size(); ++i) {
        const std::string_view piece = quoted.substr(i, quoted[i] == '\\' ? 2 : 1);
        text += piece == "\\_" ? "\\u00A0"sv : piece == "\\N" ? "\\u0085"sv : piece;
        i += piece.size() - 1;
    }
    return text;
}

} // namespace

std::string read_serialized_text(const std::string& path) {
    const std::string bytes = read_bytes(path, max_file_bytes);
    if (bytes.empty()) {
        fail_at(path, "this file is empty");
    }
    if (is_binary_serialization(bytes)) {
        fail_at(path, "this Unity file is binary, and only text can be read; in Unity set Edit > Project Settings > "
                      "Editor > Asset Serialization > Mode to Force Text, and save it again");
    }
    if (bytes.starts_with("version https://git-lfs")) {
        fail_at(path, "this is a Git LFS pointer, not the file itself; run `git lfs pull`");
    }
    return decode_text(bytes, path);
}

std::optional<std::string> Field::scalar() const {
    const std::string_view text = trim(value);
    if (std::ranges::all_of(text, is_word_character)) {
        return std::string(text); // Also `null`, which to Unity is a name like any other.
    }
    if (text.size() > max_scalar_bytes) {
        return std::nullopt;
    }
    try {
        const std::string source = text.starts_with('"') ? with_numbered_escapes(text) : std::string(text);
        const YAML::Node node = YAML::Load("key: " + source)["key"];
        return node.IsScalar() ? std::optional(node.Scalar()) : std::nullopt;
    } catch (const YAML::Exception&) {
        return std::nullopt;
    }
}

std::vector<std::int64_t> Field::file_ids() const {
    constexpr std::string_view marker = "fileID:";
    std::vector<std::int64_t> ids;
    for (std::size_t at = value.find(marker); at != std::string_view::npos; at = value.find(marker, at)) {
        const std::size_t start = at + marker.size();
        at = value.find_first_of(",}\n", start);
        if (const std::optional<std::int64_t> id = parse_integer(trim(value.substr(start, at - start)))) {
            ids.push_back(*id);
        }
    }
    return ids;
}

std::vector<Object> split_objects(std::string_view text, const std::string& path) {
    std::vector<Object> objects;
    for (std::size_t number = 1; !text.empty(); ++number) {
        const std::string_view line = take_line(text);
        if (line.starts_with("<<<<<<<")) {
            fail_at(place_in(path, number), "this is an unresolved merge conflict");
        }
        const std::optional<Object> header = line.starts_with("---") ? parse_header(line, number) : std::nullopt;
        if (header) {
            objects.push_back(*header);
        } else if (line.starts_with("---") && !objects.empty()) {
            fail_at(place_in(path, number), "this line should start an object, as `--- !u!199 &123` does");
        } else if (!objects.empty()) {
            extend(objects.back().body, line);
        } else if (!trim(line).empty() && !line.starts_with('%') && !line.starts_with('#')) {
            break;
        }
    }
    if (objects.empty()) {
        fail_at(path, "this is not a Unity prefab or scene, whose objects start with `--- !u!`, nor an effect, whose "
                      "name ends in .hpp");
    }
    return objects;
}

std::vector<Field> split_fields(const Object& object, const std::string& path) {
    std::vector<Field> fields;
    std::size_t field_indent = 0;
    std::string_view text = object.body;
    for (std::size_t number = object.line; !text.empty(); ++number) {
        const std::string_view line = take_line(text);
        const std::size_t indent = line.find_first_not_of(" \t");
        if (indent == std::string_view::npos || line[indent] == '#' || (indent == 0 && fields.empty())) {
            continue;
        }
        field_indent = fields.empty() ? indent : field_indent;
        const std::size_t colon = line.find(':');
        // The closing quote of text that ends in a line break stands at the margin.
        if (!fields.empty() && (indent > field_indent || line[indent] == '-' || line[indent] == '\'')) {
            extend(fields.back().value, line);
        } else if (indent == field_indent && colon != std::string_view::npos) {
            fields.push_back({trim(line.substr(0, colon)), line.substr(colon + 1), number});
        } else {
            fail_at(place_in(path, number), "this line is not a field of its object; the file is damaged or cut short");
        }
    }
    return fields;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
    std::int64_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

std::string place_in(const std::string& path, std::size_t line) { return fmt::format("{}:{}", path, line); }

} // namespace vfxgen::prefabs
