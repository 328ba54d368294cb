// Calls to intrinsics and to the user's functions.
#include "vfxgen/frontend/body.hpp"
#include "vfxgen/frontend/origin.hpp"
#include "vfxgen/ir/access.hpp"
#include "vfxgen/ir/intrinsics.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/support/error.hpp"

#include <clang/Basic/Builtins.h>
#include <llvm/Support/SaveAndRestore.h>

namespace vfxgen::frontend {
namespace {

void flatten_bundle(ir::Expr value, std::vector<ir::Expr>& flat) {
    if (!value.type.is_void()) {
        flat.push_back(std::move(value));
        return;
    }
    for (ir::Expr& capture : value.args) {
        flatten_bundle(std::move(capture), flat);
    }
}

/// The 32-bit value that was made a size_t, or else the expression itself.
const clang::Expr* before_widening(const clang::Expr* expr) {
    const auto* conversion = llvm::dyn_cast<clang::ImplicitCastExpr>(expr);
    const bool widens = conversion != nullptr && conversion->getCastKind() == clang::CK_IntegralCast &&
                        !scalar_of(expr->getType()) && scalar_of(conversion->getSubExpr()->getType());
    return widens ? conversion->getSubExpr() : expr;
}

} // namespace

/// Null unless the expression is a function's name, or a parameter that was given one.
const clang::FunctionDecl* Body::function_named_by(const clang::Expr& expr) const {
    const clang::Expr* bare = expr.IgnoreParenImpCasts();
    if (const auto* sign = llvm::dyn_cast<clang::UnaryOperator>(bare)) {
        const bool keeps_function = sign->getOpcode() == clang::UO_AddrOf || sign->getOpcode() == clang::UO_Deref;
        return keeps_function ? function_named_by(*sign->getSubExpr()) : nullptr;
    }
    const auto* name = llvm::dyn_cast<clang::DeclRefExpr>(bare);
    if (name == nullptr) {
        return nullptr;
    }
    const auto passed = variant_.passed.find(llvm::dyn_cast<clang::ParmVarDecl>(name->getDecl()));
    const auto* method = llvm::dyn_cast<clang::CXXMethodDecl>(name->getDecl());
    return passed != variant_.passed.end()             ? passed->second
           : method != nullptr && method->isInstance() ? nullptr
                                                       : llvm::dyn_cast<clang::FunctionDecl>(name->getDecl());
}

ir::Expr Body::call(const clang::CallExpr& expr) {
    const clang::FunctionDecl* function =
        expr.getDirectCallee() != nullptr ? expr.getDirectCallee() : function_named_by(*expr.getCallee());
    if (function == nullptr) {
        lower(expr.getCallee()->IgnoreImpCasts());
        context_.refuse(expr.getExprLoc(),
                        "function pointers are not supported in shaders; pass a lambda to a template");
    }
    if (const std::optional<llvm::StringRef> name = find_marker(*function, "op")) {
        return native_call(expr, *name);
    }
    auto arguments = arguments_of(expr);
    if (context_.dialect() == Dialect::Metal && function->getOverloadedOperator() == clang::OO_Subscript) {
        arguments.back() = before_widening(arguments.back()); // SPIRV-Cross's array takes a size_t.
    }
    if (function->getOverloadedOperator() == clang::OO_Equal && function->isDefaulted()) {
        return assignment(arguments[0], arguments[1], std::nullopt, expr);
    }
    if (llvm::isa<clang::CXXDestructorDecl>(function)) {
        return {};
    }
    if (is_move_or_forward(*function)) {
        return lower(arguments[0]);
    }
    if (function->getBuiltinID() == clang::Builtin::BI__builtin_is_constant_evaluated) {
        context_.refuse(expr.getExprLoc(),
                        "shaders cannot tell constant evaluation from running; use one form for both");
    }
    // std::size(a), say, is a constant of a type that shaders lack; a compiler built-in has no body.
    if (function->getBuiltinID() != 0 && scalar_of(expr.getType())) {
        if (std::optional<ir::Expr> folded = try_constant(expr)) {
            return std::move(*folded);
        }
    }
    if (const auto* access = llvm::dyn_cast<clang::MemberExpr>(expr.getCallee()->IgnoreParenImpCasts());
        access != nullptr && !llvm::isa<clang::CXXMemberCallExpr>(expr)) {
        discard(access->getBase()); // The object of a static member function.
    }

    Order order = Order::Unspecified;
    if (const auto* symbol = llvm::dyn_cast<clang::CXXOperatorCallExpr>(&expr)) {
        const bool left_first = llvm::is_contained({clang::OO_LessLess, clang::OO_GreaterGreater, clang::OO_AmpAmp,
                                                    clang::OO_PipePipe, clang::OO_Comma, clang::OO_Subscript},
                                                   symbol->getOperator());
        order = symbol->isAssignmentOp() ? Order::RightToLeft : left_first ? Order::LeftToRight : Order::Unspecified;
    }
    return accessor_result(*function) != nullptr ? inline_accessor(*function, arguments, order, expr)
                                                 : user_call(*function, arguments, order, expr);
}

ir::Expr Body::native_call(const clang::CallExpr& expr, llvm::StringRef name) {
    const auto arguments = arguments_of(expr);
    if (name == "index") {
        return subscript(arguments[0], arguments[1], expr);
    }
    if (name == "size") {
        const ir::Expr array = lower(arguments[0]);
        return ir::constant(type_of(expr), module_.part_count(array.type));
    }
    if (name == "discard") {
        emit({.kind = ir::StmtKind::Discard, .at = at(expr)});
        return {};
    }
    if (name == "barrier") {
        emit({.kind = ir::StmtKind::Barrier, .at = at(expr)});
        return {};
    }
    const bool compound = name.consume_back("=");
    const bool reversed = name.consume_back("_reversed");
    const std::optional<ir::Op> op = ir::find_op(name);
    if (compound || name == "assign") {
        return assignment(arguments[0], arguments[1], op, expr);
    }
    const ir::Type type = type_of(expr);
    std::vector<ir::Expr> values = operands(arguments, Order::Unspecified, expr);
    if (reversed) {
        std::ranges::reverse(values);
    }
    if (values.size() > 1 && values[1].type.is_resource()) {
        values.erase(values.begin() + 1); // Metal's sampler, which here is part of its texture.
    }
    if (!op || ir::info(*op).arity != values.size()) {
        context_.refuse(expr.getExprLoc(), "VFX_OP is internal to the library; remove it");
    }
    if (ir::is_atomic(*op)) {
        return atomic_call(*op, std::move(values), expr);
    }
    if (*op == ir::Op::Dot && type.scalar != ir::Scalar::Float) {
        for (ir::Expr& value : values) {
            value = ir::is_place(value) ? std::move(value) : keep("factor", std::move(value));
        }
    }
    return ir::intrinsic(*op, type, std::move(values), at(expr));
}

ir::Expr Body::atomic_call(ir::Op op, std::vector<ir::Expr> values, const clang::CallExpr& expr) {
    values[0] = writable(std::move(values[0]), *expr.getArg(0));
    const ir::Type type = values[0].type;
    return keep("old", ir::operation(op, type, std::move(values), at(expr)));
}

ir::Expr Body::user_call(const clang::FunctionDecl& function, llvm::ArrayRef<const clang::Expr*> written, Order order,
                         const clang::Expr& whole) {
    // A function as an argument is no value: it selects a copy of the callee.
    PassedFunctions passed;
    llvm::SmallVector<const clang::Expr*, 4> arguments;
    const clang::FunctionDecl* definition = function.getDefinition();
    const bool takes_functions =
        definition != nullptr && !function.isVariadic() && !function.getReturnType()->isReferenceType();
    for (std::size_t i = 0; i < written.size(); ++i) {
        const clang::FunctionDecl* target = takes_functions ? function_named_by(*written[i]) : nullptr;
        if (target != nullptr && !written[i]->getType()->isBooleanType()) {
            passed[definition->getParamDecl(static_cast<unsigned>(i + definition->getNumParams() - written.size()))] =
                target;
        } else {
            arguments.push_back(written[i]);
            add_captured_functions(written[i]->getType(), passed);
        }
    }
    std::vector<ir::Expr> values;
    try {
        values = operands(arguments, order, whole);
    } catch (const Refused&) {
        functions_.lower(function, whole.getExprLoc(), {passed}); // For the errors that it holds.
        throw;
    }
    const Callee& callee = functions_.lower(function, whole.getExprLoc(), {passed});
    const std::optional<unsigned> returned = returned_argument(function);

    std::vector<ir::Expr> flat;
    std::vector<bool> shared;
    std::vector<std::size_t> chosen;
    bool writes = false;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const std::size_t first = flat.size();
        const bool is_bundle = values[i].type.is_void();
        const bool is_temporary =
            !is_bundle && origin_of(*arguments[i]) == Origin::Temporary && !values[i].type.is_resource();
        if (!is_bundle && !values[i].type.is_resource() && module_.functions[callee.index].locals[first].is_reference) {
            values[i] = writable(std::move(values[i]), *arguments[i]);
        }
        if (returned == i) {
            values[i] = ir::is_place(values[i]) && !is_temporary ? pin(std::move(values[i]))
                                                                 : keep("temporary", std::move(values[i]));
        }
        flatten_bundle(returned == i ? values[i] : std::move(values[i]), flat);
        for (std::size_t k = first; k < flat.size(); ++k) {
            shared.push_back(callee.shares_argument[k] && !is_temporary);
            if (shared.back() && !is_bundle && origin_of(*arguments[i]) == Origin::Unknown) {
                chosen.push_back(k);
            }
            writes = writes || module_.functions[callee.index].locals[k].is_reference;
        }
    }
    ir::Expr invocation = ir::call(module_, callee.index, std::move(flat), at(whole));
    for (const std::size_t position : chosen) {
        check_chosen_reference(invocation, position);
    }
    if (const Overlaps overlaps = find_overlaps(module_, invocation, shared); !overlaps.empty()) {
        invocation = ir::call(module_, functions_.lower(function, whole.getExprLoc(), {passed, overlaps}).index,
                              merge_arguments(std::move(invocation.args), overlaps), at(whole));
    }
    if (invocation.type.is_void()) {
        emit({.kind = ir::StmtKind::Call, .exprs = ir::list(std::move(invocation)), .at = at(whole)});
        return returned ? std::move(values[*returned]) : ir::Expr{};
    }
    if (!writes && !callee.has_barriers) {
        return invocation;
    }
    ir::Expr result = keep(module_.functions[callee.index].name + "_result", invocation);
    if (whole.isGLValue()) {
        note_stand_in(result, invocation);
    }
    return result;
}

/// The argument at `position` is passed as a copy, so the callee must not change what it may refer to.
void Body::check_chosen_reference(const ir::Expr& call, std::size_t position) {
    const std::vector<ir::Region> referents = possible_referents(call.args[position]);
    for (std::size_t i = 0; i < call.args.size(); ++i) {
        const std::optional<ir::Region> written =
            module_.functions[call.index].locals[i].is_reference ? ir::region_of(call.args[i]) : std::nullopt;
        if (written && ir::find_overlap({*written}, referents)) {
            context_.refuse(call.at, fmt::format("this call changes '{}', and also takes a reference that is chosen at "
                                                 "run time and may be to it; pass a copy, or use an if",
                                                 function_.locals[written->variable].name));
        }
    }
}

ir::Expr Body::inline_accessor(const clang::FunctionDecl& function, llvm::ArrayRef<const clang::Expr*> arguments,
                               Order order, const clang::Expr& whole) {
    const clang::FunctionDecl& definition = *function.getDefinition();
    std::vector<ir::Expr> values = operands(arguments, order, whole);
    const std::size_t first_parameter = values.size() - definition.getNumParams();
    std::map<const clang::ValueDecl*, ir::Expr> inner;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const clang::ParmVarDecl* parameter =
            i < first_parameter ? nullptr : definition.getParamDecl(static_cast<unsigned>(i - first_parameter));
        const std::string name = parameter != nullptr ? parameter->getName().str() : "self";
        const bool is_value = parameter != nullptr && !parameter->getType()->isReferenceType();
        inner[parameter] =
            is_value ? keep(name, std::move(values[i])) : referent(name, std::move(values[i]), *arguments[i]);
    }
    const llvm::SaveAndRestore outer(bindings_, std::move(inner));
    return lower(accessor_result(definition));
}

} // namespace vfxgen::frontend
