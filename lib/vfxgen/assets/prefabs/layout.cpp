#include "vfxgen/assets/prefabs/layout.hpp"

#include "vfxgen/ir/json.hpp"
#include "vfxgen/support/text.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>

namespace vfxgen::prefabs {
namespace {

constexpr int format_version = 1;

bool has_custom_streams(const Layout& layout) {
    return (layout.kind == Layout::Kind::Trails ? layout.renderer->trails : layout.renderer->particles).is_custom;
}

std::optional<unsigned> instance_offset(const streams::Packing& packing, const streams::Placed& placed) {
    const streams::Attribute& attribute = packing.attributes[placed.pieces.front().attribute];
    return attribute.per_instance ? std::optional(attribute.offset) : std::nullopt;
}

std::optional<std::string> label_without_instancing(const Layout& layout, std::size_t index) {
    const bool fits = layout.without_instancing && index < layout.without_instancing->streams.size();
    return fits ? std::optional(layout.without_instancing->streams[index].label) : std::nullopt;
}

std::string heading(const Layout& layout) {
    const bool is_instanced = layout.packing.mode == streams::Mode::Instanced;
    if (layout.renderer == nullptr) {
        const bool is_mesh = layout.packing.mode == streams::Mode::Mesh;
        return fmt::format("{}: the shader reads{}\n", layout.file,
                           is_instanced ? " (GPU instancing)" : (is_mesh ? " (from an ordinary mesh)" : ""));
    }
    const Renderer& renderer = *layout.renderer;
    return fmt::format("{}:{}: {} ({}{}, {} streams{})\n", layout.file, renderer.line, printable(renderer.name),
                       layout.kind == Layout::Kind::Trails ? "trails" : name_of(renderer.mode),
                       is_instanced ? ", GPU instancing" : "", has_custom_streams(layout) ? "custom" : "default",
                       renderer.is_enabled ? "" : ", disabled");
}

std::string stream_table(const Layout& layout, std::string_view indent) {
    const streams::Packing& packing = layout.packing;
    std::size_t width = 0;
    for (const streams::Placed& placed : packing.streams) {
        width = std::max(width, placed.stream.name.size());
    }
    std::string text;
    for (std::size_t i = 0; i < packing.streams.size(); ++i) {
        const streams::Placed& placed = packing.streams[i];
        const std::optional<unsigned> offset = instance_offset(packing, placed);
        const std::string plain = label_without_instancing(layout, i).value_or(placed.label);
        const std::string row = fmt::format("{:{}}  {:16} {:9} {}", placed.stream.name, width, placed.label,
                                            offset ? fmt::format("byte {}", *offset) : "",
                                            plain != placed.label ? "without instancing: " + plain : "");
        text += fmt::format("{}{}\n", indent, trim(row));
    }
    if (packing.mode == streams::Mode::Instanced) {
        text += fmt::format("{}An instance has {} bytes, and starts with a 3x4 transform.\n", indent,
                            packing.instance_stride);
    }
    return text;
}

std::string remarks(const Layout& layout) {
    std::string text;
    const auto add = [&](std::string_view word, const std::vector<std::string>& lines) {
        for (const std::string& line : lines) {
            text += fmt::format("  {}: {}\n", word, line);
        }
    };
    add("note", layout.notes);
    if (layout.verdict) {
        text += layout.verdict->problems.empty() ? "  ok: it feeds the shader what it expects\n" : "";
        add("mismatch", layout.verdict->problems);
        add("fix", layout.verdict->changes);
    }
    return text;
}

ir::Json streams_json(const Layout& layout) {
    ir::Json list = ir::Json::array();
    for (const streams::Placed& placed : layout.packing.streams) {
        ir::Json stream{{"name", placed.stream.name}, {"label", placed.label}};
        if (const std::optional<unsigned> offset = instance_offset(layout.packing, placed)) {
            stream["offset"] = *offset;
        }
        if (const std::optional<std::string> label = label_without_instancing(layout, list.size())) {
            stream["label_without_instancing"] = *label;
        }
        list.push_back(std::move(stream));
    }
    return list;
}

/// A path need not be UTF-8, but JSON must be.
ir::Json utf8_json(const std::string& text) {
    return ir::Json::parse(ir::Json(text).dump(-1, ' ', false, ir::Json::error_handler_t::replace));
}

ir::Json layout_json(const Layout& layout) {
    constexpr std::array kinds{"list", "effect", "renderer", "trails"};
    ir::Json json{{"version", format_version}, {"kind", kinds[static_cast<std::size_t>(layout.kind)]}};
    if (layout.kind != Layout::Kind::List) {
        json["file"] = utf8_json(layout.file);
    }
    if (const Renderer* renderer = layout.renderer) {
        json.update({{"line", renderer->line},
                     {"name", utf8_json(renderer->name)},
                     {"render_mode", name_of(renderer->mode)},
                     {"enabled", renderer->is_enabled},
                     {"custom", has_custom_streams(layout)}});
    }
    json["instanced"] = layout.packing.mode == streams::Mode::Instanced;
    if (layout.packing.mode == streams::Mode::Instanced) {
        json["instance_stride"] = layout.packing.instance_stride;
    }
    json["streams"] = streams_json(layout);
    if (layout.verdict) {
        json["matches"] = layout.verdict->problems.empty();
        json["problems"] = layout.verdict->problems;
        json["changes"] = layout.verdict->changes;
    }
    if (!layout.notes.empty()) {
        json["notes"] = layout.notes;
    }
    return json;
}

} // namespace

std::string layouts_text(const std::vector<Layout>& layouts) {
    std::vector<std::string> blocks;
    for (const Layout& layout : layouts) {
        blocks.push_back(layout.kind == Layout::Kind::List
                             ? stream_table(layout, "")
                             : heading(layout) + stream_table(layout, "  ") + remarks(layout));
    }
    return join(blocks, "\n");
}

std::string layouts_json(const std::vector<Layout>& layouts) {
    ir::Json array = ir::Json::array();
    for (const Layout& layout : layouts) {
        array.push_back(layout_json(layout));
    }
    return ir::pretty(array);
}

std::string printable(std::string name) {
    std::ranges::replace_if(name, [](char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
    return name;
}

} // namespace vfxgen::prefabs
