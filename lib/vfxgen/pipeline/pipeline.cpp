#include "vfxgen/pipeline/pipeline.hpp"

#include <algorithm>
#include <set>

namespace vfxgen::pipeline {

bool StageFunction::takes(Role role) const { return std::ranges::count(arguments, role, &Argument::role) > 0; }

std::string_view Varying::interpolation() const {
    return is_flat() ? "flat" : leaf.entity.has(ir::Mark::NoPerspective) ? "no_perspective" : "perspective";
}

std::vector<ir::Marker> Varying::interpolation_markers() const {
    if (is_flat()) {
        return {{ir::Mark::Flat}};
    }
    std::vector<ir::Marker> markers;
    for (const ir::Mark mark : {ir::Mark::NoPerspective, ir::Mark::Centroid}) {
        if (leaf.entity.has(mark)) {
            markers.push_back({mark});
        }
    }
    return markers;
}

std::optional<std::uint32_t> Interface::position() const {
    const auto found = std::ranges::find_if(varyings, [](const Varying& varying) { return !varying.location; });
    return found == varyings.end() ? std::nullopt : std::optional(found->leaf.first_word);
}

const Layout& Pipeline::layout_of(const Resource& resource) const {
    return *std::ranges::find(layouts, resource.type, &Layout::type);
}

const Entry* Pipeline::find_entry(ir::Stage stage, bool pulled) const {
    const auto found = std::ranges::find_if(entries, [&](const Entry& entry) {
        return entry.stage() == stage && (stage == ir::Stage::Fragment || entry.is_pulled == (pulled && geometry));
    });
    return found == entries.end() ? nullptr : &*found;
}

std::vector<std::uint32_t> Pipeline::slots_of(const Entry& entry) const {
    std::set<std::uint32_t> slots;
    for (const StageFunction* stage : {&entry.source, entry.is_pulled ? &*vertex : &entry.source}) {
        for (const Argument& argument : stage->arguments) {
            if (argument.role == Role::Resource) {
                slots.insert(argument.slot);
            }
        }
    }
    return {slots.begin(), slots.end()};
}

bool Pipeline::has_teamwork() const {
    return has_frame || std::ranges::any_of(computes, [](const StageFunction& stage) {
               return stage.teamwork.any() || stage.takes(Role::Shared) || stage.takes(Role::LocalIndex) ||
                      stage.takes(Role::GroupIndex);
           });
}

std::uint32_t Pipeline::group_count(const StageFunction& compute) const {
    std::uint32_t threads = max_count;
    for (const Argument& argument : compute.arguments) {
        if (argument.role == Role::Resource && resources[argument.slot].kind == ir::ResourceKind::Buffer) {
            threads = std::min(threads, resources[argument.slot].count);
        }
    }
    return (compute.threads.value_or(threads) + compute.size - 1) / compute.size;
}

} // namespace vfxgen::pipeline
