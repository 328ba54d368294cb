#include "vfxgen/pipeline/stored_access.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/flow.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/references.hpp"
#include "vfxgen/passes/rewrite.hpp"

namespace vfxgen::pipeline {
namespace {

using ir::Expr;
using ir::ExprKind;

/// A value of the user's, somewhere in a stored struct.
struct Cursor {
    MemberPlace place;
    ir::Type type;
    std::uint32_t member = 0;    ///< That of its first leaf.
    std::optional<Expr> index{}; ///< Into the members, if arrays are on the way.

    bool is_leaf() const { return type.is_numeric() || type.is_matrix(); }
};

std::uint32_t member_count(const ir::Module& module, ir::Type type) {
    if (type.is_array()) {
        return member_count(module, module.array(type).element);
    }
    if (!type.is_struct()) {
        return 1;
    }
    std::uint32_t count = 0;
    for (std::uint32_t i = 0; i < module.part_count(type); ++i) {
        count += member_count(module, module.part_type(type, i));
    }
    return count;
}

Cursor to_element(const ir::Module& module, Cursor at, Expr position) {
    position = ir::convert(std::move(position), ir::int_type);
    const std::uint32_t count = module.array(at.type).count;
    if (at.index && ir::is_constant(*at.index) && ir::is_constant(position)) {
        position.index += at.index->index * count;
    } else if (at.index) {
        position = ir::binary(ir::Op::Add, ir::binary(ir::Op::Multiply, *at.index, ir::constant(ir::int_type, count)),
                              std::move(position));
    }
    return {std::move(at.place), module.array(at.type).element, at.member, std::move(position)};
}

Cursor to_part(const ir::Module& module, Cursor at, std::uint32_t part) {
    if (at.type.is_array()) {
        return to_element(module, std::move(at), ir::constant(ir::int_type, part));
    }
    for (std::uint32_t i = 0; i < part; ++i) {
        at.member += member_count(module, module.part_type(at.type, i));
    }
    at.type = module.part_type(at.type, part);
    return at;
}

MemberPlace members_of(const ir::Module& module, Expr stored, const FixedMembers& fixed = {}) {
    return [&module, stored = std::move(stored), fixed](std::uint32_t member, std::optional<Expr> index) {
        Expr whole = fixed.contains(member) ? fixed.at(member) : ir::part(module, stored, member);
        return index ? ir::element(module, std::move(whole), std::move(*index)) : whole;
    };
}

/// Drops the padding of a stored value, and converts it.
Expr resized(const ir::Module& module, const Expr& value, ir::Type type) {
    if (value.type == type) {
        return value;
    }
    std::vector<Expr> parts;
    if (type.is_matrix()) {
        const ir::Type row = module.part_type(type, 0);
        for (unsigned r = 0; r < type.rows; ++r) {
            // Spelling the cells out lets GLSL and MSL take them from their columns.
            std::vector<Expr> cells;
            for (unsigned c = 0; c < type.width; ++c) {
                cells.push_back(ir::slice(ir::part(module, value, r), c, 1));
            }
            parts.push_back(ir::construct(row, std::move(cells)));
        }
        return ir::construct(type, std::move(parts));
    }
    return ir::convert(ir::slice(value, 0, type.width), type);
}

Expr load(const ir::Module& module, const Cursor& at) {
    if (at.is_leaf()) {
        return resized(module, at.place(at.member, at.index), at.type);
    }
    std::vector<Expr> parts;
    for (std::uint32_t i = 0; i < module.part_count(at.type); ++i) {
        parts.push_back(load(module, to_part(module, at, i)));
    }
    return ir::construct(at.type, std::move(parts));
}

/// Stores a scalar, vector or matrix in a place that may be padded, and leaves the padding alone.
void store_leaf(const ir::Module& module, Expr place, const Expr& value, ir::Block& out) {
    if (place.type == value.type) {
        out.push_back(ir::assign(std::move(place), value));
    } else if (value.type.is_matrix()) {
        for (std::uint32_t row = 0; row < value.type.rows; ++row) {
            out.push_back(ir::assign(ir::part(module, place, row), ir::part(module, value, row)));
        }
    } else {
        Expr fitted = ir::convert(value, ir::numeric(place.type.scalar, value.type.width));
        out.push_back(ir::assign(ir::slice(std::move(place), 0, value.type.width), std::move(fitted)));
    }
}

void store(const ir::Module& module, const Cursor& at, const Expr& value, ir::Block& out) {
    if (at.is_leaf()) {
        return store_leaf(module, at.place(at.member, at.index), value, out);
    }
    for (std::uint32_t i = 0; i < module.part_count(at.type); ++i) {
        store(module, to_part(module, at, i), ir::part(module, value, i), out);
    }
}

class AccessRewriter {
public:
    /// `block` is empty for a buffer.
    AccessRewriter(ir::Module& module, std::uint32_t global, MemberPlace block)
        : module_(module), global_(global), block_(std::move(block)) {}

    void run() const {
        for (ir::Function& function : module_.functions) {
            passes::rewrite_statements(function.body, [&](ir::Stmt stmt, ir::Block& out) {
                if (stmt.kind == ir::StmtKind::Loop) {
                    // A store in the step may have become several statements.
                    const std::optional<Expr> test =
                        stmt.exprs.empty() ? std::nullopt : std::optional(value(stmt.exprs[0]));
                    out.push_back(ir::make_loop(test, std::move(stmt.blocks[0]), std::move(stmt.blocks[1]), stmt.at));
                } else {
                    statement(function, std::move(stmt), out);
                }
            });
        }
    }

private:
    void statement(ir::Function& function, ir::Stmt stmt, ir::Block& out) const {
        if (stmt.kind != ir::StmtKind::Assign || !is_resource(ir::root_of(stmt.exprs[0]))) {
            for (Expr& expr : stmt.exprs) {
                expr = value(std::move(expr));
            }
            return out.push_back(std::move(stmt));
        }
        ir::Block pins;
        passes::pin_computed_indices(function, pins, stmt.exprs[0]);
        for (ir::Stmt& pin : pins) {
            statement(function, std::move(pin), out);
        }
        Expr source = value(std::move(stmt.exprs[1]));
        const std::optional<Expr> leaf = stored_place(stmt.exprs[0]);
        // A value that is stored in pieces is computed first, since it may read what they change.
        const bool is_one_store = leaf && (leaf->type == source.type || source.type.is_scalar());
        if (!is_one_store && source.kind != ExprKind::Local) {
            source = ir::let(function, out, "item", std::move(source));
        }
        leaf ? store_leaf(module_, *leaf, source, out) : store(module_, *cursor_of(stmt.exprs[0]), source, out);
    }

    bool is_resource(const Expr& expr) const { return expr.kind == ExprKind::Global && expr.index == global_; }

    std::optional<Cursor> cursor_of(const Expr& expr) const {
        if (block_ && is_resource(expr)) {
            return Cursor{block_, expr.type};
        }
        if (expr.kind != ExprKind::Index && expr.kind != ExprKind::Member) {
            return std::nullopt;
        }
        if (!block_ && is_resource(expr.args[0])) {
            const Expr item = ir::element(module_, ir::global(module_, global_), value(expr.args[1]));
            return Cursor{members_of(module_, item), expr.type};
        }
        std::optional<Cursor> outer = cursor_of(expr.args[0]);
        if (!outer || outer->is_leaf()) {
            return std::nullopt;
        }
        return expr.kind == ExprKind::Member ? to_part(module_, std::move(*outer), expr.index)
                                             : to_element(module_, std::move(*outer), value(expr.args[1]));
    }

    /// Where a scalar, vector or matrix of the resource lies, or a row or components of one. It has the stored type.
    std::optional<Expr> stored_place(const Expr& expr) const {
        if (!(expr.type.is_numeric() || expr.type.is_matrix()) || !is_resource(ir::root_of(expr))) {
            return std::nullopt;
        }
        if (const std::optional<Cursor> at = cursor_of(expr)) {
            return at->place(at->member, at->index);
        }
        Expr whole = stored_place(expr.args[0]).value();
        if (expr.kind == ExprKind::Index) {
            return ir::element(module_, std::move(whole), value(expr.args[1]), expr.at);
        }
        std::vector<unsigned> components;
        for (unsigned i = 0; i < expr.type.width; ++i) {
            components.push_back(expr.component(i));
        }
        return ir::swizzle(std::move(whole), components);
    }

    Expr value(Expr expr) const {
        if (const std::optional<Expr> leaf = stored_place(expr)) {
            return resized(module_, *leaf, expr.type);
        }
        if (const std::optional<Cursor> at = is_resource(ir::root_of(expr)) ? cursor_of(expr) : std::nullopt) {
            return load(module_, *at);
        }
        for (Expr& arg : expr.args) {
            arg = value(std::move(arg));
        }
        return expr;
    }

    ir::Module& module_;
    std::uint32_t global_;
    MemberPlace block_;
};

} // namespace

Expr load_stored(const ir::Module& module, Expr stored, ir::Type type, const FixedMembers& fixed) {
    return load(module, {members_of(module, std::move(stored), fixed), type});
}

void store_as(ir::Module& module, std::uint32_t global, ir::Type stored, const FixedMembers& fixed) {
    ir::Type& type = module.globals[global].type;
    if (type.kind == ir::TypeKind::Buffer) {
        type = module.array_of({stored, 0, module.struct_of(stored).size, module.array(type).writable, true});
        AccessRewriter(module, global, {}).run();
    } else {
        type = stored;
        read_block_through(module, global, members_of(module, ir::global(module, global), fixed));
    }
}

void read_block_through(ir::Module& module, std::uint32_t global, const MemberPlace& place) {
    AccessRewriter(module, global, place).run();
}

} // namespace vfxgen::pipeline
