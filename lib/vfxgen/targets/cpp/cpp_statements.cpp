#include "vfxgen/ir/access.hpp"
#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/cpp/cpp_code.hpp"

#include <fmt/core.h>

namespace vfxgen::cpp {
namespace {

using ir::Expr;
using ir::ExprKind;
using ir::Stmt;
using ir::StmtKind;

constexpr const char* tab = "    ";

/// Whether the assignment is `x = x op y`.
bool is_compound(const Stmt& stmt) {
    const Expr& value = stmt.exprs[1];
    return stmt.kind == StmtKind::Assign && value.kind == ExprKind::Operation && value.op <= ir::Op::ShiftRight &&
           value.args.size() == 2 && ir::is_same(value.args[0], stmt.exprs[0]);
}

} // namespace

std::vector<bool> read_locals(const ir::Function& function) {
    ir::Accesses accesses;
    ir::walk_stmts(function.body, [&](const Stmt& stmt) {
        for (const Expr& expr : stmt.exprs) {
            const bool is_store = stmt.kind == StmtKind::Assign || stmt.kind == StmtKind::Declare;
            if (is_store && &expr == stmt.exprs.data()) {
                accesses.add_address(expr);
            } else {
                accesses.add_value(is_store && is_compound(stmt) ? expr.args[1] : expr);
            }
        }
    });
    std::vector<bool> is_read(function.locals.size());
    for (const ir::Region& region : accesses.reads) {
        is_read[region.variable] = true;
    }
    return is_read;
}

std::string CppCode::body(const ir::Function& function, const std::string& indent) {
    function_ = &function;
    is_read_ = read_locals(function);
    is_changed_.assign(function.locals.size(), false);
    mentions_.assign(function.locals.size(), 0);
    ir::walk_stmts(function.body, [&](const Stmt& stmt) {
        if (stmt.kind == StmtKind::Assign) {
            is_changed_[ir::root_of(stmt.exprs[0]).index] = true;
        }
    });
    ir::walk_exprs(function.body, [&](const Expr& expr) {
        if (expr.kind == ExprKind::Local) {
            ++mentions_[expr.index];
        }
        if (expr.kind != ExprKind::Call) {
            return;
        }
        for (std::size_t i = 0; i < expr.args.size(); ++i) {
            const ir::Variable& parameter = module_.functions[expr.index].locals[i];
            if ((parameter.is_reference || parameter.has(ir::Mark::Reference)) &&
                ir::root_of(expr.args[i]).kind == ExprKind::Local) {
                is_changed_[ir::root_of(expr.args[i]).index] = true;
            }
        }
    });
    return block(function.body, indent);
}

std::string CppCode::expression(const ir::Function& function, const Expr& expr) {
    function_ = &function;
    return expression(expr);
}

std::string CppCode::simple_statement(const Stmt& stmt) {
    switch (stmt.kind) {
    case StmtKind::Declare: {
        const std::uint32_t local = stmt.exprs[0].index;
        return fmt::format("{}{}{} {} = {}", is_read_[local] ? "" : "[[maybe_unused]] ",
                           is_changed_[local] ? "" : "const ", type(function_->locals[local], stmt.exprs[0].type),
                           expression(stmt.exprs[0]), expression(stmt.exprs[1]));
    }
    case StmtKind::Assign: {
        const Expr& value = stmt.exprs[1];
        if (!is_compound(stmt)) {
            return fmt::format("{} = {}", expression(stmt.exprs[0]), expression(value));
        }
        const Expr& amount = value.args[1].kind == ExprKind::Construct && value.args[1].args.size() == 1
                                 ? value.args[1].args[0]
                                 : value.args[1];
        if (value.op == ir::Op::Add && value.type.is_scalar() && value.type != ir::float_type &&
            ir::is_same(amount, ir::constant(value.type, 1))) {
            return "++" + expression(stmt.exprs[0]);
        }
        return fmt::format("{} {}= {}", expression(stmt.exprs[0]), ir::info(value.op).symbol, expression(amount));
    }
    case StmtKind::Call: return expression(stmt.exprs[0]);
    case StmtKind::Barrier: return library("barrier") + "()";
    case StmtKind::Break: return "break";
    case StmtKind::Continue: return "continue";
    default: return stmt.exprs.empty() ? "return" : "return " + expression(stmt.exprs[0]);
    }
}

/// Whether the declaration belongs in the header of the loop after it.
bool CppCode::counts_for(const Stmt& declaration, const Stmt& next) const {
    if (declaration.kind != StmtKind::Declare || next.kind != StmtKind::Loop || next.blocks[1].empty() ||
        !ir::is_same(next.blocks[1][0].exprs[0], declaration.exprs[0])) {
        return false;
    }
    std::size_t inside = 1;
    const auto count = [&](const Expr& expr) { inside += ir::is_same(expr, declaration.exprs[0]) ? 1U : 0U; };
    std::ranges::for_each(next.exprs, [&](const Expr& test) { ir::walk_expr(test, count); });
    std::ranges::for_each(next.blocks, [&](const ir::Block& inner) { ir::walk_exprs(inner, count); });
    return inside == mentions_[declaration.exprs[0].index];
}

std::string CppCode::block(const ir::Block& statements, const std::string& indent) {
    std::string text;
    for (auto stmt = statements.begin(); stmt != statements.end(); ++stmt) {
        text += indent;
        if (stmt + 1 != statements.end() && counts_for(*stmt, *(stmt + 1))) {
            const std::string start = simple_statement(*stmt);
            text += loop(*++stmt, start, indent);
        } else {
            text += stmt->kind == StmtKind::If       ? branch(*stmt, indent)
                    : stmt->kind == StmtKind::Loop   ? loop(*stmt, "", indent)
                    : stmt->kind == StmtKind::Switch ? choice(*stmt, indent)
                                                     : simple_statement(*stmt) + ";";
        }
        text += '\n';
    }
    return text;
}

std::string CppCode::branch(const Stmt& stmt, const std::string& indent) {
    const std::string text =
        fmt::format("if ({}) {{\n{}{}}}", expression(stmt.exprs[0]), block(stmt.blocks[0], indent + tab), indent);
    const ir::Block& otherwise = stmt.blocks[1];
    if (otherwise.size() == 1 && otherwise[0].kind == StmtKind::If) {
        return text + " else " + branch(otherwise[0], indent);
    }
    return otherwise.empty() ? text : fmt::format("{} else {{\n{}{}}}", text, block(otherwise, indent + tab), indent);
}

std::string CppCode::loop(const Stmt& stmt, const std::string& start, const std::string& indent) {
    const std::string test = stmt.exprs.empty() ? "true" : expression(stmt.exprs[0]);
    std::vector<std::string> steps;
    for (const Stmt& step : stmt.blocks[1]) {
        steps.push_back(simple_statement(step));
    }
    const std::string header = steps.empty() ? fmt::format("while ({})", test)
                                             : fmt::format("for ({}; {}; {})", start, test, join(steps, ", "));
    return fmt::format("{} {{\n{}{}}}", header, block(stmt.blocks[0], indent + tab), indent);
}

std::string CppCode::choice(const Stmt& stmt, const std::string& indent) {
    std::string text = fmt::format("switch ({}) {{\n", expression(stmt.exprs[0]));
    for (std::size_t i = 0; i < stmt.blocks.size(); ++i) {
        std::vector<std::string> labels;
        for (const ir::Word label : stmt.labels[i]) {
            labels.push_back("case " + expression(module_.label(stmt, label)));
        }
        text += fmt::format("{0}{1}: {{\n{2}{0}}}\n", indent, labels.empty() ? "default" : join(labels, ":\n" + indent),
                            block(stmt.blocks[i], indent + tab));
    }
    return text + indent + "}";
}

} // namespace vfxgen::cpp
