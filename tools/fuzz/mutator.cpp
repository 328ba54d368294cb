#include "targets.hpp"
#include "vfxgen/ir/json.hpp"

#include <nlohmann/json.hpp>

#include <cstring>
#include <random>

namespace vfxgen::fuzz {
namespace {

using ir::Json;

constexpr const char* awkward_values = R"([null, true, "", [], {}, [0], [{}], -2, -1, 0, 1, 2, 3, 4, 5, 6, 12, 252, 0.5,
    5120, 5121, 5122, 5123, 5124, 5125, 5126, 5130, 16000000, 2147483647, 2147483648, 4294967295, 4294967296,
    9223372036854775807, 18446744073709551615, 1e-300, 1e38, -1e300, "nan", "inf", "SCALAR", "VEC2", "VEC3", "VEC4",
    "MAT2", "MAT4", "a.bin", "a.png", "%", "data:image/png;base64,AA=="])";

/// Each value inside `value`, with its parent.
void collect(Json& value, std::vector<std::pair<Json*, Json::iterator>>& places) {
    if (value.is_structured()) {
        for (auto item = value.begin(); item != value.end(); ++item) {
            places.emplace_back(&value, item);
            collect(*item, places);
        }
    }
}

std::optional<std::string> mutate_text(const std::string& text, std::uint32_t seed) {
    static const Json awkward = Json::parse(awkward_values);
    Json root = Json::parse(text, nullptr, false);
    std::vector<std::pair<Json*, Json::iterator>> places;
    collect(root, places);
    if (places.empty()) {
        return std::nullopt;
    }
    std::mt19937 random(seed);
    const auto [parent, item] = places[random() % places.size()];
    switch (random() % 8) {
    case 0: parent->erase(item); break;
    case 1: *item = Json(*places[random() % places.size()].second); break;
    case 2:
    case 3: *item = random() % 8; break;
    default: *item = awkward[random() % awkward.size()];
    }
    return root.dump();
}

} // namespace

std::optional<std::string> mutate_json(const std::string& bytes, std::uint32_t seed) {
    constexpr std::size_t header_size = 20;
    if (!bytes.starts_with("glTF") || bytes.size() < header_size) {
        return mutate_text(bytes, seed);
    }
    std::uint32_t length = 0;
    std::memcpy(&length, &bytes[12], sizeof length);
    std::optional<std::string> text = mutate_text(bytes.substr(header_size, length), seed);
    if (!text) {
        return std::nullopt;
    }
    text->append(-text->size() % 4, ' ');
    std::string glb = std::string(bytes).replace(header_size, length, *text);
    const std::array lengths{static_cast<std::uint32_t>(glb.size()), static_cast<std::uint32_t>(text->size())};
    std::memcpy(&glb[8], lengths.data(), sizeof lengths);
    return glb;
}

} // namespace vfxgen::fuzz
