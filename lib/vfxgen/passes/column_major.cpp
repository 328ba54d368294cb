#include "vfxgen/passes/column_major.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/references.hpp"
#include "vfxgen/passes/rewrite.hpp"

namespace vfxgen::passes {
namespace {

using namespace ir;

void flip(Type& type) {
    if (type.is_matrix()) {
        std::swap(type.rows, type.width);
    }
}

Expr transposed(Expr value) {
    if (value.is(Op::Transpose)) {
        return std::move(value.args[0]);
    }
    const Type type = matrix(value.type.width, value.type.rows);
    return operation(Op::Transpose, type, list(std::move(value)));
}

bool is_row(const Expr& expr) { return expr.kind == ExprKind::Index && expr.args[0].type.is_matrix(); }

class Transposer {
public:
    explicit Transposer(const Module& module) : module_(module) {}

    Expr value(Expr expr) const {
        if (expr.type.is_scalar() && selects_part(expr) && is_row(expr.args[0])) {
            Expr column =
                expr.kind == ExprKind::Swizzle ? constant(int_type, expr.index) : value(std::move(expr.args[1]));
            Expr& row = expr.args[0];
            return element(module_, element(module_, value(std::move(row.args[0])), std::move(column)),
                           value(std::move(row.args[1])));
        }
        for (Expr& arg : expr.args) {
            arg = value(std::move(arg));
        }
        flip(expr.type);
        if (is_row(expr)) {
            return element(module_, transposed(std::move(expr.args[0])), std::move(expr.args[1]));
        }
        if (expr.kind == ExprKind::Construct && expr.type.is_matrix() && !expr.args.empty()) {
            return from_rows(std::move(expr));
        }
        if (expr.is(Op::Mul)) {
            std::swap(expr.args[0], expr.args[1]);
        }
        return expr.is(Op::Transpose) ? transposed(std::move(expr.args[0])) : expr;
    }

    /// A row is no longer one place, so it is written a component at a time.
    void statement(Function& function, Stmt stmt, Block& out) const {
        const bool writes_row =
            stmt.kind == StmtKind::Assign && stmt.exprs[0].type.is_vector() &&
            (is_row(stmt.exprs[0]) || (stmt.exprs[0].kind == ExprKind::Swizzle && is_row(stmt.exprs[0].args[0])));
        Block steps;
        if (writes_row) {
            pin_computed_indices(function, steps, stmt.exprs[0]);
            const Expr row = let(function, steps, "row", std::move(stmt.exprs[1]));
            for (unsigned i = 0; i < row.type.width; ++i) {
                steps.push_back(assign(slice(stmt.exprs[0], i, 1), slice(row, i, 1), stmt.at));
            }
        } else {
            steps.push_back(std::move(stmt));
        }
        for (Stmt& step : steps) {
            for (Expr& expr : step.exprs) {
                expr = value(std::move(expr));
            }
        }
        append(out, std::move(steps));
    }

private:
    Expr from_rows(Expr whole) const {
        const auto is_spelled_out = [](const Expr& row) {
            return row.kind == ExprKind::Construct &&
                   (row.args.size() == row.type.width || (is_constant(row) && row.args.size() == 1));
        };
        const bool is_fixed = is_constant(whole);
        if (!is_fixed && !std::ranges::all_of(whole.args, is_spelled_out)) {
            flip(whole.type);
            return transposed(std::move(whole));
        }
        std::vector<Expr> columns;
        for (std::uint32_t c = 0; c < whole.type.rows; ++c) {
            std::vector<Expr> cells;
            for (const Expr& row : whole.args) {
                cells.push_back(is_fixed ? constant_bits(Scalar::Float, constant_words(module_, row)[c])
                                         : row.args[c % row.args.size()]);
            }
            columns.push_back(construct(module_.part_type(whole.type, 0), std::move(cells)));
        }
        return construct(whole.type, std::move(columns));
    }

    const Module& module_;
};

} // namespace

void to_column_major(Module& module) {
    for (Struct& record : module.structs) {
        for (Field& field : record.fields) {
            flip(field.type);
        }
    }
    for (Array& array : module.arrays) {
        flip(array.element);
    }
    const Transposer transposer(module);
    for (Global& global : module.globals) {
        flip(global.type);
        global.value = transposer.value(std::move(global.value));
    }
    for (Function& function : module.functions) {
        flip(function.result);
        for (Variable& local : function.locals) {
            flip(local.type);
        }
        rewrite_statements(function.body,
                           [&](Stmt stmt, Block& out) { transposer.statement(function, std::move(stmt), out); });
    }
}

} // namespace vfxgen::passes
