#include "vfxgen/passes/bind_resources.hpp"

#include "vfxgen/ir/access.hpp"
#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/names.hpp"
#include "vfxgen/passes/rewrite.hpp"

#include <map>

namespace vfxgen::passes {
namespace {

/// Four matrices. The library's blocks, such as the camera, are smaller, and read better as plain structs.
constexpr std::uint32_t most_copied_scalars = 64;

// A pattern is an expression that reaches into resources. Each value in it that is known only at run time is a hole.
ir::Expr hole(ir::Type type) { return {ir::ExprKind::Local, type}; }

/// Calls `visit` with each hole, in the order of `ResourceBinder::pattern_of`.
template <class Visit> void walk_holes(ir::Expr& pattern, const Visit& visit) {
    ir::walk_expr(pattern, [&](ir::Expr& expr) {
        if (expr.kind == ir::ExprKind::Local) {
            visit(expr);
        }
    });
}

class ResourceBinder {
public:
    explicit ResourceBinder(ir::Module& module)
        : module_(module), names_(names_in(module)), originals_(std::exchange(module.functions, {})),
          copies_(originals_.size()) {}

    void run() {
        const ir::Function& last = originals_.back();
        std::vector<ir::Expr> patterns;
        for (const ir::Variable& parameter : last.parameters()) {
            patterns.push_back(hole(parameter.type));
        }
        bind(static_cast<std::uint32_t>(originals_.size() - 1), patterns);
    }

private:
    struct Copy {
        std::vector<ir::Expr> patterns;
        std::uint32_t index;
    };

    /// A copy of a function while it is made.
    struct Work {
        const ir::Function& original;
        ir::Function function;
        std::vector<ir::Region> writes{};
        std::vector<std::optional<ir::Expr>> replacements{}; ///< For each local of the original.
    };

    bool is_resource(const ir::Expr& expr) const {
        return expr.kind == ir::ExprKind::Global && module_.globals[expr.index].storage == ir::Storage::Resource;
    }

    /// Whether the value is better left where it is, or is made from one that is.
    bool stays_in_place(const ir::Expr& expr) const {
        if (expr.kind == ir::ExprKind::Construct) {
            return expr.type.is_struct() &&
                   std::ranges::any_of(expr.args, [&](const ir::Expr& part) { return stays_in_place(part); });
        }
        const ir::Expr& root = ir::root_of(expr);
        const bool may_change = root.type.kind == ir::TypeKind::Buffer && module_.array(root.type).writable;
        return is_resource(expr) || (is_resource(root) && !may_change && is_read_in_place(module_, expr.type));
    }

    /// Moves what fills the holes to `values`.
    ir::Expr pattern_of(ir::Expr value, std::vector<ir::Expr>& values) const {
        if (!stays_in_place(value)) {
            return hole(values.emplace_back(std::move(value)).type);
        }
        if (value.kind == ir::ExprKind::Construct) {
            for (ir::Expr& part : value.args) {
                part = pattern_of(std::move(part), values);
            }
        } else {
            take_indices(value, values);
        }
        return value;
    }

    static void take_indices(ir::Expr& place, std::vector<ir::Expr>& values) {
        if (ir::selects_part(place)) {
            take_indices(place.args[0], values);
        }
        if (place.kind == ir::ExprKind::Index && place.args[1].kind != ir::ExprKind::Constant) {
            place.args[1] = hole(values.emplace_back(std::move(place.args[1])).type);
        }
    }

    /// What stands for a variable with this value. The fields that the function writes are copied, and only those.
    ir::Expr stand_in(Work& work, const ir::Region& part, const std::string& name, ir::Expr value, ir::Block& out) {
        if (value.type.is_resource() || !ir::find_overlap({part}, work.writes)) {
            return value;
        }
        const bool is_written_whole = std::ranges::any_of(work.writes, [&](const ir::Region& write) {
            return write.path.size() <= part.path.size() && ir::find_overlap({part}, {write});
        });
        if (is_written_whole || !value.type.is_struct()) {
            return ir::let(work.function, out, name, std::move(value));
        }
        std::vector<ir::Expr> fields;
        for (std::uint32_t i = 0; i < module_.part_count(value.type); ++i) {
            ir::Region field = part;
            field.path.push_back(i);
            const std::string& field_name = module_.struct_of(value.type).fields[i].name;
            ir::Expr own = value.kind == ir::ExprKind::Construct ? value.args[i] : ir::part(module_, value, i);
            fields.push_back(stand_in(work, field, claim_among(names_, name + "_" + field_name), std::move(own), out));
        }
        return ir::construct(value.type, std::move(fields));
    }

    static ir::Expr keep_local(Work& work, std::uint32_t index) {
        work.function.locals.push_back(work.original.locals[index]);
        return ir::local(work.function, static_cast<std::uint32_t>(work.function.locals.size() - 1));
    }

    void substitute(Work& work, ir::Expr& whole) {
        ir::walk_expr(whole, [&](ir::Expr& expr) {
            if (expr.kind == ir::ExprKind::Local) {
                std::optional<ir::Expr>& replacement = work.replacements[expr.index];
                replacement = replacement ? replacement : keep_local(work, expr.index);
                expr = *replacement;
            } else if (expr.kind == ir::ExprKind::Member && expr.args[0].kind == ir::ExprKind::Construct &&
                       !expr.args[0].args.empty()) {
                expr = ir::Expr(expr.args[0].args[expr.index]);
            } else if (expr.kind == ir::ExprKind::Call) {
                bind_call(expr);
            }
        });
    }

    void bind_declaration(Work& work, ir::Stmt stmt, ir::Block& out) {
        const std::uint32_t variable = stmt.exprs[0].index;
        substitute(work, stmt.exprs[1]);
        // Cases that fall through declare a variable more than once, each time for the statements after it.
        if (!stays_in_place(stmt.exprs[1])) {
            stmt.exprs[0] = *(work.replacements[variable] = keep_local(work, variable));
            return out.push_back(std::move(stmt));
        }
        const std::string& name = work.original.locals[variable].name;
        std::vector<ir::Expr> values;
        ir::Expr pattern = pattern_of(std::move(stmt.exprs[1]), values);
        auto next = values.begin();
        walk_holes(pattern, [&](ir::Expr& each) {
            each = ir::let(work.function, out, claim_among(names_, name + "_part"), std::move(*next++));
        });
        work.replacements[variable] = stand_in(work, {variable}, name, std::move(pattern), out);
    }

    ir::Block bind_block(Work& work, ir::Block block) {
        ir::Block out;
        for (ir::Stmt& stmt : block) {
            if (stmt.kind == ir::StmtKind::Declare && is_read_in_place(module_, stmt.exprs[0].type)) {
                bind_declaration(work, std::move(stmt), out);
                continue;
            }
            for (ir::Expr& expr : stmt.exprs) {
                substitute(work, expr);
            }
            for (ir::Block& inner : stmt.blocks) {
                inner = bind_block(work, std::move(inner));
            }
            out.push_back(std::move(stmt));
        }
        return out;
    }

    void bind_parameters(Work& work, std::vector<ir::Expr> patterns) {
        for (std::uint32_t i = 0; i < patterns.size(); ++i) {
            if (patterns[i].kind == ir::ExprKind::Local) {
                work.replacements[i] = keep_local(work, i);
                continue;
            }
            walk_holes(patterns[i], [&](ir::Expr& each) {
                each = ir::add_local(work.function, claim_among(names_, work.original.locals[i].name + "_part"),
                                     each.type);
            });
        }
        work.function.parameter_count = static_cast<std::uint32_t>(work.function.locals.size());
        for (std::uint32_t i = 0; i < patterns.size(); ++i) {
            if (!work.replacements[i]) {
                work.replacements[i] =
                    stand_in(work, {i}, work.original.locals[i].name, std::move(patterns[i]), work.function.body);
            }
        }
    }

    /// A function that loses a value from its parameters, or has several copies, says in its name what it reads.
    std::string name_of_copy(std::uint32_t original, const std::vector<ir::Expr>& patterns) {
        const ir::Function& function = originals_[original];
        const bool loses_value = std::ranges::any_of(patterns, [](const ir::Expr& pattern) {
            return pattern.kind != ir::ExprKind::Local && !pattern.type.is_resource();
        });
        if (copies_[original].empty() && (!loses_value || function.has(ir::Mark::Stage))) {
            return function.name;
        }
        std::string suffix;
        for (const ir::Expr& pattern : patterns) {
            ir::walk_expr(pattern, [&](const ir::Expr& expr) {
                suffix += is_resource(expr) ? "_" + module_.globals[expr.index].name : "";
            });
        }
        return suffix.empty() ? function.name : claim_among(names_, function.name + suffix);
    }

    /// `patterns` holds one for each parameter. Returns the function's new index.
    std::uint32_t bind(std::uint32_t original, const std::vector<ir::Expr>& patterns) {
        for (const Copy& copy : copies_[original]) {
            if (std::ranges::equal(copy.patterns, patterns, ir::is_same)) {
                return copy.index;
            }
        }
        Work work{originals_[original], originals_[original]};
        work.function.locals.clear();
        work.replacements.resize(work.original.locals.size());
        work.writes = ir::later_writes(originals_, work.original.body);
        ir::Block body = std::exchange(work.function.body, {});
        bind_parameters(work, patterns);
        ir::append(work.function.body, bind_block(work, std::move(body)));
        work.function.name = name_of_copy(original, patterns);
        module_.functions.push_back(std::move(work.function));
        return copies_[original]
            .emplace_back(Copy{patterns, static_cast<std::uint32_t>(module_.functions.size() - 1)})
            .index;
    }

    void bind_call(ir::Expr& call) {
        std::vector<ir::Expr> patterns;
        for (ir::Expr& arg : std::exchange(call.args, {})) {
            patterns.push_back(pattern_of(std::move(arg), call.args));
        }
        call.index = bind(call.index, patterns);
    }

    ir::Module& module_;
    std::set<std::string> names_;
    std::vector<ir::Function> originals_;
    std::vector<std::vector<Copy>> copies_;
};

} // namespace

bool is_read_in_place(const ir::Module& module, ir::Type type) {
    if (!type.is_struct() && !type.is_array()) {
        return false;
    }
    bool holds_array = false;
    ir::walk_type(module, type, [&](ir::Type part) { holds_array = holds_array || part.is_array(); });
    return holds_array || module.word_count(type) > most_copied_scalars;
}

void bind_resources(ir::Module& module) { ResourceBinder(module).run(); }

} // namespace vfxgen::passes
