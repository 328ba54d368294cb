// Lowers one function. The members are defined in body_*.cpp, one file per group below.
#pragma once

#include "vfxgen/frontend/functions.hpp"
#include "vfxgen/ir/access.hpp"
#include "vfxgen/ir/build.hpp"

#include <clang/AST/ExprCXX.h>
#include <clang/AST/StmtCXX.h>

#include <set>

namespace vfxgen::frontend {

std::string too_large_message();

/// Side effects go to the current block as statements, so the expression that comes back is pure.
class Body {
public:
    Body(Functions& functions, const clang::FunctionDecl& declaration, Variant variant);

    ir::Function lower_function(Callee& callee);

private:
    /// Whether C++ fixes the order in which operands are evaluated.
    enum class Order { Unspecified, LeftToRight, RightToLeft };

    // body_function.cpp
    ir::Expr add_parameter(ir::Entity entity, clang::QualType type, clang::SourceLocation at, Callee& callee);
    ir::Expr add_overlapping_parameter(const ir::Entity& entity, const Overlap& overlap, Callee& callee);
    void add_parameters(Callee& callee);
    void initialise_members(const clang::CXXConstructorDecl& constructor);

    // body_statements.cpp
    void statement(const clang::Stmt* stmt);
    void dispatch(const clang::Stmt& stmt);
    ir::Block block_of(const clang::Stmt* stmt);
    void variable(const clang::VarDecl& declaration);
    void if_statement(const clang::IfStmt& stmt);
    void loop(const clang::Stmt& whole, const clang::Stmt* declaration, const clang::Expr* test,
              const clang::Stmt* body, const clang::Expr* step);
    void do_loop(const clang::DoStmt& stmt);
    void range_loop(const clang::CXXForRangeStmt& stmt);
    void emit_loop(std::optional<ir::Expr> test, ir::Block body, ir::Block step, ir::Location at);
    void switch_statement(const clang::SwitchStmt& stmt);
    void return_statement(const clang::ReturnStmt& stmt);

    // body_expressions.cpp
    ir::Expr lower(const clang::Expr* expr);
    ir::Expr dispatch(const clang::Expr& expr);
    void discard(const clang::Expr* expr);
    std::optional<ir::Expr> try_constant(const clang::Expr& expr);
    ir::Expr named(const clang::ValueDecl& declaration, const clang::Expr& use);
    ir::Expr member(const clang::MemberExpr& expr);
    ir::Expr cast(const clang::CastExpr& expr);
    ir::Expr subscript(const clang::Expr* base, const clang::Expr* index, const clang::Expr& whole);
    ir::Expr narrowed(const clang::Expr* expr);

    // body_operators.cpp
    ir::Expr unary(const clang::UnaryOperator& expr);
    ir::Expr increment(const clang::UnaryOperator& expr, bool keep_old);
    ir::Expr binary(const clang::BinaryOperator& expr);
    ir::Expr assignment(const clang::Expr* left, const clang::Expr* right, std::optional<ir::Op> op,
                        const clang::Expr& whole);
    ir::Expr short_circuit(const clang::BinaryOperator& expr);
    ir::Expr choice(const clang::ConditionalOperator& expr);

    // body_halves.cpp
    ir::Expr with_precision(ir::Expr value, const clang::Expr& source);
    ir::Expr rounded_as(ir::Expr value, clang::QualType type) const;
    bool is_in_half(const ir::Expr& value) const;

    // body_objects.cpp
    ir::Expr construction(const clang::CXXConstructExpr& expr);
    ir::Expr native_construction(const clang::CXXConstructExpr& expr, ir::Type type);
    ir::Expr aggregate(const clang::Expr& whole, llvm::ArrayRef<const clang::Expr*> parts, const clang::Expr* filler);

    // body_lambdas.cpp
    ir::Expr lambda(const clang::LambdaExpr& expr);
    ir::Expr copy_closure(const clang::CXXRecordDecl& closure, ir::Expr bundle);
    void bind_captures(const clang::CXXRecordDecl& closure, const ir::Expr& bundle);
    const clang::FunctionDecl* captured_function(const clang::LambdaCapture& capture) const;
    void add_captured_functions(clang::QualType type, PassedFunctions& passed) const;
    ir::Expr unpack_closure(const clang::CXXRecordDecl& closure, ir::Expr stored);
    ir::Expr storable(ir::Expr value, ir::Type type) const;

    // body_calls.cpp
    ir::Expr call(const clang::CallExpr& expr);
    const clang::FunctionDecl* function_named_by(const clang::Expr& expr) const;
    ir::Expr native_call(const clang::CallExpr& expr, llvm::StringRef name);
    ir::Expr atomic_call(ir::Op op, std::vector<ir::Expr> values, const clang::CallExpr& expr);
    ir::Expr user_call(const clang::FunctionDecl& function, llvm::ArrayRef<const clang::Expr*> arguments, Order order,
                       const clang::Expr& whole);
    ir::Expr inline_accessor(const clang::FunctionDecl& function, llvm::ArrayRef<const clang::Expr*> arguments,
                             Order order, const clang::Expr& whole);
    void check_chosen_reference(const ir::Expr& call, std::size_t position);

    // body_sequencing.cpp
    std::vector<ir::Expr> operands(llvm::ArrayRef<const clang::Expr*> exprs, Order order, const clang::Expr& whole);
    ir::Expr keep(std::string name, ir::Expr value);
    void note_stand_in(const ir::Expr& copy, const ir::Expr& referent);
    std::vector<ir::Region> possible_referents(const ir::Expr& reference) const;
    ir::Expr pin(ir::Expr place);
    ir::Expr referent(const std::string& name, ir::Expr lowered, const clang::Expr& source);
    ir::Expr writable(ir::Expr lowered, const clang::Expr& source);
    ir::Block collect(llvm::function_ref<void()> lowering);
    void emit(ir::Stmt stmt);

    ir::Type type_of(const clang::Expr& expr) { return types_.lower(expr.getType(), expr.getExprLoc()); }
    ir::Location at(const clang::Expr& expr) { return context_.locate(expr.getExprLoc()); }

    Functions& functions_;
    Context& context_;
    Types& types_;
    ir::Module& module_;
    const clang::FunctionDecl& declaration_;
    Variant variant_;

    ir::Function function_;
    ir::Block* block_ = &function_.body;
    std::map<const clang::ValueDecl*, ir::Expr> bindings_; ///< The null key is `this`.
    std::set<const clang::ValueDecl*> refused_variables_;
    std::set<std::uint32_t> unchanging_; ///< Locals that keep their first value.
    /// Locals that hold the value of a reference chosen at run time, and what it may refer to.
    std::map<std::uint32_t, std::vector<ir::Region>> stand_ins_;
    std::vector<ir::Expr> arguments_; ///< What each argument arrives in, before overlapping ones are merged.
    std::size_t nodes_ = 0;
    std::size_t expression_depth_ = 0;
    std::size_t statement_depth_ = 0;
    bool refused_ = false;
};

} // namespace vfxgen::frontend
