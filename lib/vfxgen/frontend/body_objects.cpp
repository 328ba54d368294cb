// Constructors and braces.
#include "vfxgen/frontend/body.hpp"
#include "vfxgen/support/error.hpp"

#include <clang/Basic/SourceManager.h>
#include <llvm/Support/SaveAndRestore.h>

namespace vfxgen::frontend {
namespace {

bool mentions_this(const clang::Stmt* stmt) {
    return stmt != nullptr && (llvm::isa<clang::CXXThisExpr>(stmt) || llvm::any_of(stmt->children(), mentions_this));
}

/// Whether the part is a default member initialiser that reads earlier members.
bool reads_own_object(const clang::Expr* part) {
    const auto* initialiser = llvm::dyn_cast<clang::CXXDefaultInitExpr>(part);
    return initialiser != nullptr && mentions_this(initialiser->getExpr());
}

/// In an instantiated template Clang forgets that `T{...}` had braces.
bool has_braces(const clang::CXXConstructExpr& expr, const clang::ASTContext& ast) {
    const clang::SourceLocation end = expr.getParenOrBraceRange().getEnd();
    return expr.isListInitialization() || (end.isValid() && *ast.getSourceManager().getCharacterData(end) == '}');
}

/// An array of any depth with `value` in every element.
ir::Expr filled(const ir::Module& module, ir::Type type, const ir::Expr& value) {
    if (type == value.type) {
        return value;
    }
    return ir::construct(type, std::vector(module.part_count(type), filled(module, module.part_type(type, 0), value)));
}

} // namespace

ir::Expr Body::construction(const clang::CXXConstructExpr& expr) {
    const clang::CXXConstructorDecl& constructor = *expr.getConstructor();
    if (const clang::CXXRecordDecl* closure = closure_of(expr.getType())) {
        return expr.getNumArgs() == 0 ? ir::Expr{} : copy_closure(*closure, lower(expr.getArg(0)));
    }
    const ir::Type type = type_of(expr);
    if (constructor.isCopyOrMoveConstructor()) {
        return lower(expr.getArg(0));
    }
    if (type.is_resource()) {
        context_.refuse(expr.getExprLoc(),
                        "a shader cannot create a texture or buffer; take it as a parameter of the stage");
    }
    const std::optional<llvm::StringRef> native = find_marker(*constructor.getParent(), "type");
    if (native && expr.getNumArgs() > 0) {
        return native_construction(expr, type);
    }
    if (constructor.isTrivial() || (native && native != "array")) {
        return ir::zero(type);
    }
    if (native) {
        return filled(module_, type, lower((*constructor.init_begin())->getInit()));
    }
    ir::Expr object = user_call(constructor, {expr.getArgs(), expr.getNumArgs()},
                                has_braces(expr, context_.ast()) ? Order::LeftToRight : Order::Unspecified, expr);
    return object.type == type ? object : filled(module_, type, keep("element", std::move(object)));
}

ir::Expr Body::native_construction(const clang::CXXConstructExpr& expr, ir::Type type) {
    std::vector<ir::Expr> parts =
        operands({expr.getArgs(), expr.getNumArgs()},
                 has_braces(expr, context_.ast()) ? Order::LeftToRight : Order::Unspecified, expr);
    if (type.is_vector() && parts.size() == 1) {
        const bool truncates = parts[0].type.width > type.width;
        return ir::convert(truncates ? ir::slice(std::move(parts[0]), 0, type.width) : std::move(parts[0]), type,
                           at(expr));
    }
    if (type.is_matrix() && parts.size() == 1 && parts[0].type.is_scalar()) {
        const ir::Expr cell = ir::is_constant(parts[0]) ? parts[0] : keep("cell", parts[0]);
        parts.assign(type.rows, ir::convert(cell, module_.part_type(type, 0)));
    }
    if (type.is_matrix() && parts[0].type.is_matrix()) {
        const ir::Expr larger = parts[0].kind == ir::ExprKind::Local ? parts[0] : keep("larger", std::move(parts[0]));
        parts.clear();
        for (std::uint32_t row = 0; row < type.rows; ++row) {
            parts.push_back(ir::slice(ir::part(module_, larger, row), 0, type.width));
        }
    }
    for (ir::Expr& part : parts) {
        const ir::Type converted = ir::numeric(type.scalar, part.type.width);
        part = ir::convert(std::move(part), converted, at(expr));
    }
    if (type.is_matrix() && parts[0].type.is_scalar()) {
        std::vector<ir::Expr> rows;
        for (auto first = parts.begin(); first != parts.end(); first += type.width) {
            rows.push_back(ir::construct(module_.part_type(type, 0),
                                         {std::move_iterator(first), std::move_iterator(first + type.width)}));
        }
        parts = std::move(rows);
    }
    return ir::construct(type, std::move(parts));
}

ir::Expr Body::aggregate(const clang::Expr& whole, llvm::ArrayRef<const clang::Expr*> parts,
                         const clang::Expr* filler) {
    const ir::Type type = type_of(whole);
    if (type.is_resource()) {
        context_.refuse(whole.getExprLoc(),
                        "a shader cannot create a texture or buffer; take it as a parameter of the stage");
    }
    if (parts.size() == 1 && (type.is_scalar() || is_native(whole.getType()))) {
        return lower(parts[0]); // A scalar in braces, or the C array inside a vfx::array.
    }
    if (llvm::any_of(parts, reads_own_object)) {
        const ir::Expr object = keep("object", ir::zero(type));
        for (std::uint32_t i = 0; i < parts.size(); ++i) {
            const llvm::SaveAndRestore outer(bindings_);
            if (reads_own_object(parts[i])) {
                bindings_[nullptr] = object;
            }
            ir::Expr value = storable(lower(parts[i]), module_.part_type(type, i));
            emit(ir::assign(ir::part(module_, object, i), std::move(value), at(whole)));
        }
        return object;
    }
    std::vector<ir::Expr> values = operands(parts, Order::LeftToRight, whole);
    for (std::uint32_t i = 0; i < values.size(); ++i) {
        values[i] = storable(std::move(values[i]), module_.part_type(type, i));
    }
    if (filler != nullptr) {
        ir::Expr fill = storable(lower(filler), module_.part_type(type, 0));
        const bool is_zero = ir::is_constant(fill) &&
                             llvm::all_of(ir::constant_words(module_, fill), [](ir::Word word) { return word == 0; });
        if (!values.empty() || !is_zero) {
            values.resize(module_.part_count(type), ir::is_constant(fill) ? fill : keep("element", fill));
        }
    }
    return ir::construct(type, std::move(values));
}

} // namespace vfxgen::frontend
