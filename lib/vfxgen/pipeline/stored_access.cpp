#include "vfxgen/pipeline/stored_access.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/references.hpp"
#include "vfxgen/passes/rewrite.hpp"

namespace vfxgen::pipeline {
namespace {

using ir::Expr;
using ir::ExprKind;

/// A value of the user's, somewhere in a stored struct.
struct Cursor {
    Expr stored;
    ir::Type type;
    std::uint32_t member = 0;    ///< That of its first leaf.
    std::optional<Expr> index{}; ///< Into the members, if arrays are on the way.

    bool is_leaf() const { return type.is_numeric() || type.is_matrix(); }
};

std::uint32_t member_count(const ir::Module& module, ir::Type type) {
    if (type.is_array()) {
        return member_count(module, module.array(type).element);
    }
    std::uint32_t count = type.is_struct() ? 0 : 1;
    for (std::uint32_t i = 0; type.is_struct() && i < module.part_count(type); ++i) {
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
    return {std::move(at.stored), module.array(at.type).element, at.member, std::move(position)};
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

Expr place_of(const ir::Module& module, const Cursor& leaf) {
    Expr member = ir::part(module, leaf.stored, leaf.member);
    return leaf.index ? ir::element(module, std::move(member), *leaf.index) : member;
}

/// Drops or adds components and rows, and converts.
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
                cells.push_back(r < value.type.rows ? ir::slice(ir::part(module, value, r), c, 1)
                                                    : ir::zero(ir::float_type));
            }
            parts.push_back(ir::construct(row, std::move(cells)));
        }
        return ir::construct(type, std::move(parts));
    }
    const unsigned shared = std::min(type.width, value.type.width);
    parts.push_back(ir::convert(ir::slice(value, 0, shared), ir::numeric(type.scalar, shared)));
    parts.resize(1 + type.width - shared, ir::zero(ir::numeric(type.scalar)));
    return ir::construct(type, std::move(parts));
}

Expr load(const ir::Module& module, const Cursor& at) {
    if (at.is_leaf()) {
        return resized(module, place_of(module, at), at.type);
    }
    std::vector<Expr> parts;
    for (std::uint32_t i = 0; i < module.part_count(at.type); ++i) {
        parts.push_back(load(module, to_part(module, at, i)));
    }
    return ir::construct(at.type, std::move(parts));
}

void store(const ir::Module& module, const Cursor& at, const Expr& value, ir::Block& out) {
    if (at.is_leaf()) {
        Expr place = place_of(module, at);
        Expr fitted = resized(module, value, place.type);
        return out.push_back(ir::assign(std::move(place), std::move(fitted)));
    }
    for (std::uint32_t i = 0; i < module.part_count(at.type); ++i) {
        store(module, to_part(module, at, i), ir::part(module, value, i), out);
    }
}

class BufferRewriter {
public:
    BufferRewriter(const ir::Module& module, std::uint32_t global) : module_(module), global_(global) {}

    void statement(ir::Function& function, ir::Stmt stmt, ir::Block& out) const {
        if (stmt.kind != ir::StmtKind::Assign || !is_buffer(ir::root_of(stmt.exprs[0]))) {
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
        Expr* whole = stmt.exprs.data();
        while (!cursor_of(*whole)) {
            whole = whole->args.data();
        }
        const Cursor at = *cursor_of(*whole);
        Expr source = value(std::move(stmt.exprs[1]));
        if (at.is_leaf() && place_of(module_, at).type == at.type) {
            out.push_back(ir::assign(value(std::move(stmt.exprs[0])), std::move(source)));
        } else if (whole == stmt.exprs.data()) {
            const bool is_variable = source.kind == ExprKind::Local;
            store(module_, at, is_variable ? source : ir::let(function, out, "item", std::move(source)), out);
        } else {
            *whole = ir::let(function, out, "item", load(module_, at));
            const Expr changed = *whole;
            out.push_back(ir::assign(std::move(stmt.exprs[0]), std::move(source)));
            store(module_, at, changed, out);
        }
    }

private:
    bool is_buffer(const Expr& expr) const { return expr.kind == ExprKind::Global && expr.index == global_; }

    std::optional<Cursor> cursor_of(const Expr& expr) const {
        if (expr.kind != ExprKind::Index && expr.kind != ExprKind::Member) {
            return std::nullopt;
        }
        if (is_buffer(expr.args[0])) {
            return Cursor{ir::element(module_, ir::global(module_, global_), value(expr.args[1])), expr.type};
        }
        std::optional<Cursor> outer = cursor_of(expr.args[0]);
        if (!outer || outer->is_leaf()) {
            return std::nullopt;
        }
        return expr.kind == ExprKind::Member ? to_part(module_, std::move(*outer), expr.index)
                                             : to_element(module_, std::move(*outer), value(expr.args[1]));
    }

    Expr value(Expr expr) const {
        if (const std::optional<Cursor> at = cursor_of(expr)) {
            return load(module_, *at);
        }
        for (Expr& arg : expr.args) {
            arg = value(std::move(arg));
        }
        return expr;
    }

    const ir::Module& module_;
    std::uint32_t global_;
};

} // namespace

Expr load_stored(const ir::Module& module, Expr stored, ir::Type type) {
    return load(module, {std::move(stored), type});
}

void store_buffer_as(ir::Module& module, std::uint32_t global, ir::Type stored) {
    const bool writable = module.array(module.globals[global].type).writable;
    module.globals[global].type = module.array_of({stored, 0, module.struct_of(stored).size, writable, true});
    const BufferRewriter rewriter(module, global);
    for (ir::Function& function : module.functions) {
        passes::rewrite_statements(
            function.body, [&](ir::Stmt stmt, ir::Block& out) { rewriter.statement(function, std::move(stmt), out); });
    }
}

} // namespace vfxgen::pipeline
