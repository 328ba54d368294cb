#include "vfxgen/passes/half_types.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/precision.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/rewrite.hpp"

#include <set>

namespace vfxgen::passes {
namespace {

using namespace ir;

Type in_half(Type type, bool is_half) {
    type.is_half = is_half && type.holds(Scalar::Float);
    return type;
}

Expr changed_to(Expr value, bool is_half) {
    const Type type = in_half(value.type, is_half);
    const Location at = value.at;
    return type == value.type ? std::move(value) : operation(Op::Convert, type, list(std::move(value)), at);
}

void retype_declarations(Module& module) {
    std::set<Type> in_memory;
    for (Global& global : module.globals) {
        if (global.storage == Storage::Resource) {
            walk_type(module, global.type, [&](Type part) { in_memory.insert(part); });
        }
        global.type = in_half(global.type, global.has(Mark::Half));
    }
    for (std::uint32_t i = 0; i < module.structs.size(); ++i) {
        const bool is_stored = in_memory.contains({.kind = TypeKind::Struct, .index = i});
        for (Field& field : module.structs[i].fields) {
            field.type = in_half(field.type, field.has(Mark::Half) && !is_stored);
        }
    }
    for (Function& function : module.functions) {
        function.result = in_half(function.result, function.has(Mark::Half));
        for (Variable& local : function.locals) {
            local.type = in_half(local.type, local.has(Mark::Half));
        }
    }
}

/// Rewrites one function, once every declaration has its type.
class Retyper {
public:
    Retyper(const Module& module, Function& function) : module_(module), function_(function) {}

    void run() {
        rewrite_statements(function_.body, [&](Stmt stmt, Block& out) {
            Block after;
            if (!stmt.exprs.empty() && stmt.exprs.back().kind == ExprKind::Call) {
                copy_other_references(stmt.exprs.back(), out, after);
            }
            out.push_back(statement(std::move(stmt)));
            append(out, std::move(after));
        });
    }

    /// The value as a half or as a float.
    Expr as(Expr expr, bool is_half) const {
        if (!expr.type.holds(Scalar::Float)) {
            return stored(std::move(expr));
        }
        // These compute nothing, so each part can be converted where it stands.
        const bool only_gathers = expr.kind == ExprKind::Construct || expr.kind == ExprKind::Conditional;
        if (only_gathers || (expr.kind == ExprKind::Constant && precision(expr) == Precision::Any)) {
            expr.type = in_half(expr.type, is_half);
            for (Expr& arg : expr.args) {
                arg = as(std::move(arg), is_half);
            }
            return expr;
        }
        const bool is_own_half = precision(expr) == Precision::Half;
        return changed_to(changed_to(stored(std::move(expr)), is_own_half), is_half);
    }

private:
    Precision precision(const Expr& expr) const { return precision_of(module_, function_, expr); }

    /// The expression in the type that it is computed or kept in.
    Expr stored(Expr expr) const {
        switch (expr.kind) {
        case ExprKind::Constant: break;
        case ExprKind::Local: expr.type = function_.locals[expr.index].type; break;
        case ExprKind::Global: expr.type = module_.globals[expr.index].type; break;
        case ExprKind::Member:
        case ExprKind::Index:
        case ExprKind::Swizzle: return part_of(std::move(expr));
        case ExprKind::Operation: return computed(std::move(expr));
        case ExprKind::Call:
            expr.type = module_.functions[expr.index].result;
            for (std::size_t i = 0; i < expr.args.size(); ++i) {
                expr.args[i] = as(std::move(expr.args[i]), module_.functions[expr.index].locals[i].type.is_half);
            }
            break;
        case ExprKind::Construct:
        case ExprKind::Conditional:
            if (expr.type.holds(Scalar::Float)) {
                const bool is_half = precision(expr) == Precision::Half;
                return as(std::move(expr), is_half);
            }
            for (std::uint32_t i = 0; i < expr.args.size(); ++i) {
                const bool is_field = expr.kind == ExprKind::Construct && expr.type.is_struct();
                expr.args[i] = as(std::move(expr.args[i]), is_field && module_.part_type(expr.type, i).is_half);
            }
        }
        return expr;
    }

    Expr part_of(Expr expr) const {
        for (Expr& arg : expr.args) {
            arg = stored(std::move(arg));
        }
        const Type whole = expr.args[0].type;
        expr.type =
            expr.kind == ExprKind::Swizzle ? with_width(whole, expr.type.width) : module_.part_type(whole, expr.index);
        return expr;
    }

    Expr computed(Expr expr) const {
        const bool is_half = operand_precision(module_, function_, expr) == Precision::Half;
        for (Expr& arg : expr.args) {
            arg = as(std::move(arg), is_half);
        }
        if (expr.op == Op::ToHalf || expr.op == Op::ToFloat) {
            return std::move(expr.args[0]);
        }
        expr.type = in_half(expr.type, is_half);
        return expr;
    }

    Stmt statement(Stmt stmt) const {
        if (stmt.kind == StmtKind::Declare || stmt.kind == StmtKind::Assign) {
            Expr value = as(std::move(stmt.exprs[1]), precision(stmt.exprs[0]) == Precision::Half);
            stmt.exprs[0] = stored(std::move(stmt.exprs[0]));
            stmt.exprs[1] = changed_to(std::move(value), stmt.exprs[0].type.is_half);
        } else if (!stmt.exprs.empty()) {
            Expr& only = stmt.exprs[0];
            only =
                stmt.kind == StmtKind::Return ? as(std::move(only), function_.result.is_half) : stored(std::move(only));
        }
        return stmt;
    }

    /// C++ lets a reference to a half take a float, and the reverse. Such an argument goes through a copy.
    void copy_other_references(Expr& call, Block& before, Block& after) {
        for (std::size_t i = 0; i < call.args.size(); ++i) {
            const Variable& parameter = module_.functions[call.index].locals[i];
            if (!parameter.is_reference || stored(call.args[i]).type == parameter.type) {
                continue;
            }
            const Expr copy = add_local(function_, parameter.name, parameter.type, call.at);
            if (parameter.type.is_half) {
                function_.locals.back().markers.push_back({Mark::Half});
            }
            before.push_back(statement(declare(copy, call.args[i], call.at)));
            after.push_back(statement(assign(std::exchange(call.args[i], copy), copy, call.at)));
        }
    }

    const Module& module_;
    Function& function_;
};

} // namespace

void give_half_types(Module& module) {
    if (!uses_half(module)) {
        return;
    }
    retype_declarations(module);
    for (Global& global : module.globals) {
        Function none;
        global.value = Retyper(module, none).as(std::move(global.value), false);
    }
    for (Function& function : module.functions) {
        Retyper(module, function).run();
    }
}

} // namespace vfxgen::passes
