#include "vfxgen/verify/error_model/outline.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

namespace vfxgen::error_model {
namespace {

using ir::ExprKind;

/// Deeper calls and operators would not fit on a line.
constexpr int shown_depth = 3;

/// Without the conversions and repetitions that the source leaves unsaid.
const ir::Expr& as_written(const ir::Expr& expr) {
    const bool repeats = expr.kind == ExprKind::Construct && expr.type.is_vector() && expr.args.size() == 1;
    return repeats || expr.is(ir::Op::Convert) ? as_written(expr.args[0]) : expr;
}

int binding_of(const ir::Expr& expr) {
    constexpr int tightest = 100;
    const bool is_infix = expr.kind == ExprKind::Operation && !ir::info(expr.op).symbol.empty();
    return is_infix ? ir::info(expr.op).precedence : expr.kind == ExprKind::Conditional ? 0 : tightest;
}

struct Outliner {
    const ir::Module& module;
    const ir::Function& function;

    std::string text(const ir::Expr& whole, int depth, int least_binding = 0) const {
        const ir::Expr& expr = as_written(whole);
        const std::string bare = bare_text(expr, depth);
        return binding_of(expr) < least_binding && bare != "..." ? "(" + bare + ")" : bare;
    }

    std::string bare_text(const ir::Expr& expr, int depth) const {
        const auto owner = [&] { return text(expr.args[0], depth, binding_of(expr)); };
        switch (expr.kind) {
        case ExprKind::Constant: return fmt::format("{:g}", ir::to_number(expr.type.scalar, expr.index));
        case ExprKind::Local: return ir::written_name(function.locals[expr.index]);
        case ExprKind::Global: return ir::written_name(module.globals[expr.index]);
        case ExprKind::Member:
            return owner() + "." + ir::written_name(module.struct_of(expr.args[0].type).fields[expr.index]);
        case ExprKind::Index: return owner() + "[" + text(expr.args[1], depth + 1) + "]";
        case ExprKind::Swizzle: {
            std::string letters;
            for (unsigned i = 0; i < expr.type.width; ++i) {
                letters += "xyzw"[expr.component(i)];
            }
            return owner() + "." + letters;
        }
        default: return depth >= shown_depth ? "..." : applied(expr, depth + 1);
        }
    }

    std::string applied(const ir::Expr& expr, int depth) const {
        const ir::OpInfo& op = ir::info(expr.op);
        const auto operand = [&](std::size_t i, int binding) { return text(expr.args[i], depth, binding); };
        if (expr.kind == ExprKind::Conditional) {
            return fmt::format("{} ? {} : {}", operand(0, 1), operand(1, 1), operand(2, 1));
        }
        if (expr.kind == ExprKind::Operation && !op.symbol.empty()) {
            return op.arity == 1
                       ? std::string(op.symbol) + operand(0, op.precedence)
                       : fmt::format("{} {} {}", operand(0, op.precedence), op.symbol, operand(1, op.precedence + 1));
        }
        constexpr std::size_t shown_arguments = 4;
        std::vector<std::string> arguments;
        for (std::size_t i = 0; i < std::min(expr.args.size(), shown_arguments + 1); ++i) {
            arguments.push_back(i < shown_arguments ? operand(i, 0) : "...");
        }
        const std::string name = expr.kind == ExprKind::Call        ? ir::written_name(module.functions[expr.index])
                                 : expr.kind == ExprKind::Construct ? module.type_name(expr.type)
                                                                    : std::string(op.name);
        return name + "(" + join(arguments, ", ") + ")";
    }
};

} // namespace

std::string outline(const ir::Module& module, const ir::Function& function, const ir::Expr& expr) {
    return Outliner{module, function}.text(expr, 0);
}

} // namespace vfxgen::error_model
