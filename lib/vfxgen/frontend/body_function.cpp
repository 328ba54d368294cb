// A function's name, parameters and prologue.
#include "vfxgen/frontend/body.hpp"
#include "vfxgen/frontend/origin.hpp"
#include "vfxgen/ir/access.hpp"
#include "vfxgen/ir/flow.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/text.hpp"

namespace vfxgen::frontend {
namespace {

std::string operator_name(clang::OverloadedOperatorKind kind) {
    switch (kind) {
#define OVERLOADED_OPERATOR(Name, Spelling, Token, Unary, Binary, MemberOnly)                                          \
    case clang::OO_##Name: return to_lower(#Name);
#include <clang/Basic/OperatorKinds.def>
    default: return "convert";
    }
}

std::string flat_name(const clang::FunctionDecl& function) {
    std::string name = function.getIdentifier() != nullptr ? function.getName().str()
                                                           : operator_name(function.getOverloadedOperator());
    const auto* method = llvm::dyn_cast<clang::CXXMethodDecl>(&function);
    if (method == nullptr || find_marker(function, "export")) {
        return name;
    }
    const clang::CXXRecordDecl& owner = *method->getParent();
    if (owner.isLambda()) {
        const auto* outer = llvm::dyn_cast<clang::FunctionDecl>(owner.getDeclContext());
        return outer != nullptr ? flat_name(*outer) + "_lambda" : "lambda";
    }
    return llvm::isa<clang::CXXConstructorDecl>(method) ? "make_" + owner.getName().str()
                                                        : owner.getName().str() + "_" + name;
}

} // namespace

std::string too_large_message() {
    return fmt::format("this function grows past {} operations once its calls are inlined, as GPUs do; use loops in "
                       "place of repeated code",
                       max_function_size);
}

Body::Body(Functions& functions, const clang::FunctionDecl& declaration, Variant variant)
    : functions_(functions), context_(functions.context()), types_(functions.types()), module_(context_.module()),
      declaration_(declaration), variant_(std::move(variant)) {}

ir::Function Body::lower_function(Callee& callee) {
    static_cast<ir::Entity&>(function_) = context_.entity_of(*declaration_.getMostRecentDecl());
    function_.name = flat_name(declaration_);
    if (!variant_.overlaps.empty()) {
        // The copy of an export is not one.
        std::erase_if(function_.markers, [](const ir::Marker& marker) {
            return marker.mark != ir::Mark::Half && marker.mark != ir::Mark::Accept;
        });
    }
    if (declaration_.isVariadic()) {
        context_.refuse(function_.at, "'...' parameters are not supported in shaders; use a variadic template");
    }
    const auto* constructor = llvm::dyn_cast<clang::CXXConstructorDecl>(&declaration_);
    const clang::QualType result =
        constructor != nullptr ? constructor->getFunctionObjectParameterType() : declaration_.getReturnType();
    try {
        function_.result =
            returned_argument(declaration_) ? ir::Type{} : types_.lower(result, declaration_.getLocation());
        if (function_.result.is_resource()) {
            context_.refuse(function_.at,
                            "a function cannot return a texture or buffer; return the value read from it");
        }
    } catch (const Refused&) {
        refused_ = true;
    }
    add_parameters(callee);
    if (constructor != nullptr && !refused_) {
        initialise_members(*constructor);
    }
    statement(declaration_.getBody());
    if (refused_) {
        throw Refused();
    }
    if (!function_.result.is_void()) {
        // Clang has ruled out a missing return, except after a switch that covers its enum.
        emit(ir::return_value(constructor != nullptr ? bindings_.at(nullptr) : ir::zero(function_.result)));
    }

    for (std::uint32_t i = 0; i < function_.parameter_count; ++i) {
        function_.locals[i].is_borrowed = callee.shares_argument[i];
    }
    // A reference that is only read becomes a value. A call that could tell goes to another variant.
    ir::Accesses accesses;
    accesses.add_block(module_, function_.body);
    for (const ir::Region& written : accesses.writes) {
        if (written.variable < function_.parameter_count && callee.shares_argument[written.variable]) {
            function_.locals[written.variable].is_reference = true;
        }
    }
    return std::move(function_);
}

void Body::add_parameters(Callee& callee) {
    const auto* method = llvm::dyn_cast<clang::CXXMethodDecl>(&declaration_);
    if (method != nullptr && method->isInstance() && !llvm::isa<clang::CXXConstructorDecl>(method)) {
        const ir::Expr self = add_parameter(
            {.name = "self"}, context_.ast().getLValueReferenceType(method->getFunctionObjectParameterType()),
            method->getLocation(), callee);
        if (method->getParent()->isLambda()) {
            bind_captures(*method->getParent(), self);
        } else {
            bindings_[nullptr] = self;
        }
    }
    for (const clang::ParmVarDecl* parameter : declaration_.parameters()) {
        if (variant_.passed.contains(parameter)) {
            continue;
        }
        try {
            if (parameter->getOriginalType()->isArrayType()) {
                context_.refuse(parameter->getLocation(),
                                "an array parameter is a pointer in C++; take vfx::array, or a reference to the array");
            }
            // Markers may stand on any declaration of the function; the last has them all.
            ir::Entity entity =
                context_.entity_of(*declaration_.getMostRecentDecl()->getParamDecl(parameter->getFunctionScopeIndex()));
            entity.name = parameter->getName();
            types_.mark_enumeration(entity, parameter->getType());
            if (parameter->getType()->isLValueReferenceType()) {
                entity.markers.push_back({parameter->getType().getNonReferenceType().isConstQualified()
                                              ? ir::Mark::ConstReference
                                              : ir::Mark::Reference});
            }
            bindings_[parameter] =
                add_parameter(std::move(entity), parameter->getType(), parameter->getLocation(), callee);
        } catch (const Refused&) {
            refused_variables_.insert(parameter);
            refused_ = true;
        }
    }
    function_.parameter_count = static_cast<std::uint32_t>(function_.locals.size());
}

ir::Expr Body::add_parameter(ir::Entity entity, clang::QualType type, clang::SourceLocation at, Callee& callee) {
    if (const clang::CXXRecordDecl* closure = closure_of(type)) {
        ir::Expr bundle;
        auto field = closure->field_begin();
        for (const clang::LambdaCapture& capture : closure->captures()) {
            const clang::QualType stored = (*field++)->getType();
            if (captured_function(capture) != nullptr) {
                bundle.args.emplace_back();
                continue;
            }
            const clang::QualType object = capture.capturesThis() && stored->isPointerType()
                                               ? stored->getPointeeType()
                                               : stored.getNonReferenceType();
            const bool shared = type->isReferenceType() || object != stored;
            bundle.args.push_back(add_parameter({.name = name_of(capture)},
                                                shared ? context_.ast().getLValueReferenceType(object) : object, at,
                                                callee));
        }
        return bundle;
    }
    if (const auto overlap = variant_.overlaps.find(arguments_.size()); overlap != variant_.overlaps.end()) {
        return add_overlapping_parameter(entity, overlap->second, callee);
    }
    const ir::Type lowered = types_.lower(type, at);
    callee.shares_argument.push_back(type->isReferenceType() || lowered.is_resource());
    function_.locals.push_back({std::move(entity), lowered});
    return arguments_.emplace_back(ir::local(function_, static_cast<std::uint32_t>(function_.locals.size() - 1)));
}

ir::Expr Body::add_overlapping_parameter(const ir::Entity& entity, const Overlap& overlap, Callee& callee) {
    if (overlap.first_argument == arguments_.size()) {
        arguments_.push_back(
            ir::add_local(function_, overlap.path.empty() ? entity.name : "whole", overlap.whole, entity.at));
        if (!overlap.whole.is_resource()) {
            function_.locals.back().markers.push_back({ir::Mark::Reference});
        }
        callee.shares_argument.push_back(true);
    } else {
        arguments_.push_back(ir::Expr(arguments_[overlap.first_argument]));
    }
    ir::Expr place = follow_path(function_, entity.name, arguments_.back(), overlap.path);
    while (callee.shares_argument.size() < function_.locals.size()) {
        unchanging_.insert(static_cast<std::uint32_t>(callee.shares_argument.size()));
        callee.shares_argument.push_back(false);
    }
    return place;
}

void Body::initialise_members(const clang::CXXConstructorDecl& constructor) {
    const ir::Expr self = ir::let(function_, *block_, "self", ir::zero(function_.result));
    bindings_[nullptr] = self;
    for (const clang::CXXCtorInitializer* initialiser : constructor.inits()) {
        ir::Expr place = self;
        if (initialiser->isMemberInitializer()) {
            place = ir::part(module_, self, types_.field_index(*initialiser->getMember()));
        }
        std::uint32_t position = 0;
        for (const clang::CXXBaseSpecifier& base : constructor.getParent()->bases()) {
            if (initialiser->isBaseInitializer() &&
                context_.ast().hasSameType(base.getType(), clang::QualType(initialiser->getBaseClass(), 0))) {
                place = ir::part(module_, self, position);
            }
            ++position;
        }
        ir::Expr value = storable(lower(initialiser->getInit()), place.type);
        emit(ir::assign(std::move(place), std::move(value), at(*initialiser->getInit())));
    }
}

} // namespace vfxgen::frontend
