#include "vfxgen/ir/signature.hpp"

#include "vfxgen/ir/walk.hpp"

namespace vfxgen::ir {

void Record::add(const Module& module, const Entity& entity, Type type) {
    slots.push_back({entity, type, static_cast<std::uint32_t>(scalars.size())});
    std::ranges::copy(module.scalars(type), std::back_inserter(scalars));
}

Record inputs_of(const Module& module, const Function& function) {
    Record record;
    for (const Variable& parameter : function.parameters()) {
        if (!parameter.type.is_resource()) {
            record.add(module, parameter, parameter.type);
        }
    }
    return record;
}

Record outputs_of(const Module& module, const Function& function) {
    Record record;
    if (!function.result.is_void()) {
        record.add(module, {.name = "result"}, function.result);
    }
    for (const Variable& parameter : function.parameters()) {
        if (is_output(parameter)) {
            record.add(module, parameter, parameter.type);
        }
    }
    return record;
}

bool is_output(const Variable& parameter) { return parameter.has(Mark::Reference) && !parameter.type.is_resource(); }

std::vector<std::uint32_t> exported_functions(const Module& module) {
    std::vector<std::uint32_t> indices;
    for (std::uint32_t i = 0; i < module.functions.size(); ++i) {
        if (module.functions[i].has(Mark::Export)) {
            indices.push_back(i);
        }
    }
    return indices;
}

std::vector<bool> reachable_from(const Module& module, const std::vector<std::uint32_t>& roots) {
    std::vector<bool> reached(module.functions.size());
    for (const std::uint32_t root : roots) {
        reached[root] = true;
    }
    for (std::size_t i = reached.size(); i-- > 0;) {
        if (reached[i]) {
            walk_exprs(module.functions[i].body, [&](const Expr& expr) {
                if (expr.kind == ExprKind::Call) {
                    reached[expr.index] = true;
                }
            });
        }
    }
    return reached;
}

void drop_uncalled(Module& module) {
    std::vector<std::uint32_t> roots;
    for (std::uint32_t i = 0; i < module.functions.size(); ++i) {
        if (!module.functions[i].address.empty()) {
            roots.push_back(i);
        }
    }
    const std::vector<bool> reached = reachable_from(module, roots);
    std::vector<std::uint32_t> renumbered;
    std::vector<Function> kept;
    for (std::size_t i = 0; i < reached.size(); ++i) {
        renumbered.push_back(static_cast<std::uint32_t>(kept.size()));
        if (reached[i]) {
            walk_exprs(kept.emplace_back(std::move(module.functions[i])).body, [&](Expr& expr) {
                expr.index = expr.kind == ExprKind::Call ? renumbered[expr.index] : expr.index;
            });
        }
    }
    module.functions = std::move(kept);
}

void prepend_function(Module& module, Function function) {
    for (Function& caller : module.functions) {
        walk_exprs(caller.body, [](Expr& expr) { expr.index += expr.kind == ExprKind::Call ? 1 : 0; });
    }
    module.functions.insert(module.functions.begin(), std::move(function));
}

} // namespace vfxgen::ir
