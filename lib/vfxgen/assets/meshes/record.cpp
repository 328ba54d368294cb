#include "vfxgen/assets/meshes/record.hpp"

namespace vfxgen::meshes {
namespace {

constexpr const char* record_key = "vfxgen_bake";
constexpr unsigned last_channel = 7;

[[noreturn]] void refuse_record(const Document& document) {
    fail_at(document.path, "extras.{} is damaged; bake the file again", record_key);
}

} // namespace

void write_record(const Encoding& encoding, Json& gltf) {
    // Extras may be any value, and the user's must survive.
    Json& asset = gltf["asset"];
    Json& extras = asset.contains("extras") && !asset["extras"].is_object() ? gltf["extras"] : asset["extras"];
    extras[record_key] = {{"version", Encoding::version},
                          {"rotation", {encoding.channels[0], encoding.channels[1]}},
                          {"skinned_rotation", {encoding.channels[2], encoding.channels[3]}},
                          {"unity", encoding.for_unity}};
}

std::optional<Encoding> read_record(const Document& document) {
    for (const Json* owner : {&document.json["asset"], &document.json}) {
        if (!owner->contains("extras") || !(*owner)["extras"].contains(record_key)) {
            continue;
        }
        try {
            const Json& record = (*owner)["extras"][record_key];
            if (record.at("version") != Encoding::version) {
                fail_at(document.path,
                        "this was baked with version {} of the encoding, and this vfxgen knows {}; update vfxgen, or "
                        "bake it again",
                        record["version"].dump(), Encoding::version);
            }
            const auto channel = [&](const char* key, std::size_t which) {
                const Json& number = record.at(key).at(which);
                if (!number.is_number_unsigned() || number.get<std::uint64_t>() > last_channel) {
                    refuse_record(document);
                }
                return number.get<unsigned>();
            };
            return Encoding{{channel("rotation", 0), channel("rotation", 1), channel("skinned_rotation", 0),
                             channel("skinned_rotation", 1)},
                            record.at("unity")};
        } catch (const Json::exception&) {
            refuse_record(document);
        }
    }
    return std::nullopt;
}

} // namespace vfxgen::meshes
