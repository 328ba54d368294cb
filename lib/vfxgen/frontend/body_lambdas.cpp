// A lambda is a "bundle": a void Construct of its captures, which a call passes as separate arguments. Only where it is
// stored or returned does it become a struct.
#include "vfxgen/frontend/body.hpp"
#include "vfxgen/ir/walk.hpp"

namespace vfxgen::frontend {
namespace {

/// Whether the parts are the fields of one struct of this type, in order.
bool are_fields_of_one(const std::vector<ir::Expr>& parts, ir::Type type) {
    for (std::size_t i = 0; i < parts.size(); ++i) {
        if (parts[i].kind != ir::ExprKind::Member || parts[i].index != i || parts[i].args[0].type != type ||
            !ir::is_same(parts[i].args[0], parts[0].args[0])) {
            return false;
        }
    }
    return !parts.empty();
}

} // namespace

ir::Expr Body::lambda(const clang::LambdaExpr& expr) {
    ir::Expr bundle;
    const auto* initialiser = expr.capture_init_begin();
    for (const clang::LambdaCapture& capture : expr.captures()) {
        const clang::Expr& source = **initialiser++;
        if (captured_function(capture) != nullptr) {
            bundle.args.emplace_back();
            continue;
        }
        const std::string name = name_of(capture);
        ir::Expr value = lower(&source);
        if (capture.getCaptureKind() == clang::LCK_ByRef || capture.getCaptureKind() == clang::LCK_This) {
            value = referent(name, std::move(value), source);
        } else if (expr.isMutable() || value.kind != ir::ExprKind::Local || !unchanging_.contains(value.index)) {
            value = keep("captured_" + name, std::move(value));
        }
        bundle.args.push_back(std::move(value));
    }
    return bundle;
}

ir::Expr Body::copy_closure(const clang::CXXRecordDecl& closure, ir::Expr bundle) {
    // What a lambda cannot change, its copies share.
    auto value = bundle.args.begin();
    for (const clang::FieldDecl* field : closure.fields()) {
        const bool owned = !field->getType()->isReferenceType() && !field->getType()->isPointerType();
        if (const clang::CXXRecordDecl* inner = closure_of(field->getType()); inner != nullptr && owned) {
            *value = copy_closure(*inner, std::move(*value));
        } else if (owned && (!closure.getLambdaCallOperator()->isConst() || has_mutable_field(field->getType()))) {
            *value = keep("captured", std::move(*value));
        }
        ++value;
    }
    return bundle;
}

void Body::bind_captures(const clang::CXXRecordDecl& closure, const ir::Expr& bundle) {
    auto value = bundle.args.begin();
    for (const clang::LambdaCapture& capture : closure.captures()) {
        if (captured_function(capture) == nullptr) {
            bindings_[capture.capturesVariable() ? capture.getCapturedVar() : nullptr] = *value;
        }
        ++value;
    }
}

/// The function that the capture stands for, if it is of a parameter that was given one by name.
const clang::FunctionDecl* Body::captured_function(const clang::LambdaCapture& capture) const {
    const auto passed = variant_.passed.find(
        capture.capturesVariable() ? llvm::dyn_cast<clang::ParmVarDecl>(capture.getCapturedVar()) : nullptr);
    return passed != variant_.passed.end() ? passed->second : nullptr;
}

void Body::add_captured_functions(clang::QualType type, PassedFunctions& passed) const {
    const clang::CXXRecordDecl* closure = closure_of(type);
    if (closure == nullptr) {
        return;
    }
    for (const auto& [capture, field] : llvm::zip(closure->captures(), closure->fields())) {
        if (const clang::FunctionDecl* function = captured_function(capture)) {
            passed[llvm::cast<clang::ParmVarDecl>(capture.getCapturedVar())] = function;
        }
        add_captured_functions(field->getType(), passed);
    }
}

/// A lambda that can be stored never changes, so its bundle may refer to the struct or to a copy.
ir::Expr Body::unpack_closure(const clang::CXXRecordDecl& closure, ir::Expr stored) {
    ir::Expr bundle;
    if (closure.capture_size() == 0) {
        return bundle;
    }
    if (!ir::is_constant(stored)) {
        stored = ir::is_place(stored) ? pin(std::move(stored)) : keep("captures", std::move(stored));
    }
    for (const clang::FieldDecl* field : closure.fields()) {
        ir::Expr value = ir::part(module_, stored, field->getFieldIndex());
        const clang::CXXRecordDecl* inner = closure_of(field->getType());
        bundle.args.push_back(inner != nullptr ? unpack_closure(*inner, std::move(value)) : std::move(value));
    }
    return bundle;
}

/// What is no bundle comes back as it is.
ir::Expr Body::storable(ir::Expr value, ir::Type type) const {
    if (!value.type.is_void()) {
        return value;
    }
    std::vector<ir::Expr> parts = std::move(value.args);
    for (std::uint32_t i = 0; i < parts.size(); ++i) {
        parts[i] = storable(std::move(parts[i]), module_.part_type(type, i));
    }
    return are_fields_of_one(parts, type) ? std::move(parts[0].args[0]) : ir::construct(type, std::move(parts));
}

} // namespace vfxgen::frontend
