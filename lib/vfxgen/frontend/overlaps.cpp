#include "vfxgen/frontend/overlaps.hpp"

#include "vfxgen/ir/access.hpp"
#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/walk.hpp"

namespace vfxgen::frontend {
namespace {

/// From the variable to the place.
std::vector<Step> path_of(const ir::Expr& place) {
    if (!ir::selects_part(place)) {
        return {};
    }
    std::vector<Step> path = path_of(place.args[0]);
    Step& step = path.emplace_back(Step{.kind = place.kind, .result = place.type, .index = place.index});
    if (place.kind == ir::ExprKind::Index) {
        const ir::Expr& index = place.args[1];
        step.index_type = index.type;
        step.index = index.kind == ir::ExprKind::Constant ? std::optional(index.index) : std::nullopt;
    }
    return path;
}

bool is_changed_through_another(const ir::Function& callee, const ir::Expr& call,
                                const std::vector<std::size_t>& positions) {
    return std::ranges::any_of(positions, [&](std::size_t written) {
        return callee.locals[written].is_reference && std::ranges::any_of(positions, [&](std::size_t other) {
                   return other != written && ir::find_overlap({ir::region_of(call.args[written]).value()},
                                                               {ir::region_of(call.args[other]).value()});
               });
    });
}

bool changes_part_of_buffer(const ir::Function& callee, const ir::Expr& call,
                            const std::vector<std::size_t>& positions) {
    return std::ranges::any_of(
        positions, [&](std::size_t i) { return callee.locals[i].is_reference && ir::is_in_buffer(call.args[i]); });
}

/// Passes the smallest part of the variable that holds all of the arguments, or the whole of a buffer.
void add_group(Overlaps& overlaps, const ir::Expr& call, const std::vector<std::size_t>& positions) {
    const ir::Type root = ir::root_of(call.args[positions[0]]).type;
    std::vector<Step> common = root.is_resource() ? std::vector<Step>{} : path_of(call.args[positions[0]]);
    for (const std::size_t position : positions) {
        const auto is_same = [](const Step& a, const Step& b) { return a == b && a.index; };
        common.erase(std::ranges::mismatch(common, path_of(call.args[position]), is_same).in1, common.end());
    }
    const ir::Type whole = common.empty() ? root : common.back().result;
    for (const std::size_t position : positions) {
        std::vector<Step> path = path_of(call.args[position]);
        path.erase(path.begin(), path.begin() + std::ssize(common));
        overlaps[position] = {positions[0], whole, std::move(path)};
    }
}

} // namespace

Overlaps find_overlaps(const ir::Module& module, const ir::Expr& call, const std::vector<bool>& is_shared) {
    std::map<std::uint32_t, std::vector<std::size_t>> by_variable;
    for (std::size_t i = 0; i < call.args.size(); ++i) {
        const ir::Expr& root = ir::root_of(call.args[i]);
        if (is_shared[i] && root.kind == ir::ExprKind::Local) {
            by_variable[root.index].push_back(i);
        }
    }
    Overlaps overlaps;
    for (const auto& [variable, positions] : by_variable) {
        const ir::Function& callee = module.functions[call.index];
        if (is_changed_through_another(callee, call, positions) || changes_part_of_buffer(callee, call, positions)) {
            add_group(overlaps, call, positions);
        }
    }
    return overlaps;
}

std::vector<ir::Expr> merge_arguments(std::vector<ir::Expr> arguments, const Overlaps& overlaps) {
    std::vector<ir::Expr> merged;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        const auto overlap = overlaps.find(i);
        if (overlap == overlaps.end()) {
            merged.push_back(std::move(arguments[i]));
            continue;
        }
        const std::vector<Step>& path = overlap->second.path;
        std::vector<ir::Expr> indices;
        ir::Expr* place = &arguments[i];
        for (auto step = path.rbegin(); step != path.rend(); ++step, place = place->args.data()) {
            if (!step->index) {
                indices.push_back(std::move(place->args[1]));
            }
        }
        if (overlap->second.first_argument == i) {
            merged.push_back(std::move(*place));
        }
        std::move(indices.rbegin(), indices.rend(), std::back_inserter(merged));
    }
    return merged;
}

ir::Expr follow_path(ir::Function& callee, const std::string& name, ir::Expr whole, const std::vector<Step>& path) {
    for (const Step& step : path) {
        whole = {.kind = step.kind, .type = step.result, .args = ir::list(std::move(whole)), .at = callee.at};
        if (step.kind != ir::ExprKind::Index) {
            whole.index = step.index.value();
        } else if (step.index) {
            whole.args.push_back(ir::constant_bits(step.index_type.scalar, *step.index));
        } else {
            whole.args.push_back(ir::add_local(callee, name + "_index", step.index_type));
        }
    }
    return whole;
}

} // namespace vfxgen::frontend
