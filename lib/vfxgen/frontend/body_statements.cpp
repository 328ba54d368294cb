#include "vfxgen/frontend/body.hpp"
#include "vfxgen/frontend/halves.hpp"
#include "vfxgen/frontend/metal_spaces.hpp"
#include "vfxgen/frontend/origin.hpp"
#include "vfxgen/ir/flow.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/support/error.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace vfxgen::frontend {
namespace {

using ir::StmtKind;

ir::Stmt break_unless(ir::Expr test, ir::Location at) {
    return ir::if_then(ir::negation(std::move(test)), ir::list(ir::Stmt{StmtKind::Break}), {}, at);
}

} // namespace

void Body::statement(const clang::Stmt* stmt) {
    if (stmt == nullptr || nodes_ > max_function_size * 10) {
        return;
    }
    try {
        dispatch(*stmt);
    } catch (const Refused&) {
        refused_ = true;
    }
}

ir::Block Body::block_of(const clang::Stmt* stmt) {
    const llvm::SaveAndRestore depth(statement_depth_, statement_depth_ + 1);
    if (statement_depth_ > max_statement_depth && stmt != nullptr) {
        context_.refuse(
            stmt->getBeginLoc(),
            fmt::format(
                "statements are nested more than {} deep, counting each 'else if'; use a switch or split the function",
                max_statement_depth));
    }
    return collect([&] { statement(stmt); });
}

void Body::dispatch(const clang::Stmt& stmt) {
    const ir::Location here = context_.locate(stmt.getBeginLoc());
    switch (stmt.getStmtClass()) {
    case clang::Stmt::NullStmtClass: return;
    case clang::Stmt::CompoundStmtClass:
        for (const clang::Stmt* inner : stmt.children()) {
            statement(inner);
        }
        return;
    case clang::Stmt::AttributedStmtClass: return statement(llvm::cast<clang::AttributedStmt>(stmt).getSubStmt());
    case clang::Stmt::LabelStmtClass: return statement(llvm::cast<clang::LabelStmt>(stmt).getSubStmt());
    case clang::Stmt::DeclStmtClass:
        for (const clang::Decl* declaration : llvm::cast<clang::DeclStmt>(stmt).decls()) {
            if (const auto* declared = llvm::dyn_cast<clang::VarDecl>(declaration)) {
                variable(*declared);
            }
        }
        return;
    case clang::Stmt::IfStmtClass: return if_statement(llvm::cast<clang::IfStmt>(stmt));
    case clang::Stmt::ForStmtClass: {
        const auto& each = llvm::cast<clang::ForStmt>(stmt);
        statement(each.getInit());
        return loop(stmt, each.getConditionVariableDeclStmt(), each.getCond(), each.getBody(), each.getInc());
    }
    case clang::Stmt::WhileStmtClass: {
        const auto& each = llvm::cast<clang::WhileStmt>(stmt);
        return loop(stmt, each.getConditionVariableDeclStmt(), each.getCond(), each.getBody(), nullptr);
    }
    case clang::Stmt::DoStmtClass: return do_loop(llvm::cast<clang::DoStmt>(stmt));
    case clang::Stmt::CXXForRangeStmtClass: return range_loop(llvm::cast<clang::CXXForRangeStmt>(stmt));
    case clang::Stmt::SwitchStmtClass: return switch_statement(llvm::cast<clang::SwitchStmt>(stmt));
    case clang::Stmt::BreakStmtClass: return emit({.kind = StmtKind::Break, .at = here});
    case clang::Stmt::ContinueStmtClass: return emit({.kind = StmtKind::Continue, .at = here});
    case clang::Stmt::ReturnStmtClass: return return_statement(llvm::cast<clang::ReturnStmt>(stmt));
    case clang::Stmt::GotoStmtClass:
    case clang::Stmt::IndirectGotoStmtClass:
        context_.refuse(here, "goto is not supported in shaders; use a loop, break or return");
    case clang::Stmt::CXXTryStmtClass:
        context_.refuse(here, "exceptions are not supported in shaders; return a value that says what happened");
    case clang::Stmt::CaseStmtClass:
    case clang::Stmt::DefaultStmtClass:
        context_.refuse(
            here, "a case label inside another statement is not supported in shaders; put it directly in the switch");
    default:
        if (const auto* expr = llvm::dyn_cast<clang::Expr>(&stmt)) {
            return discard(expr);
        }
        context_.refuse(here,
                        "this kind of statement is not supported in shaders; rewrite it with if, switch and loops");
    }
}

void Body::variable(const clang::VarDecl& declaration) {
    const clang::QualType type = declaration.getType();
    const clang::Expr* initialiser = declaration.getInit();
    try {
        if (!declaration.hasLocalStorage() && !type.isConstant(context_.ast())) {
            context_.refuse(declaration.getLocation(), "a static variable cannot keep its value between shader "
                                                       "invocations; make it constexpr or pass it as a parameter");
        }
        // Constants are evaluated where they are used, so their type may be one that shaders lack.
        if (!declaration.hasLocalStorage() || (declaration.isConstexpr() && !scalar_of(type) &&
                                               closure_of(type) == nullptr && !has_mutable_field(type))) {
            return;
        }
        const std::string name = declaration.getName().empty() ? "parts" : declaration.getName().str();
        if (type->isReferenceType() || closure_of(type) != nullptr) {
            bindings_[&declaration] = referent(name, lower(initialiser), *initialiser);
        } else if (const ir::Type lowered = types_.lower(type, declaration.getLocation()); lowered.is_resource()) {
            bindings_[&declaration] = lower(initialiser);
        } else {
            // C++ computes a constant while compiling, so it may recurse or use types that shaders lack.
            const std::optional<ir::Expr> known =
                declaration.isUsableInConstantExpressions(context_.ast()) ? try_constant(*initialiser) : std::nullopt;
            ir::Expr value = known ? *known : initialiser != nullptr ? lower(initialiser) : ir::zero(lowered);
            const ir::Location here = context_.locate(declaration.getLocation());
            const ir::Expr declared = ir::add_local(function_, name, lowered, here);
            const bool is_deduced = type->getContainedAutoType() != nullptr && lowered.is_numeric();
            if (is_deduced ? is_in_half(value) : is_half(type)) {
                function_.locals.back().markers.push_back({ir::Mark::Half});
            }
            if (declared_space(declaration) == AddressSpace::Threadgroup) {
                function_.locals.back().markers.push_back({ir::Mark::GroupShared});
            } else {
                emit(ir::declare(declared, std::move(value), here));
            }
            bindings_[&declaration] = declared;
            if (type.isConstQualified() && lowered.is_numeric()) {
                unchanging_.insert(declared.index);
            }
        }
        if (const auto* decomposed = llvm::dyn_cast<clang::DecompositionDecl>(&declaration)) {
            for (const clang::BindingDecl* binding : decomposed->bindings()) {
                if (const clang::VarDecl* holder = binding->getHoldingVar()) {
                    variable(*holder);
                }
            }
        }
    } catch (const Refused&) {
        refused_variables_.insert(&declaration);
        refused_ = true;
    }
}

void Body::if_statement(const clang::IfStmt& stmt) {
    statement(stmt.getInit());
    statement(stmt.getConditionVariableDeclStmt());
    if (const std::optional<const clang::Stmt*> kept = stmt.getNondiscardedCase(context_.ast())) {
        return statement(*kept);
    }
    ir::Expr test = ir::zero(ir::bool_type);
    try {
        test = lower(stmt.getCond());
    } catch (const Refused&) {
        refused_ = true; // The branches may hold more errors.
    }
    ir::Block then_block = block_of(stmt.getThen());
    ir::Block else_block = block_of(stmt.getElse());
    emit(ir::if_then(std::move(test), std::move(then_block), std::move(else_block), context_.locate(stmt.getIfLoc())));
}

void Body::loop(const clang::Stmt& whole, const clang::Stmt* declaration, const clang::Expr* test,
                const clang::Stmt* body, const clang::Expr* step) {
    const ir::Location here = context_.locate(whole.getBeginLoc());
    std::optional<ir::Expr> condition;
    ir::Block pass = collect([&] {
        statement(declaration);
        try {
            condition = test != nullptr ? std::optional(lower(test)) : std::nullopt;
        } catch (const Refused&) {
            refused_ = true;
        }
    });
    if (condition && !pass.empty()) {
        pass.push_back(break_unless(std::move(*condition), here));
        condition.reset();
    }
    ir::append(pass, block_of(body));
    emit_loop(std::move(condition), std::move(pass), block_of(step), here);
}

void Body::do_loop(const clang::DoStmt& stmt) {
    ir::Block pass = block_of(stmt.getBody());
    ir::Block step = collect([&] { emit(break_unless(lower(stmt.getCond()), at(*stmt.getCond()))); });
    emit_loop(std::nullopt, std::move(pass), std::move(step), context_.locate(stmt.getBeginLoc()));
}

void Body::range_loop(const clang::CXXForRangeStmt& stmt) {
    statement(stmt.getInit());
    const ir::Location here = context_.locate(stmt.getBeginLoc());
    const auto* list = llvm::dyn_cast<clang::CXXStdInitializerListExpr>(stmt.getRangeInit()->IgnoreImplicit());
    const clang::Expr& elements = list != nullptr ? *list->getSubExpr() : *stmt.getRangeInit();
    const ir::Expr range = referent("range", lower(&elements), elements);
    if (!range.type.is_array()) {
        context_.refuse(stmt.getRangeInit()->getExprLoc(),
                        "range-for works on arrays and braced lists only; use an index");
    }
    const ir::Expr index = ir::let(function_, *block_, "i", ir::zero(ir::int_type));
    unchanging_.insert(index.index); // For as long as a reference in the body lives.
    // The loop variable's initialiser dereferences the iterator, which stands for the element.
    bindings_[llvm::cast<clang::VarDecl>(stmt.getBeginStmt()->getSingleDecl())] =
        ir::element(module_, range, index, here);
    ir::Block pass = block_of(stmt.getLoopVarStmt());
    ir::append(pass, block_of(stmt.getBody()));
    emit_loop(ir::binary(ir::Op::Less, index, ir::constant(ir::int_type, module_.part_count(range.type))),
              std::move(pass),
              ir::list(ir::assign(index, ir::binary(ir::Op::Add, index, ir::constant(ir::int_type, 1)))), here);
}

void Body::emit_loop(std::optional<ir::Expr> test, ir::Block body, ir::Block step, ir::Location at) {
    std::size_t continues = 0;
    ir::walk_stmts(body, [&](const ir::Stmt& stmt) { continues += stmt.kind == StmtKind::Continue ? 1 : 0; });
    if (continues * ir::size_of(step) > max_function_size) {
        context_.refuse(at, too_large_message());
    }
    emit(ir::make_loop(std::move(test), std::move(body), std::move(step), at));
}

void Body::switch_statement(const clang::SwitchStmt& stmt) {
    statement(stmt.getInit());
    statement(stmt.getConditionVariableDeclStmt());
    const ir::Location here = context_.locate(stmt.getBeginLoc());
    ir::Expr selector = lower(stmt.getCond());
    std::vector<ir::Case> cases;
    const auto add = [&](const clang::Stmt* inner) {
        for (; llvm::isa<clang::SwitchCase>(inner); inner = llvm::cast<clang::SwitchCase>(inner)->getSubStmt()) {
            if (cases.empty() || !cases.back().body.empty()) {
                cases.emplace_back();
            }
            const auto* label = llvm::dyn_cast<clang::CaseStmt>(inner);
            if (label == nullptr) {
                cases.back().is_default = true;
            } else if (label->caseStmtIsGNURange()) {
                context_.refuse(label->getBeginLoc(), "case ranges are not supported in shaders; list each value");
            } else {
                cases.back().labels.push_back(
                    static_cast<ir::Word>(label->getLHS()->EvaluateKnownConstInt(context_.ast()).getExtValue()));
            }
        }
        ir::Block lowered = block_of(inner);
        for (ir::Stmt& each : lowered) {
            // A later case may use a variable that this one declares.
            if (each.kind == StmtKind::Declare && llvm::isa<clang::DeclStmt>(inner)) {
                emit(ir::declare(each.exprs[0], ir::zero(each.exprs[0].type), each.at));
                each.kind = StmtKind::Assign;
            }
        }
        if (!cases.empty() && ir::falls_off(cases.back().body)) {
            ir::append(cases.back().body, std::move(lowered));
        }
    };
    if (const auto* compound = llvm::dyn_cast<clang::CompoundStmt>(stmt.getBody())) {
        std::ranges::for_each(compound->body(), add);
    } else {
        add(stmt.getBody());
    }

    // Each case gets a copy of those that it falls into.
    std::size_t total = 0;
    std::size_t chain = 0;
    for (const ir::Case& each : llvm::reverse(cases)) {
        chain = ir::size_of(each.body) + (ir::falls_off(each.body) ? chain : 0);
        total += chain;
    }
    if (total > max_function_size) {
        context_.refuse(here, too_large_message());
    }
    for (ir::Stmt& each : ir::make_switch(function_, std::move(selector), std::move(cases), here)) {
        if (each.kind == StmtKind::Switch) {
            each.enumeration = types_.enumeration(stmt.getCond()->IgnoreParenImpCasts()->getType());
        }
        emit(std::move(each));
    }
}

void Body::return_statement(const clang::ReturnStmt& stmt) {
    const ir::Location here = context_.locate(stmt.getReturnLoc());
    if (llvm::isa<clang::CXXConstructorDecl>(declaration_)) {
        return emit(ir::return_value(bindings_[nullptr], here));
    }
    if (!function_.result.is_void()) {
        return emit(ir::return_value(storable(lower(stmt.getRetValue()), function_.result), here));
    }
    if (stmt.getRetValue() != nullptr) {
        discard(stmt.getRetValue());
    }
    emit({.kind = StmtKind::Return, .at = here});
}

} // namespace vfxgen::frontend
