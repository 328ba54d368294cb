#include "vfxgen/targets/glsl/struct_depth.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/flow.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/names.hpp"
#include "vfxgen/passes/references.hpp"
#include "vfxgen/passes/rewrite.hpp"

#include <fmt/core.h>

namespace vfxgen::glsl {
namespace {

constexpr unsigned max_struct_depth = 4;

/// With `only_fixed`, how deep the type stays once every field that can be opened has been.
unsigned depth_of(const ir::Module& module, ir::Type type, bool only_fixed = false) {
    if (type.is_array()) {
        return depth_of(module, module.array(type).element, only_fixed);
    }
    unsigned deepest = 0;
    if (!type.is_struct()) {
        return deepest;
    }
    for (const ir::Field& field : module.struct_of(type).fields) {
        const bool is_opened = only_fixed && field.type.is_struct();
        deepest = std::max(deepest, depth_of(module, field.type, only_fixed) - (is_opened ? 1 : 0));
    }
    return deepest + 1;
}

struct FieldPlace {
    ir::Type owner;
    std::uint32_t field;
};

/// A field to open on a path through `type` that has more than `room` structs.
std::optional<FieldPlace> find_field_to_open(const ir::Module& module, ir::Type type, unsigned room) {
    if (type.is_array()) {
        return find_field_to_open(module, module.array(type).element, room);
    }
    if (room == 0 || depth_of(module, type) <= room) {
        return std::nullopt;
    }
    const ir::Struct& record = module.struct_of(type);
    for (std::uint32_t i = 0; i < record.fields.size(); ++i) {
        const ir::Type inner = record.fields[i].type;
        if (inner.is_struct() && !record.has(ir::Mark::Shared) && depth_of(module, inner) >= room) {
            return FieldPlace{type, i};
        }
        if (const std::optional<FieldPlace> found = find_field_to_open(module, inner, room - 1)) {
            return found;
        }
    }
    return std::nullopt;
}

/// Replaces one field, which is a struct, by that struct's fields.
class FieldOpener {
public:
    FieldOpener(ir::Module& module, FieldPlace place)
        : module_(module), owner_(place.owner), field_(place.field), inner_(module.part_type(owner_, field_)),
          count_(module.part_count(inner_)) {}

    void run() {
        std::vector<ir::Field>& fields = module_.structs[owner_.index].fields;
        std::set<std::string> taken;
        for (const ir::Field& field : fields) {
            taken.insert(field.name);
        }
        std::vector<ir::Field> opened = module_.struct_of(inner_).fields;
        for (ir::Field& field : opened) {
            field.name = passes::claim_among(taken, fields[field_].name + "_" + field.name);
        }
        fields.insert(fields.erase(fields.begin() + field_), opened.begin(), opened.end());
        for (ir::Global& global : module_.globals) {
            rewrite(global.value);
        }
        for (ir::Function& function : module_.functions) {
            passes::rewrite_statements(function.body,
                                       [&](ir::Stmt stmt, ir::Block& out) { rewrite(function, std::move(stmt), out); });
        }
    }

private:
    bool is_opened(const ir::Expr& expr) const {
        return expr.kind == ir::ExprKind::Member && expr.args[0].type == owner_ && expr.index == field_;
    }

    ir::Expr field_of(const ir::Expr& value, std::uint32_t i) const {
        return value.kind == ir::ExprKind::Construct && !value.args.empty() ? value.args[i]
                                                                            : ir::part(module_, value, i);
    }

    void rewrite(ir::Expr& whole) const {
        ir::walk_expr(whole, [&](ir::Expr& expr) {
            if (is_opened(expr)) {
                std::vector<ir::Expr> parts;
                for (std::uint32_t i = 0; i < count_; ++i) {
                    parts.push_back(field_of(expr.args[0], field_ + i));
                }
                expr = ir::construct(inner_, std::move(parts));
            } else if (expr.kind == ir::ExprKind::Member && expr.args[0].type == inner_) {
                expr = field_of(expr.args[0], expr.index);
            } else if (expr.kind == ir::ExprKind::Member && expr.args[0].type == owner_ && expr.index > field_) {
                expr.index += count_ - 1;
            } else if (expr.kind == ir::ExprKind::Construct && expr.type == owner_ && !expr.args.empty()) {
                const ir::Expr inner = std::move(expr.args[field_]);
                auto place = expr.args.erase(expr.args.begin() + field_);
                for (std::uint32_t i = 0; i < count_; ++i) {
                    place = expr.args.insert(place, field_of(inner, i)) + 1;
                }
            }
        });
    }

    void rewrite(ir::Function& function, ir::Stmt stmt, ir::Block& out) const {
        const bool stores_opened = stmt.kind == ir::StmtKind::Assign && is_opened(stmt.exprs[0]);
        if (stores_opened) {
            ir::Block pins;
            passes::pin_computed_indices(function, pins, stmt.exprs[0]);
            for (ir::Stmt& pin : pins) {
                rewrite(function, std::move(pin), out);
            }
        }
        for (ir::Expr& expr : stmt.exprs) {
            rewrite(expr);
        }
        if (stores_opened) {
            const ir::Expr value = ir::let(function, out, "whole", std::move(stmt.exprs[1]));
            for (std::uint32_t i = 0; i < count_; ++i) {
                out.push_back(ir::assign(stmt.exprs[0].args[i], ir::part(module_, value, i), stmt.at));
            }
        } else if (stmt.kind == ir::StmtKind::Loop) {
            // The step may now hold more than assignments.
            const std::optional<ir::Expr> test = stmt.exprs.empty() ? std::nullopt : std::optional(stmt.exprs[0]);
            out.push_back(ir::make_loop(test, std::move(stmt.blocks[0]), std::move(stmt.blocks[1]), stmt.at));
        } else {
            out.push_back(std::move(stmt));
        }
    }

    ir::Module& module_;
    ir::Type owner_;
    std::uint32_t field_;
    ir::Type inner_;
    std::uint32_t count_;
};

ir::Type struct_type(std::uint32_t index) { return {.kind = ir::TypeKind::Struct, .index = index}; }

ir::Note depth_note(const ir::Struct& record, unsigned depth) {
    return {record.at, fmt::format("structs nest {} deep in '{}', and WebGL allows {}; move some fields up", depth,
                                   ir::written_name(record), max_struct_depth)};
}

} // namespace

void flatten_deep_structs(ir::Module& module) {
    for (std::uint32_t i = 0; i < module.structs.size(); ++i) {
        while (const std::optional<FieldPlace> place = find_field_to_open(module, struct_type(i), max_struct_depth)) {
            FieldOpener(module, *place).run();
        }
    }
}

std::optional<ir::Note> find_struct_that_stays_deep(const ir::Module& module) {
    for (std::uint32_t i = 0; i < module.structs.size(); ++i) {
        if (depth_of(module, struct_type(i), true) > max_struct_depth) {
            return depth_note(module.structs[i], depth_of(module, struct_type(i)));
        }
    }
    return std::nullopt;
}

std::vector<ir::Note> find_deep_structs(const ir::Module& module) {
    if (std::optional<ir::Note> note = find_struct_that_stays_deep(module)) {
        return {std::move(*note)};
    }
    std::set<std::uint32_t> exported;
    const auto add = [&](ir::Type type) {
        ir::walk_type(module, type, [&](ir::Type part) {
            if (part.is_struct() && depth_of(module, part) > max_struct_depth) {
                exported.insert(part.index);
            }
        });
    };
    for (const std::uint32_t index : ir::exported_functions(module)) {
        add(module.functions[index].result);
        for (const ir::Variable& parameter : module.functions[index].parameters()) {
            add(parameter.type);
        }
    }
    std::vector<ir::Note> notes;
    for (const std::uint32_t index : exported) {
        notes.push_back(depth_note(module.structs[index], depth_of(module, struct_type(index))));
    }
    return notes;
}

} // namespace vfxgen::glsl
