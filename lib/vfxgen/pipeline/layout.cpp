#include "vfxgen/pipeline/layout.hpp"

#include "vfxgen/support/text.hpp"

#include <algorithm>

namespace vfxgen::pipeline {
namespace {

std::uint32_t rounded_up(std::uint32_t size, std::uint32_t step) { return (size + step - 1) / step * step; }

std::string host_name(const ir::Module& module, ir::Type type) {
    if (type.is_array()) {
        return host_name(module, module.array(type).element) + std::to_string(module.array(type).count);
    }
    return type.is_struct() ? module.type_name(type) : module.type_name(type) + "_item";
}

} // namespace

Layout lay_out(const ir::Module& module, ir::Type type, bool is_uniform) {
    Layout layout{type, host_name(module, type), {}, 0};
    std::uint32_t alignment = is_uniform ? 16 : 4;
    for (Leaf& leaf : leaves_of(module, type, Arrays::AreOpened)) {
        const ir::Scalar scalar = leaf.type.scalar == ir::Scalar::Bool ? ir::Scalar::Uint : leaf.type.scalar;
        const ir::Type stored = leaf.type.is_matrix() ? ir::matrix(4, leaf.type.width)
                                                      : ir::numeric(scalar, leaf.extents.empty() ? leaf.type.width : 4);
        const std::uint32_t own = stored.is_matrix() || stored.width > 2 ? 16U : 4U * stored.width;
        layout.members.push_back({std::move(leaf), stored, rounded_up(layout.size, own)});
        layout.size = layout.members.back().offset + layout.members.back().size();
        alignment = std::max(alignment, own);
    }
    layout.size = rounded_up(layout.size, alignment);
    return layout;
}

ir::Type add_stored_struct(ir::Module& module, const Layout& layout, const std::string& name) {
    ir::Struct record{{.name = name}, {}, layout.size};
    for (const Member& member : layout.members) {
        const ir::Type type =
            member.is_array()
                ? module.array_of({member.stored, member.leaf.count(), member.element_size(), false, true})
                : member.stored;
        record.fields.push_back(
            {{.name = member.leaf.name}, type, member.offset, member.stored.is_matrix() ? 16U : 0U});
        if (member.leaf.entity.has(ir::Mark::Half)) {
            record.fields.back().markers.push_back({ir::Mark::Half});
        }
    }
    return module.add_struct(std::move(record));
}

} // namespace vfxgen::pipeline
