#include "vfxgen/targets/cpp/host_code.hpp"

#include "vfxgen/passes/names.hpp"
#include "vfxgen/pipeline/registers.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/cpp/frame_code.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace vfxgen::cpp {
namespace {

struct HostField {
    std::string type;
    std::string name;
    std::uint32_t offset;
    std::uint32_t size;
};

std::string host_struct(const std::string& name, const std::vector<HostField>& fields, std::uint32_t size) {
    std::string text = fmt::format("struct {} {{\n", name);
    std::string checks = fmt::format("static_assert(sizeof({}) == {});\n", name, size);
    std::uint32_t end = 0;
    const auto pad_to = [&](std::uint32_t offset) {
        text += offset > end ? fmt::format("    unsigned vfx_padding{}[{}];\n", end, (offset - end) / 4) : "";
    };
    for (const HostField& field : fields) {
        pad_to(field.offset);
        text += fmt::format("    {} {};\n", field.type, field.name);
        checks += fmt::format("static_assert(offsetof({}, {}) == {});\n", name, field.name, field.offset);
        end = field.offset + field.size;
    }
    pad_to(size);
    return text + "};\n" + checks;
}

/// The names that `host` uses itself, which the effect's structs must leave alone.
passes::NameScope own_host_names(const pipeline::Pipeline& pipeline) {
    passes::NameScope names(passes::NameScope::Kind::Fields);
    for (const char* name :
         {"Slot", "attributes", "pack", "pack_instance", "pack_vertex", "stored", "unpack", "value"}) {
        names.reserve(name);
    }
    if (!pipeline.keywords.empty()) {
        names.reserve("Keyword");
    }
    if (pipeline.has_teamwork()) {
        for (const char* name : {"barriers", "buffers", "draw", "pass_slot", "passes"}) {
            names.reserve(name);
        }
    }
    if (pipeline.streams && pipeline.streams->packing.vertex_stride > 0) {
        names.reserve("Vertex");
    }
    if (pipeline.streams && pipeline.streams->packing.instance_stride > 0) {
        names.reserve("Instance");
    }
    return names;
}

class HostPrinter {
public:
    HostPrinter(const targets::Unit& unit, CppCode& code)
        : unit_(unit), code_(code), names_(own_host_names(unit.pipeline)) {}

    std::string layout(const pipeline::Layout& layout) {
        const std::string name = names_.claim(layout.name);
        std::vector<HostField> fields;
        for (const pipeline::Member& member : layout.members) {
            std::string type = code_.type(member.stored.is_matrix() ? ir::float4_type : member.stored);
            type = member.stored.is_matrix() ? array_of(type, member.stored.width) : type;
            fields.push_back({member.is_array() ? array_of(type, member.leaf.count()) : type, member.leaf.name,
                              member.offset, member.size()});
        }
        const std::string own = user_type(layout.type);
        std::string text = host_struct(name, fields, layout.size);
        text += fmt::format("\ninline {0} pack(const {1}& value) {{\n    {0} stored{{}};\n{2}    return stored;\n}}\n",
                            name, own, copies(layout, true));
        const auto is_written = [&](const pipeline::Resource& each) {
            return each.is_written && each.type == layout.type;
        };
        if (std::ranges::any_of(unit_.pipeline.resources, is_written)) {
            text +=
                fmt::format("\ninline {1} unpack(const {0}& stored) {{\n    {1} value{{}};\n{2}    return value;\n}}\n",
                            name, own, copies(layout, false));
        }
        return text;
    }

    /// The struct for the attributes of one rate, and the function that fills it.
    std::string vertex(const pipeline::VertexStreams& streams, bool per_instance) {
        const streams::Packing& packing = streams.packing;
        std::vector<HostField> fields;
        std::vector<std::vector<std::string>> parts(packing.attributes.size());
        for (std::size_t i = 0; i < streams.fields.size(); ++i) {
            add_parts(streams, i, parts);
        }
        std::string body;
        for (std::size_t i = 0; i < packing.attributes.size(); ++i) {
            const streams::Attribute& attribute = packing.attributes[i];
            if (attribute.per_instance != per_instance) {
                continue;
            }
            const std::string type = code_.type(
                attribute.is_packed_color ? ir::uint_type : ir::numeric(ir::Scalar::Float, attribute.components));
            fields.push_back({type, to_lower(attribute.full_semantic()), attribute.offset, 4 * attribute.components});
            const std::string value = join(parts[i], ", ");
            body += parts[i].empty() ? ""
                                     : fmt::format("    stored.{} = {};\n", fields.back().name,
                                                   parts[i].size() == 1 ? value : type + "(" + value + ")");
        }
        const std::string name = per_instance ? "Instance" : "Vertex";
        return host_struct(name, fields, per_instance ? packing.instance_stride : packing.vertex_stride) +
               fmt::format(
                   "\ninline {0} pack_{1}({4}const {2}& value) {{\n    {0} stored{{}};\n{3}    return stored;\n}}\n",
                   name, to_lower(name), user_type(streams.type), body, body.empty() ? "[[maybe_unused]] " : "");
    }

    static std::string attributes(const streams::Packing& packing) {
        std::string text = "inline constexpr vfx::host::Attribute attributes[] = {\n";
        for (std::size_t i = 0; i < packing.attributes.size(); ++i) {
            const streams::Attribute& each = packing.attributes[i];
            text += fmt::format("    {{\"{}\", {}, {}, vfx::host::Format::{}{}, vfx::host::Rate::{}, {}}},\n",
                                each.semantic, each.semantic_index, i, each.is_packed_color ? "uint" : "float",
                                each.components, each.per_instance ? "instance" : "vertex", each.offset);
        }
        return text + "};\n";
    }

    std::string slots() const {
        std::string text =
            pipeline::is_crowded(unit_.pipeline)
                ? "/// The Vulkan binding of each resource. The reflection gives Direct3D's and Metal's for each "
                  "stage.\n"
                : "/// The binding, register or Metal index of each uniform block, texture and buffer.\n";
        text += "struct Slot {\n";
        passes::NameScope members(passes::NameScope::Kind::Fields);
        members.reserve("Slot");
        for (std::size_t i = 0; i < unit_.pipeline.resources.size(); ++i) {
            text += fmt::format("    static constexpr unsigned {} = {};\n",
                                members.claim(unit_.pipeline.resources[i].entity.name), i);
        }
        return text + "};\n";
    }

    std::string keywords() const {
        std::string text =
            "/// The specialisation constant or function constant of each keyword. Each is an int.\nstruct Keyword {\n";
        passes::NameScope members(passes::NameScope::Kind::Fields);
        members.reserve("Keyword");
        for (std::size_t i = 0; i < unit_.pipeline.keywords.size(); ++i) {
            text += fmt::format("    static constexpr unsigned {} = {};\n",
                                members.claim(unit_.pipeline.keywords[i].leaf.name), i);
        }
        return text + "};\n";
    }

private:
    std::string array_of(const std::string& element, std::uint32_t count) {
        return fmt::format("{}<{}, {}>", code_.library("array"), element, count);
    }

    /// In full, because the host's struct has the same name.
    std::string user_type(ir::Type type) {
        if (type.is_array()) {
            return array_of(user_type(unit_.module.array(type).element), unit_.module.array(type).count);
        }
        return (type.is_struct() ? "::" + unit_.identifier + "::" : "") + code_.type(type);
    }

    static std::string copies(const pipeline::Layout& layout, bool packs) {
        std::string text;
        for (const pipeline::Member& member : layout.members) {
            std::string value = "value" + member.leaf.path;
            std::uint32_t inner = member.leaf.count();
            for (const std::uint32_t extent : member.leaf.extents) {
                const bool is_outermost = inner == member.leaf.count();
                inner /= extent;
                value.insert(value.find("[]") + 1, (inner > 1 ? fmt::format("i / {}", inner) : "i") +
                                                       (is_outermost ? "" : fmt::format(" % {}", extent)));
            }
            const std::string stored = "stored." + member.leaf.name + (member.is_array() ? "[i]" : "");
            const bool is_plain = member.stored == member.leaf.type && !member.stored.is_matrix();
            const std::string copy = fmt::format(fmt::runtime(is_plain ? "{} = {};" : "vfx::host::copy({}, {});"),
                                                 packs ? stored : value, packs ? value : stored);
            text += member.is_array() ? fmt::format("    for (int i = 0; i < {}; ++i) {{\n        {}\n    }}\n",
                                                    member.leaf.count(), copy)
                                      : "    " + copy + "\n";
        }
        return text;
    }

    /// Appends the pieces of one field to those of its attributes.
    void add_parts(const pipeline::VertexStreams& streams, std::size_t position,
                   std::vector<std::vector<std::string>>& parts) const {
        const ir::Field& field = unit_.module.struct_of(streams.type).fields[position];
        const std::string value = "value." + field.name;
        if (!streams.fields[position]) {
            for (unsigned column = 0; column < 4; ++column) {
                parts[column] = {fmt::format("{0}[0].{1}", value, "xyzw"[column]),
                                 fmt::format("{0}[1].{1}", value, "xyzw"[column]),
                                 fmt::format("{0}[2].{1}", value, "xyzw"[column])};
            }
            return;
        }
        unsigned first = 0;
        for (const streams::Piece& piece : streams.packing.streams[*streams.fields[position]].pieces) {
            parts[piece.attribute].push_back(
                streams.packing.attributes[piece.attribute].is_packed_color ? "vfx::host::pack_color(" + value + ")"
                : piece.count == field.type.width                           ? value
                                                  : value + "." + std::string("xyzw").substr(first, piece.count));
            first += piece.count;
        }
    }

    const targets::Unit& unit_;
    CppCode& code_;
    passes::NameScope names_;
};

} // namespace

std::string host_code(const targets::Unit& unit, CppCode& code) {
    HostPrinter printer(unit, code);
    std::vector<std::string> parts;
    if (!unit.pipeline.resources.empty()) {
        parts.push_back(printer.slots());
    }
    if (!unit.pipeline.keywords.empty()) {
        parts.push_back(printer.keywords());
    }
    for (const pipeline::Layout& layout : unit.pipeline.layouts) {
        parts.push_back(printer.layout(layout));
    }
    if (const std::optional<pipeline::VertexStreams>& streams = unit.pipeline.streams) {
        for (const bool per_instance : {false, true}) {
            if ((per_instance ? streams->packing.instance_stride : streams->packing.vertex_stride) > 0) {
                parts.push_back(printer.vertex(*streams, per_instance));
            }
        }
        parts.push_back(HostPrinter::attributes(streams->packing));
    }
    if (unit.pipeline.has_teamwork()) {
        parts.push_back(frame_tables(unit));
    }
    return "/// What the shaders find in GPU memory.\nnamespace host {\n\n" + join(parts, "\n") +
           "\n} // namespace host\n";
}

} // namespace vfxgen::cpp
