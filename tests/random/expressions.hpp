// Random expressions without side effects. Each operation narrows its operands until its result is defined and exact.
#pragma once

#include "operands.hpp"

namespace random_test {

class Expressions final : public Operands {
public:
    using Operands::Operands;

private:
    Expr operation(const Type& type, int depth) override {
        if (!type.is_numeric()) {
            return type.kind == Kind::Matrix ? matrix_operation(type, depth) : aggregate(type, depth);
        }
        if (dice_.chance(0.25)) {
            return reshaped(type, depth);
        }
        return type.is(Scalar::Bool)    ? bool_operation(type, depth)
               : type.is(Scalar::Float) ? float_operation(type, depth)
                                        : integer_operation(type, depth);
    }

    /// Conversions, constructors, swizzles and selection: what all four kinds of scalar have.
    Expr reshaped(const Type& type, int depth) {
        switch (dice_.roll(0, 4)) {
        case 0: return swizzle(any(numeric(type.scalar, dice_.roll(2, 4)), depth), type.size, true);
        case 1: {
            const std::vector<Expr> parts{any(numeric(Scalar::Bool, type.size), depth), any(type, depth),
                                          any(type, depth)};
            return syntax_.call("select", parts, type, either(parts[1].range, parts[2].range));
        }
        case 2: return type.size > 1 ? vector_from_parts(type, depth) : converted(type, depth);
        default: return converted(type, depth);
        }
    }

    Expr converted(const Type& type, int depth) {
        const int width = type.size > 1 && dice_.chance(0.2) ? dice_.roll(type.size, 4) : type.size;
        Expr from = any(numeric(dice_.scalar(), width), depth);
        if (type.is(Scalar::Float)) {
            from = syntax_.fit(from, term);
        } else if (type.is(Scalar::Uint) && from.type.is(Scalar::Float)) {
            from = syntax_.call("abs", {from}, from.type, from.range);
        }
        return syntax_.cast(from, type,
                            type.is(Scalar::Float) ? from.range
                            : type.is(Scalar::Int) ? Range{std::ceil(from.range.bound)}
                                                   : stored_range(type.scalar));
    }

    /// Two operands that promote to `type`: one may be a scalar, and one may be of a lower kind.
    std::vector<Expr> pair(const Type& type, Range range, int depth) {
        std::array<Type, 2> types{type, type};
        if (dice_.chance(0.3)) {
            types[dice_.word() % 2] = numeric(type.scalar);
        }
        if (dice_.chance(0.2)) {
            Type& lowered = types[dice_.word() % 2];
            lowered = numeric(std::min(type.scalar, dice_.scalar()), lowered.size);
        }
        return {within(types[0], range, depth), within(types[1], range, depth)};
    }

    Expr bool_operation(const Type& type, int depth) {
        const int choice = dice_.roll(0, 9);
        if (choice == 0) {
            return syntax_.prefix("!", any(numeric(dice_.scalar(), type.size), depth), type, {});
        }
        if (choice == 1 && type.size == 1) {
            const std::string name = dice_.one_of({"any", "all"});
            return syntax_.call(name, {any(numeric(Scalar::Bool, dice_.roll(2, 4)), depth)}, type, {});
        }
        if (choice < 4) {
            const std::vector<Expr> both = pair(type, {}, depth);
            return syntax_.binary(both[0], dice_.one_of({"&&", "||", "&&", "||", "==", "!="}), both[1], {});
        }
        const Type compared = numeric(dice_.scalar(), type.size);
        const std::vector<Expr> both = pair(compared, compared.is(Scalar::Float) ? term : any_word, depth);
        return syntax_.binary(both[0], dice_.one_of({"<", "<=", ">", ">=", "<", ">", "==", "!="}), both[1], {});
    }

    Expr integer_operation(const Type& type, int depth) {
        const bool wraps = type.is(Scalar::Uint);
        const int choice = dice_.roll(0, 11);
        if (choice >= 9) {
            return integer_function(type, depth);
        }
        if (choice == 8) {
            const bool is_left = dice_.chance(0.5);
            const Expr value = within(type, is_left && !wraps ? Range{0x1p22} : any_word, depth);
            return is_left ? syntax_.binary(value, "<<", shift_count(type.size, wraps ? 31 : 7, depth),
                                            value.range * Range{128})
                           : syntax_.binary(value, ">>", shift_count(type.size, dice_.chance(0.7) ? 3 : 31, depth),
                                            value.range);
        }
        const std::vector<Expr> both = pair(type, wraps ? any_word : Range{choice == 3 ? 0x1p14 : 0x1p28}, depth);
        const Expr& a = both[0];
        const Expr& b = both[1];
        switch (choice) {
        case 3: return syntax_.binary(a, "*", b, a.range * b.range);
        case 4: return quotient(a, b);
        case 5:
        case 6: return syntax_.binary(a, dice_.one_of({"&", "|", "^", "^"}), b, either(a.range, b.range) * Range{2});
        case 7: return syntax_.call(dice_.one_of({"min", "max"}), both, type, either(a.range, b.range));
        default: return syntax_.binary(a, dice_.one_of({"+", "-"}), b, a.range + b.range);
        }
    }

    Expr quotient(const Expr& a, const Expr& b) {
        const std::string symbol = dice_.one_of({"/", "%"});
        if (!b.type.is_scalar() || dice_.chance(0.7)) {
            return syntax_.binary(a, symbol, nonzero(b), a.range);
        }
        // This is defined only as long as the other arm is not run.
        const Expr divided = syntax_.binary(a, symbol, b, a.range);
        return syntax_.choose(syntax_.binary(b, "!=", int_literal(0), {}), divided, leaf(divided.type));
    }

    Expr integer_function(const Type& type, int depth) {
        const bool wraps = type.is(Scalar::Uint);
        const int choice = dice_.roll(0, 6);
        if (choice == 0) {
            return syntax_.call(wraps ? "asuint" : "asint", {any(integer_type(type.size), depth)}, type, any_word);
        }
        if (choice == 1 && type.size == 1) {
            const std::vector<Expr> both =
                pair(numeric(type.scalar, dice_.roll(2, 4)), wraps ? any_word : Range{0x1p13}, depth);
            return syntax_.call("dot", both, type, wraps ? any_word : both[0].range * both[1].range * Range{4});
        }
        if (choice <= 3 && wraps) {
            const std::string name = dice_.one_of({"countbits", "reversebits", "firstbitlow", "firstbithigh"});
            return syntax_.call(name, {any(integer_type(type.size), depth)}, type, any_word);
        }
        const Expr value = within(type, wraps ? any_word : Range{0x1p29}, depth);
        return choice <= 3 ? syntax_.call(dice_.one_of({"abs", "sign"}), {value}, type, either(value.range, {1}))
                           : syntax_.prefix(dice_.one_of({"-", "-", "~", "~", "+"}), value, type,
                                            wraps ? any_word : value.range + Range{1});
    }

    Expr float_operation(const Type& type, int depth) {
        const int choice = dice_.roll(0, 12);
        if (choice >= 7) {
            return choice >= 11   ? float_product(type, depth)
                   : choice == 10 ? rounded_function(type, depth)
                                  : exact_function(type, depth);
        }
        const std::vector<Expr> both = pair(type, choice < 2 ? factor : term, depth);
        const Expr& a = both[0];
        const Expr& b = both[1];
        switch (choice) {
        case 0:
        case 1: return syntax_.binary(a, "*", b, a.range * b.range);
        case 2:
            return syntax_.call(dice_.one_of({"min", "max", "step"}), both, type,
                                either(either(a.range, b.range), {1}));
        default: return syntax_.binary(a, dice_.one_of({"+", "-"}), b, a.range + b.range);
        }
    }

    Expr exact_function(const Type& type, int depth) {
        const Expr x = within(type, factor, depth);
        const Range same = either(x.range, {1});
        switch (dice_.roll(0, 6)) {
        case 0:
            return syntax_.call(dice_.one_of({"floor", "ceil", "trunc", "round"}), {x}, type, {std::ceil(same.bound)});
        case 1: return syntax_.call(dice_.one_of({"vfx::frac", "saturate", "sign"}), {x}, type, {1, same.fraction});
        case 2: return syntax_.call("abs", {x}, type, same);
        case 3: {
            const std::vector<Expr> parts{x, within(type, factor, depth), storable(numeric(Scalar::Float), 0)};
            const Range b = parts[1].range;
            const Range c = parts[2].range;
            return dice_.chance(0.5) ? syntax_.call("mad", parts, type, same * b + c)
                                     : syntax_.call("vfx::lerp", parts, type, same + (same + b) * c);
        }
        default: return syntax_.prefix(dice_.one_of({"-", "-", "+"}), x, type, same);
        }
    }

    /// Inexact operations on whole numbers, rounded at a safe distance from any threshold.
    Expr rounded_function(const Type& type, int depth) {
        const Expr whole = within(type, {64}, depth);
        const Expr small =
            syntax_.cast(syntax_.binary(any(integer_type(type.size), depth), "&", int_literal(7), {7}), type, {7});
        const Expr divisor = syntax_.binary(small, "+", float_literal(1), {8});
        const Expr offset = syntax_.binary(whole, "+", float_literal(0.5, 1), {65, 1});
        switch (dice_.roll(0, 4)) {
        case 0: return syntax_.call("round", {syntax_.call("exp2", {small}, type, {})}, type, {128});
        case 1:
            return syntax_.call("floor", {syntax_.call("sqrt", {syntax_.call("abs", {offset}, type, {})}, type, {})},
                                type, {9});
        case 2: return syntax_.call("fmod", {offset, divisor}, type, {8, 1});
        default: return syntax_.call("floor", {syntax_.binary(offset, "/", divisor, {})}, type, {65});
        }
    }

    Expr float_product(const Type& type, int depth) {
        const int inner = dice_.roll(2, 4);
        const Type vector = numeric(Scalar::Float, inner);
        if (type.size == 1 && inner < 4 && dice_.chance(0.3)) {
            const Expr square = storable(matrix(inner, inner), depth);
            return syntax_.call("determinant", {square}, type, {6 * std::pow(32, inner), 2 * inner});
        }
        const bool is_cross = type.size == 3 && dice_.chance(0.4);
        const std::vector<Type> types = type.size == 1      ? std::vector{vector, vector}
                                        : is_cross          ? std::vector{type, type}
                                        : dice_.chance(0.5) ? std::vector{matrix(type.size, inner), vector}
                                                            : std::vector{vector, matrix(inner, type.size)};
        const std::vector<Expr> both{within(types[0], factor, depth), within(types[1], factor, depth)};
        return syntax_.call(type.size == 1 ? "dot"
                            : is_cross     ? "cross"
                                           : "mul",
                            both, type, both[0].range * both[1].range * Range{4});
    }

    Expr matrix_operation(const Type& type, int depth) {
        const int rows = type.size;
        const int columns = type.parts[0].size;
        const int choice = dice_.roll(0, 6);
        if (choice == 0) {
            const int inner = dice_.roll(2, 4);
            const std::vector<Expr> both{within(matrix(rows, inner), factor, depth),
                                         within(matrix(inner, columns), factor, depth)};
            return syntax_.call("mul", both, type, both[0].range * both[1].range * Range{4});
        }
        if (choice == 1 || choice == 2) {
            const Expr other = any(choice == 1 ? matrix(columns, rows) : matrix(4, 4), depth);
            return syntax_.call(choice == 1 ? "transpose" : type.name, {other}, type, other.range);
        }
        if (choice == 3) {
            return aggregate(type, depth);
        }
        const Expr a = within(type, factor, depth);
        const Expr b = within(dice_.chance(0.5) ? type : numeric(Scalar::Float), factor, depth);
        return choice == 4   ? syntax_.binary(b, "*", a, a.range * b.range)
               : choice == 5 ? syntax_.binary(a, dice_.one_of({"+", "-"}), b, a.range + b.range)
                             : syntax_.prefix("-", a, type, a.range);
    }

    /// Sums of such terms, and sums of four products of such factors, fit the 24 bits of a float.
    static constexpr Range term{0x1p13, 8};
    static constexpr Range factor{128, 3};
};

} // namespace random_test
