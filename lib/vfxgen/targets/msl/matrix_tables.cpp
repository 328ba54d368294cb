#include "vfxgen/targets/msl/matrix_tables.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/names.hpp"

#include <map>

namespace vfxgen::msl {
namespace {

bool holds_matrix(const ir::Module& module, ir::Type type) {
    bool found = false;
    ir::walk_type(module, type, [&](ir::Type part) { found = found || part.is_matrix(); });
    return found;
}

bool holds_matrix_array(const ir::Module& module, ir::Type type) {
    bool found = false;
    ir::walk_type(module, type,
                  [&](ir::Type part) { found = found || (part.is_array() && holds_matrix(module, part)); });
    return found;
}

template <class Rewrite> void rewrite_whole_exprs(ir::Block& block, const Rewrite& rewrite) {
    ir::walk_stmts(block, [&](ir::Stmt& stmt) { std::ranges::for_each(stmt.exprs, rewrite); });
}

class VectorTables {
public:
    explicit VectorTables(ir::Module& module) : module_(module), names_(passes::names_in(module)) {}

    void run() {
        for (std::uint32_t i = 0; i < module_.globals.size(); ++i) {
            ir::Global& table = module_.globals[i];
            if (table.storage == ir::Storage::Constant && holds_matrix(module_, table.type)) {
                // The scalars keep their order.
                const std::vector<ir::Word> words = ir::constant_words(module_, table.value);
                std::span<const ir::Word> unread = words;
                table.type = stored_type(table.type, table.name);
                table.value = ir::constant_from(module_, table.type, unread);
                tables_.insert(i);
            }
        }
        for (ir::Function& function : module_.functions) {
            rewrite_whole_exprs(function.body, [&](ir::Expr& expr) { rewrite(expr); });
        }
    }

private:
    /// A new struct is named after the first table that needs it.
    ir::Type stored_type(ir::Type type, const std::string& table) {
        if (!holds_matrix(module_, type) || stored_.contains(type)) {
            return stored_.emplace(type, type).first->second;
        }
        if (type.is_array()) {
            const ir::Type element = stored_type(module_.part_type(type, 0), table);
            return stored_[type] = module_.array_of({element, module_.part_count(type)});
        }
        // A matrix becomes a struct, since SPIRV-Cross would print each inner array once more as a constant of its own.
        ir::Struct record{{.name = passes::claim_among(names_, table + (type.is_matrix() ? "_matrix" : "_entry"))}};
        for (std::uint32_t i = 0; i < module_.part_count(type); ++i) {
            std::string name = type.is_matrix() ? "column" + std::to_string(i) : module_.struct_of(type).fields[i].name;
            record.fields.push_back({{.name = std::move(name)}, stored_type(module_.part_type(type, i), table)});
        }
        return stored_[type] = module_.add_struct(std::move(record));
    }

    void rewrite(ir::Expr& expr) {
        const ir::Expr& root = ir::root_of(expr);
        const bool is_in_table = root.kind == ir::ExprKind::Global && tables_.contains(root.index);
        // A part of a matrix is taken from the matrix that is built.
        const bool is_stored = expr.args.empty() || expr.args[0].type.is_array() || expr.args[0].type.is_struct();
        if (!is_in_table || !is_stored) {
            std::ranges::for_each(expr.args, [&](ir::Expr& arg) { rewrite(arg); });
            return;
        }
        const ir::Type wanted = expr.type;
        retype(expr);
        expr = built_from(std::move(expr), wanted);
    }

    void retype(ir::Expr& place) {
        if (const auto stored = stored_.find(place.type); stored != stored_.end()) {
            place.type = stored->second;
        }
        if (place.kind == ir::ExprKind::Index) {
            rewrite(place.args[1]);
        }
        if (ir::selects_part(place)) {
            retype(place.args[0]);
        }
    }

    ir::Expr built_from(ir::Expr stored, ir::Type wanted) const {
        if (stored.type == wanted) {
            return stored;
        }
        std::vector<ir::Expr> parts;
        for (std::uint32_t i = 0; i < module_.part_count(wanted); ++i) {
            parts.push_back(built_from(ir::part(module_, stored, i), module_.part_type(wanted, i)));
        }
        return ir::construct(wanted, std::move(parts));
    }

    ir::Module& module_;
    std::set<std::string> names_;
    std::set<std::uint32_t> tables_;
    std::map<ir::Type, ir::Type> stored_;
};

class LocalArrays {
public:
    LocalArrays(const ir::Module& module, ir::Function& function, std::set<std::string>& names)
        : module_(module), function_(function), names_(names) {}

    void run() {
        rewrite_whole_exprs(function_.body, [&](ir::Expr& expr) { rewrite(expr); });
        function_.body.insert(function_.body.begin(), variables_.begin(), variables_.end());
    }

private:
    void rewrite(ir::Expr& expr) {
        if (expr.kind == ir::ExprKind::Construct && holds_matrix_array(module_, expr.type) && ir::is_constant(expr)) {
            expr = with_variable(expr);
        } else {
            std::ranges::for_each(expr.args, [&](ir::Expr& arg) { rewrite(arg); });
        }
    }

    /// The same value, in which the first matrix of the whole and of each array is a variable.
    ir::Expr with_variable(const ir::Expr& constant) {
        if (constant.type.is_matrix()) {
            return variable_for(constant);
        }
        std::vector<ir::Expr> parts;
        bool has_variable = false;
        for (std::uint32_t i = 0; i < module_.part_count(constant.type); ++i) {
            const ir::Type type = module_.part_type(constant.type, i);
            parts.push_back(constant.args.empty() ? ir::zero(type) : constant.args[i]);
            if (has_variable ? holds_matrix_array(module_, type) : holds_matrix(module_, type)) {
                parts.back() = with_variable(parts.back());
                has_variable = true;
            }
        }
        return ir::construct(constant.type, std::move(parts));
    }

    ir::Expr variable_for(const ir::Expr& matrix) {
        for (const ir::Stmt& declaration : variables_) {
            if (ir::is_same(declaration.exprs[1], matrix)) {
                return declaration.exprs[0];
            }
        }
        return ir::let(function_, variables_, passes::claim_among(names_, "first_matrix"), matrix);
    }

    const ir::Module& module_;
    ir::Function& function_;
    std::set<std::string>& names_;
    ir::Block variables_;
};

} // namespace

void store_tables_as_vectors(ir::Module& module) { VectorTables(module).run(); }

void keep_matrix_arrays_local(ir::Module& module) {
    std::set<std::string> names = passes::names_in(module);
    for (ir::Function& function : module.functions) {
        LocalArrays(module, function, names).run();
    }
}

} // namespace vfxgen::msl
