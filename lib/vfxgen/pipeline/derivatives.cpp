#include "vfxgen/pipeline/derivatives.hpp"

#include "vfxgen/ir/walk.hpp"

#include <map>

namespace vfxgen::pipeline {
namespace {

bool is_derivative(const ir::Expr& expr) {
    return expr.kind == ir::ExprKind::Operation && ir::uses_derivatives(expr.op);
}

/// Which invocations must arrive together: a block of pixels at a derivative, or a group of threads at a barrier.
enum class Team : std::uint8_t { Pixels, Threads };

/// Finds which variables may differ within a team, and which code only some of it may run.
class Divergence {
public:
    Divergence(const ir::Module& module, Team team, ir::Diagnostics& diagnostics)
        : module_(module), team_(team), teamwork_(ir::teamwork_of(module.functions)), diagnostics_(diagnostics) {}

    void check(std::uint32_t function, const std::vector<bool>& varying_parameters) {
        if (!checked_.emplace(function, varying_parameters).second) {
            return;
        }
        Scope scope{varying_parameters};
        scope.varies.resize(module_.functions[function].locals.size());
        // A loop carries values backward, so go round until nothing is learnt.
        for (std::vector<bool> before; before != scope.varies;) {
            before = scope.varies;
            block(scope, module_.functions[function].body, false);
        }
    }

    /// A flat varying is the same for a whole triangle.
    std::set<std::pair<ir::Type, std::uint32_t>> flat_fields;

private:
    struct Scope {
        std::vector<bool> varies;
    };

    /// The ways in which some pixels, and not others, may have left a block.
    struct Exits {
        bool by_return = false;
        bool by_break = false;
        bool by_continue = false;

        bool any() const { return by_return || by_break || by_continue; }
    };

    bool varies(const Scope& scope, const ir::Expr& expr) const {
        if (expr.kind == ir::ExprKind::Member && flat_fields.contains({expr.args[0].type, expr.index})) {
            return false;
        }
        // Compilers cannot tell whether threads read the same from memory that threads write.
        if (expr.type.kind == ir::TypeKind::Buffer && module_.array(expr.type).writable) {
            return true;
        }
        return (expr.kind == ir::ExprKind::Local && scope.varies[expr.index]) ||
               std::ranges::any_of(expr.args, [&](const ir::Expr& arg) { return varies(scope, arg); });
    }

    static void taint(Scope& scope, const ir::Expr& place) {
        if (ir::root_of(place).kind == ir::ExprKind::Local) {
            scope.varies[ir::root_of(place).index] = true;
        }
    }

    bool needs_team(const ir::Expr& expr) const {
        if (expr.kind != ir::ExprKind::Call) {
            return is_derivative(expr);
        }
        return team_ == Team::Threads ? teamwork_[expr.index].has_barriers
                                      : find_derivative(module_, expr.index).has_value();
    }

    void refuse(ir::Location at) {
        diagnostics_.error(
            at, team_ == Team::Threads
                    ? "only some threads of a group may reach this barrier, and they would wait for ever; it must not "
                      "follow a branch, loop or return that depends on the thread, on shared memory or on an RWBuffer"
                    : "only some pixels may get here, so this has no neighbours to take a derivative or mip level "
                      "from; move it before the branch, or use sample_level or sample_grad");
    }

    void expression(Scope& scope, const ir::Expr& expr, bool diverged) {
        const bool is_call = expr.kind == ir::ExprKind::Call;
        const bool chooses = expr.kind == ir::ExprKind::Conditional ||
                             (expr.type.is_scalar() && (expr.is(ir::Op::Both) || expr.is(ir::Op::Either)));
        std::vector<bool> varying_arguments;
        for (const ir::Expr& arg : expr.args) {
            expression(scope, arg, diverged || (chooses && !varying_arguments.empty() && varying_arguments[0]));
            varying_arguments.push_back(varies(scope, arg));
        }
        if (const bool is_joint = needs_team(expr); is_joint && diverged) {
            refuse(expr.at);
        } else if (is_joint && is_call) {
            check(expr.index, varying_arguments);
        }
        if (is_call) {
            for (std::size_t i = 0; i < expr.args.size(); ++i) {
                if (module_.functions[expr.index].locals[i].is_reference && (diverged || varies(scope, expr))) {
                    taint(scope, expr.args[i]);
                }
            }
        }
    }

    Exits statement(Scope& scope, const ir::Stmt& stmt, bool diverged) {
        const bool depends = std::ranges::any_of(stmt.exprs, [&](const ir::Expr& expr) { return varies(scope, expr); });
        const bool is_loop = stmt.kind == ir::StmtKind::Loop;
        Exits exits{diverged && stmt.kind == ir::StmtKind::Return, diverged && stmt.kind == ir::StmtKind::Break,
                    diverged && stmt.kind == ir::StmtKind::Continue};
        if (stmt.kind == ir::StmtKind::Barrier && diverged) {
            refuse(stmt.at);
        }
        bool inside = diverged || depends;
        for (int pass = 0; pass < 2; ++pass) {
            for (const ir::Block& inner : stmt.blocks) {
                const Exits found = block(scope, inner, inside);
                exits = {exits.by_return || found.by_return, exits.by_break || found.by_break,
                         exits.by_continue || found.by_continue};
            }
            // Threads that part in a loop or switch are not sure to meet again before its end.
            const bool parts = team_ == Team::Threads ? stmt.kind != ir::StmtKind::If && exits.any()
                                                      : is_loop && (exits.by_return || exits.by_break);
            if (inside || !parts) {
                break;
            }
            inside = true;
        }
        for (const ir::Expr& expr : stmt.exprs) {
            expression(scope, expr, is_loop ? inside : diverged);
        }
        if ((stmt.kind == ir::StmtKind::Assign || stmt.kind == ir::StmtKind::Declare) && (diverged || depends)) {
            taint(scope, stmt.exprs[0]);
        }
        return {exits.by_return, exits.by_break && stmt.kind != ir::StmtKind::Switch && !is_loop,
                exits.by_continue && !is_loop};
    }

    Exits block(Scope& scope, const ir::Block& statements, bool diverged) {
        Exits exits;
        for (const ir::Stmt& stmt : statements) {
            const Exits found = statement(scope, stmt, diverged || exits.any());
            exits = {exits.by_return || found.by_return, exits.by_break || found.by_break,
                     exits.by_continue || found.by_continue};
        }
        return exits;
    }

    const ir::Module& module_;
    Team team_;
    std::vector<ir::Teamwork> teamwork_;
    ir::Diagnostics& diagnostics_;
    std::set<std::pair<std::uint32_t, std::vector<bool>>> checked_;
};

} // namespace

std::optional<ir::Location> find_derivative(const ir::Module& module, std::uint32_t function) {
    std::optional<ir::Location> found;
    ir::walk_exprs(module.functions[function].body, [&](const ir::Expr& expr) {
        if (!found && is_derivative(expr)) {
            found = expr.at;
        } else if (!found && expr.kind == ir::ExprKind::Call) {
            found = find_derivative(module, expr.index);
            found = found && module.files[found->file].is_library ? expr.at : found;
        }
    });
    return found;
}

void check_barriers(const ir::Module& module, const StageFunction& stage, ir::Diagnostics& diagnostics) {
    std::vector<bool> varying;
    for (const Argument& argument : stage.arguments) {
        varying.push_back(argument.role == Role::ThreadIndex || argument.role == Role::LocalIndex);
    }
    Divergence(module, Team::Threads, diagnostics).check(stage.function, varying);
}

void check_derivatives(const ir::Module& module, const Pipeline& pipeline, ir::Diagnostics& diagnostics) {
    Divergence divergence(module, Team::Pixels, diagnostics);
    const std::vector<ir::Field>& fields = module.struct_of(pipeline.raster.type).fields;
    for (std::uint32_t i = 0; i < fields.size(); ++i) {
        if (fields[i].has(ir::Mark::Flat) ||
            (fields[i].type.is_numeric() && fields[i].type.scalar != ir::Scalar::Float)) {
            divergence.flat_fields.emplace(pipeline.raster.type, i);
        }
    }
    std::vector<bool> varying;
    for (const Argument& argument : pipeline.fragment->arguments) {
        varying.push_back(argument.role == Role::Varyings);
    }
    divergence.check(pipeline.fragment->function, varying);
}

} // namespace vfxgen::pipeline
