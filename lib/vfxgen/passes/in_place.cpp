#include "vfxgen/passes/in_place.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/teamwork.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/rewrite.hpp"

#include <algorithm>
#include <utility>

namespace vfxgen::passes {
namespace {

bool declares_shared(const ir::Function& function) {
    return std::ranges::any_of(function.locals,
                               [](const ir::Variable& each) { return each.has(ir::Mark::GroupShared); });
}

void check_shared(const ir::Module& module, const ir::Function& function, ir::Diagnostics& diagnostics) {
    for (const ir::Variable& parameter : function.parameters()) {
        if (!parameter.has(ir::Mark::GroupShared)) {
            continue;
        }
        if (function.stage() != ir::Stage::Compute || !parameter.has(ir::Mark::Reference) ||
            parameter.type.is_resource()) {
            diagnostics.error(parameter.at,
                              "VFX_SHARED marks a reference parameter of a compute stage, as in "
                              "'VFX_SHARED array<float, 64>& tile'; other functions take a plain reference");
        }
        bool is_plain = !parameter.has(ir::Mark::Half);
        const auto is_half = [](const ir::Field& field) { return field.has(ir::Mark::Half); };
        ir::walk_type(module, parameter.type, [&](ir::Type part) {
            is_plain = is_plain && !part.is_matrix() && !part.holds(ir::Scalar::Bool) &&
                       !(part.is_struct() && std::ranges::any_of(module.struct_of(part).fields, is_half));
        });
        if (!is_plain) {
            diagnostics.error(parameter.at,
                              "shared memory holds no bool, half or matrix; use a uint, a float or vectors");
        }
    }
}

/// A stage takes its shared memory as a parameter. Metal declares it in the kernel, and that becomes a global.
void make_shared_buffers(ir::Module& module, ir::Function& function) {
    for (std::uint32_t i = 0; i < function.locals.size(); ++i) {
        ir::Variable& variable = function.locals[i];
        if (!variable.has(ir::Mark::GroupShared)) {
            continue;
        }
        const ir::Type type = module.array_of({.element = variable.type, .writable = true, .is_shared = true});
        const bool is_parameter = i < function.parameter_count;
        variable.type = is_parameter ? type : variable.type;
        const ir::Expr buffer = is_parameter
                                    ? ir::local(function, i)
                                    : ir::add_global(module, {{.name = variable.name}, type, ir::Storage::Resource});
        ir::walk_exprs(function.body, [&](ir::Expr& expr) {
            if (expr.kind == ir::ExprKind::Local && expr.index == i) {
                expr = ir::element(module, buffer, ir::zero(ir::int_type), expr.at);
            }
        });
    }
}

/// Calls `visit` with the buffer of a place, and then with each index that is known only at run time.
template <class Visit> void walk_inputs(ir::Expr& place, const Visit& visit) {
    if (!ir::selects_part(place)) {
        return visit(place);
    }
    walk_inputs(place.args[0], visit);
    if (place.kind == ir::ExprKind::Index && place.args[1].kind != ir::ExprKind::Constant) {
        visit(place.args[1]);
    }
}

class PlaceSpecialiser {
public:
    PlaceSpecialiser(ir::Module& module, std::vector<ir::Teamwork> teamwork)
        : module_(module), teamwork_(std::move(teamwork)), originals_(std::exchange(module.functions, {})),
          copies_(originals_.size()) {}

    void run() {
        for (std::uint32_t i = 0; i < originals_.size(); ++i) {
            copy_for(i, Paths(originals_[i].parameter_count));
        }
        ir::drop_uncalled(module_);
    }

private:
    /// For each parameter, the way to its place with the inputs left blank, or a void if it is passed as usual.
    using Paths = std::vector<ir::Expr>;

    bool stays_in_place(const ir::Expr& call, std::size_t position) const {
        const ir::Variable& parameter = originals_[call.index].locals[position];
        const ir::Expr& argument = call.args[position];
        if (!parameter.is_borrowed || !ir::is_in_buffer(argument)) {
            return false;
        }
        const ir::Array& buffer = module_.array(ir::root_of(argument).type);
        return (buffer.writable && teamwork_[call.index].any()) ||
               (buffer.is_shared && (parameter.is_reference || !argument.type.is_numeric()));
    }

    void specialise(ir::Expr& call) {
        Paths paths(call.args.size());
        std::vector<ir::Expr> arguments;
        for (std::size_t i = 0; i < paths.size(); ++i) {
            if (!stays_in_place(call, i)) {
                arguments.push_back(std::move(call.args[i]));
                continue;
            }
            paths[i] = std::move(call.args[i]);
            walk_inputs(paths[i], [&](ir::Expr& input) {
                arguments.push_back(std::exchange(input, {ir::ExprKind::Local, input.type}));
            });
        }
        call.args = std::move(arguments);
        call.index = copy_for(call.index, paths);
    }

    /// Adds the parameters through which the function reaches the place, and returns that.
    ir::Expr add_inputs(ir::Function& function, const ir::Variable& parameter, ir::Expr path) const {
        const bool is_whole = module_.is_shared(path.args[0].type);
        walk_inputs(path, [&](ir::Expr& input) {
            const bool is_buffer = input.type.is_resource();
            const char* suffix = !is_buffer ? "_index" : is_whole ? "" : "_memory";
            input = ir::add_local(function, parameter.name + suffix, input.type, parameter.at);
            function.locals.back().is_reference = is_buffer && parameter.is_reference;
        });
        return path;
    }

    std::uint32_t copy_for(std::uint32_t index, const Paths& paths) {
        for (const auto& [known, copy] : copies_[index]) {
            if (std::ranges::equal(known, paths, ir::is_same)) {
                return copy;
            }
        }
        const ir::Function& original = originals_[index];
        ir::Function function = original;
        function.locals.clear();
        std::vector<ir::Expr> replacements;
        for (std::uint32_t i = 0; i < original.locals.size(); ++i) {
            if (i < paths.size() && !paths[i].type.is_void()) {
                replacements.push_back(add_inputs(function, original.locals[i], paths[i]));
                // The copy of an export is not one.
                function.address.clear();
                std::erase_if(function.markers,
                              [](const ir::Marker& marker) { return marker.mark == ir::Mark::Export; });
            } else {
                function.locals.push_back(original.locals[i]);
                replacements.push_back(ir::local(function, static_cast<std::uint32_t>(function.locals.size() - 1)));
            }
            if (i < paths.size()) {
                function.parameter_count = static_cast<std::uint32_t>(function.locals.size());
            }
        }
        ir::walk_exprs(function.body, [&](ir::Expr& expr) {
            if (expr.kind == ir::ExprKind::Local) {
                expr = replacements[expr.index];
            } else if (expr.kind == ir::ExprKind::Call) {
                specialise(expr);
            }
        });
        module_.functions.push_back(std::move(function));
        return copies_[index].emplace_back(paths, static_cast<std::uint32_t>(module_.functions.size() - 1)).second;
    }

    ir::Module& module_;
    std::vector<ir::Teamwork> teamwork_;
    std::vector<ir::Function> originals_;
    std::vector<std::vector<std::pair<Paths, std::uint32_t>>> copies_;
};

void check_atomics(const ir::Function& function, ir::Diagnostics& diagnostics) {
    ir::walk_exprs(function.body, [&](const ir::Expr& expr) {
        if (expr.is_atomic() && !ir::is_in_buffer(expr.args[0])) {
            diagnostics.error(expr.at, "an atomic works on an RWBuffer or on shared memory; no other thread sees this "
                                       "variable, so change it as usual");
        }
    });
}

/// The front end keeps each old value in a variable. That goes if nothing reads it, or if the next line only copies it.
void drop_spare_variables(ir::Function& function) {
    std::vector<std::size_t> mentions(function.locals.size());
    ir::walk_exprs(function.body, [&](const ir::Expr& expr) {
        if (expr.kind == ir::ExprKind::Local) {
            ++mentions[expr.index];
        }
    });
    const auto keeps_old = [](const ir::Stmt& stmt) {
        return stmt.kind == ir::StmtKind::Declare && stmt.exprs[1].is_atomic();
    };
    rewrite_statements(function.body, [&](ir::Stmt stmt, ir::Block& out) {
        if (keeps_old(stmt) && mentions[stmt.exprs[0].index] == 1) {
            out.push_back({.kind = ir::StmtKind::Call, .exprs = ir::list(std::move(stmt.exprs[1])), .at = stmt.at});
        } else if (stmt.kind == ir::StmtKind::Declare && !out.empty() && keeps_old(out.back()) &&
                   ir::is_same(stmt.exprs[1], out.back().exprs[0]) && mentions[stmt.exprs[1].index] == 2) {
            out.back().exprs[0] = std::move(stmt.exprs[0]);
        } else {
            out.push_back(std::move(stmt));
        }
    });
}

} // namespace

void keep_memory_in_place(ir::Module& module) {
    std::vector<ir::Teamwork> teamwork = ir::teamwork_of(module.functions);
    if (std::ranges::none_of(teamwork, &ir::Teamwork::any) && std::ranges::none_of(module.functions, declares_shared)) {
        return;
    }
    ir::Diagnostics diagnostics(module);
    for (const ir::Function& function : module.functions) {
        check_shared(module, function, diagnostics);
    }
    diagnostics.throw_if_errors();
    for (ir::Function& function : module.functions) {
        make_shared_buffers(module, function);
    }
    PlaceSpecialiser(module, std::move(teamwork)).run();
    for (ir::Function& function : module.functions) {
        check_atomics(function, diagnostics);
        drop_spare_variables(function);
    }
    diagnostics.throw_if_errors();
}

} // namespace vfxgen::passes
