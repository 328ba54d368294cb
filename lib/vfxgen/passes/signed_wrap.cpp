#include "vfxgen/passes/signed_wrap.hpp"

#include "vfxgen/ir/access.hpp"
#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/walk.hpp"

#include <cmath>
#include <limits>
#include <numeric>

namespace vfxgen::passes {
namespace {

/// The values that each component of an integer may have. A double holds any product closely enough to see it overflow.
struct Interval {
    double lo = std::numeric_limits<std::int32_t>::min();
    double hi = std::numeric_limits<std::int32_t>::max();

    bool fits_int() const { return lo >= Interval{}.lo && hi <= Interval{}.hi; }
    double magnitude() const { return std::max(-lo, hi); }
};

Interval hull(Interval a, Interval b) { return {std::min(a.lo, b.lo), std::max(a.hi, b.hi)}; }

Interval product(Interval a, Interval b) {
    const auto [lo, hi] = std::minmax({a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi});
    return {lo, hi};
}

Interval any_of_type(ir::Type type) {
    switch (type.scalar) {
    case ir::Scalar::Bool: return {0, 1};
    case ir::Scalar::Uint: return {0, std::numeric_limits<std::uint32_t>::max()};
    default: return {};
    }
}

double power_of_two(double exponent) {
    return static_cast<double>(1U << static_cast<unsigned>(std::clamp(exponent, 0.0, 31.0)));
}

/// The result as if integers had no limit, where the operands say anything about it.
std::optional<Interval> exact_result(ir::Op op, const std::vector<Interval>& operands) {
    const Interval a = operands.front();
    const Interval b = operands.back();
    switch (op) {
    case ir::Op::Add: return Interval{a.lo + b.lo, a.hi + b.hi};
    case ir::Op::Subtract: return Interval{a.lo - b.hi, a.hi - b.lo};
    case ir::Op::Multiply: return product(a, b);
    case ir::Op::Negate: return Interval{-a.hi, -a.lo};
    // Before C++20, which Metal is, shifting a negative number left is undefined too.
    case ir::Op::ShiftLeft: return a.lo < 0 ? std::nullopt : std::optional(Interval{a.lo, a.hi * power_of_two(b.hi)});
    case ir::Op::ShiftRight:
        return Interval{std::min(0.0, std::floor(a.lo / power_of_two(b.lo))), std::max(0.0, a.hi / power_of_two(b.lo))};
    case ir::Op::Divide: return b.lo < 1 ? std::nullopt : std::optional(hull({a.lo / b.lo, a.hi / b.lo}, {0, 0}));
    case ir::Op::Remainder: return Interval{a.lo < 0 ? 1 - b.magnitude() : 0, b.magnitude() - 1};
    case ir::Op::BitAnd:
        if (a.lo < 0 && b.lo < 0) {
            return std::nullopt;
        }
        return Interval{0, std::min(a.lo < 0 ? b.hi : a.hi, b.lo < 0 ? a.hi : b.hi)};
    case ir::Op::Min: return Interval{std::min(a.lo, b.lo), std::min(a.hi, b.hi)};
    case ir::Op::Max: return Interval{std::max(a.lo, b.lo), std::max(a.hi, b.hi)};
    case ir::Op::Clamp:
        return Interval{std::min(std::max(a.lo, operands[1].lo), b.lo), std::min(std::max(a.hi, operands[1].hi), b.hi)};
    case ir::Op::Select: return hull(operands[1], b);
    case ir::Op::Abs: return Interval{0, a.magnitude()};
    case ir::Op::Sign: return Interval{-1, 1};
    case ir::Op::CountBits: return Interval{0, 32};
    case ir::Op::Convert: return a;
    default: return std::nullopt;
    }
}

bool is_undefined_on_overflow(const ir::Expr& expr) {
    return expr.type.holds(ir::Scalar::Int) &&
           (expr.is(ir::Op::Add) || expr.is(ir::Op::Subtract) || expr.is(ir::Op::Multiply) || expr.is(ir::Op::Negate) ||
            expr.is(ir::Op::ShiftLeft));
}

class OverflowWrapper {
public:
    OverflowWrapper(const ir::Module& module, const ir::Function& function)
        : module_(module), known_(function.locals.size()), starts_(known_), writes_(known_.size()) {
        for (const ir::Region& write : ir::later_writes(module.functions, function.body)) {
            ++writes_[write.variable];
        }
    }

    void wrap(ir::Block& block) {
        for (ir::Stmt& stmt : block) {
            // A loop's later passes come after its writes.
            if (stmt.kind == ir::StmtKind::Loop) {
                forget_facts_changed_by(stmt);
            }
            Interval last;
            for (ir::Expr& expr : stmt.exprs) {
                last = wrap(expr);
            }
            if (stmt.kind == ir::StmtKind::Declare && stmt.exprs[0].type.is_numeric()) {
                const std::uint32_t variable = stmt.exprs[0].index;
                starts_[variable] = last;
                known_[variable] = writes_[variable] == 0 ? std::optional(last) : std::nullopt;
            }
            wrap_blocks(stmt);
            forget_facts_changed_by(stmt);
        }
    }

private:
    /// What a test has shown about a variable or field, as in `if (count < 4) { ++count; }`.
    struct Fact {
        ir::Expr place;
        Interval values;
        bool holds = true;
    };

    void wrap_blocks(ir::Stmt& stmt) {
        if (stmt.kind != ir::StmtKind::If && stmt.kind != ir::StmtKind::Loop) {
            std::ranges::for_each(stmt.blocks, [&](ir::Block& inner) { wrap(inner); });
            return;
        }
        const std::size_t outer_facts = facts_.size();
        std::ranges::for_each(stmt.exprs, [&](const ir::Expr& test) { learn_from(test); });
        stmt.kind == ir::StmtKind::Loop ? wrap_loop(stmt) : wrap(stmt.blocks[0]);
        facts_.resize(outer_facts);
        if (stmt.kind == ir::StmtKind::If) {
            wrap(stmt.blocks[1]);
        }
    }

    void learn_from(const ir::Expr& test) {
        const auto is_index = [](const ir::Expr& expr) { return expr.kind == ir::ExprKind::Index; };
        for (const ir::Expr& side : test.args) {
            if (test.is(ir::Op::Both)) {
                learn_from(side);
            } else if (side.type == ir::int_type && ir::region_of(side) && !ir::any_expr(side, is_index)) {
                facts_.push_back({side, allowed_by(test, side)});
            }
        }
    }

    void forget_facts_changed_by(const ir::Stmt& stmt) {
        if (facts_.empty()) {
            return;
        }
        ir::Accesses accesses;
        accesses.add_statement(module_, stmt);
        for (Fact& fact : facts_) {
            fact.holds = fact.holds && !ir::find_overlap({*ir::region_of(fact.place)}, accesses.writes);
        }
    }
    /// A variable that only the loop's step changes lies, within the loop, between its start and what the test allows.
    void wrap_loop(ir::Stmt& loop) {

        for (const ir::Stmt& step : loop.blocks[1]) {
            if (const std::optional<Interval> values =
                    loop.exprs.empty() ? std::nullopt : counter_values(step, loop.exprs[0])) {
                known_[step.exprs[0].index] = values;
            }
        }
        wrap(loop.blocks[0]);
        for (ir::Stmt& step : loop.blocks[1]) {
            std::ranges::for_each(step.exprs, [&](ir::Expr& expr) { wrap(expr); });
            // The steps after this one see the counter's next value.
            forget_facts_changed_by(step);
            if (step.kind == ir::StmtKind::Assign && step.exprs[0].kind == ir::ExprKind::Local) {
                known_[step.exprs[0].index].reset();
            }
        }
    }

    std::optional<Interval> counter_values(const ir::Stmt& step, const ir::Expr& test) {
        if (step.kind != ir::StmtKind::Assign) {
            return std::nullopt;
        }
        const ir::Expr& counter = step.exprs[0];
        const ir::Expr& next = step.exprs[1];
        const bool counts = counter.kind == ir::ExprKind::Local && counter.type == ir::int_type &&
                            writes_[counter.index] == 1 && (next.is(ir::Op::Add) || next.is(ir::Op::Subtract)) &&
                            ir::is_same(next.args[0], counter) && next.args[1].kind == ir::ExprKind::Constant;
        if (!counts) {
            return std::nullopt;
        }
        const double stride = ir::to_number(ir::Scalar::Int, next.args[1].index) * (next.is(ir::Op::Add) ? 1 : -1);
        Interval values = allowed_by(test, counter);
        if (Interval{values.lo + stride, values.hi + stride}.fits_int()) {
            const Interval start = starts_[counter.index].value_or(Interval{});
            stride > 0 ? values.lo = std::max(values.lo, start.lo) : values.hi = std::min(values.hi, start.hi);
        }
        return Interval{std::min(values.lo, values.hi), std::max(values.lo, values.hi)};
    }

    Interval allowed_by(const ir::Expr& test, const ir::Expr& counter) {
        if (test.is(ir::Op::Both)) {
            const Interval a = allowed_by(test.args[0], counter);
            const Interval b = allowed_by(test.args[1], counter);
            return {std::max(a.lo, b.lo), std::min(a.hi, b.hi)};
        }
        const bool is_below = test.is(ir::Op::Less) || test.is(ir::Op::LessEqual);
        const bool is_above = test.is(ir::Op::Greater) || test.is(ir::Op::GreaterEqual);
        const double margin = test.is(ir::Op::Less) || test.is(ir::Op::Greater) ? 1 : 0;
        Interval values;
        for (const std::size_t side : {0U, 1U}) {
            if ((is_below || is_above) && ir::is_same(test.args[side], counter)) {
                ir::Expr other = test.args[1 - side];
                const Interval limit = wrap(other);
                is_below == (side == 0) ? values.hi = limit.hi - margin : values.lo = limit.lo + margin;
            }
        }
        return values;
    }

    /// Rewrites the expression, and returns the values that it may have.
    Interval wrap(ir::Expr& expr) {
        std::vector<Interval> operands;
        for (ir::Expr& arg : expr.args) {
            operands.push_back(wrap(arg));
        }
        const Interval any = any_of_type(expr.type);
        if (!expr.type.is_numeric() || expr.type.scalar == ir::Scalar::Float) {
            return any;
        }
        if (expr.kind != ir::ExprKind::Operation) {
            Interval values = values_of(expr, operands).value_or(any);
            for (const Fact& fact : facts_) {
                if (fact.holds && ir::is_same(fact.place, expr)) {
                    values = {std::max(values.lo, fact.values.lo), std::min(values.hi, fact.values.hi)};
                }
            }
            // Where nothing is possible, the code is not reached.
            return values.lo <= values.hi ? values : any;
        }
        const bool is_from_float = expr.args[0].type.scalar == ir::Scalar::Float;
        const std::optional<Interval> exact = is_from_float ? std::nullopt : exact_result(expr.op, operands);
        if (exact && exact->lo >= any.lo && exact->hi <= any.hi) {
            return *exact;
        }
        if (is_undefined_on_overflow(expr)) {
            expr = in_uint(std::move(expr));
        }
        return any;
    }

    std::optional<Interval> values_of(const ir::Expr& expr, const std::vector<Interval>& operands) const {
        switch (expr.kind) {
        case ir::ExprKind::Constant: {
            const double number = ir::to_number(expr.type.scalar, expr.index);
            return Interval{number, number};
        }
        case ir::ExprKind::Local: return known_[expr.index];
        case ir::ExprKind::Swizzle: return operands[0];
        case ir::ExprKind::Conditional: return hull(operands[1], operands[2]);
        case ir::ExprKind::Construct:
            return operands.empty() ? Interval{0, 0}
                                    : std::accumulate(operands.begin(), operands.end(), operands[0], hull);
        default: return std::nullopt;
        }
    }

    static ir::Expr in_uint(ir::Expr expr) {
        const ir::Type type = expr.type;
        expr.type.scalar = ir::Scalar::Uint;
        for (ir::Expr& arg : expr.args) {
            const ir::Type wanted = ir::numeric(ir::Scalar::Uint, arg.type.width);
            // A chain of operations is converted only at its ends.
            const bool was_uint = arg.is(ir::Op::Convert) && arg.args[0].type == wanted;
            arg = was_uint ? ir::Expr(arg.args[0]) : ir::convert(std::move(arg), wanted);
        }
        if (expr.is(ir::Op::Negate)) {
            expr = ir::binary(ir::Op::Subtract, ir::zero(expr.type), expr.args[0], expr.at);
        }
        return ir::convert(std::move(expr), type);
    }

    const ir::Module& module_;
    std::vector<Fact> facts_;
    std::vector<std::optional<Interval>> known_;  ///< What each local holds at this point, if that is known.
    std::vector<std::optional<Interval>> starts_; ///< What it held when it was declared.
    std::vector<unsigned> writes_;
};

} // namespace

void wrap_signed_overflow(ir::Module& module) {
    for (ir::Function& function : module.functions) {
        OverflowWrapper(module, function).wrap(function.body);
    }
}

} // namespace vfxgen::passes
