// Expressions as text, with what is known of their values.
#pragma once

#include "dice.hpp"

#include <cmath>
#include <map>

namespace random_test {

enum Level { Comma, Assign, Or, And, BitOr, BitXor, BitAnd, Equality, Order, Shift, Sum, Product, Prefix, Postfix };

/// Every component is a multiple of 2^-fraction and at most `bound` in size.
/// Ints therefore never overflow and floats never round, whatever a driver fuses or reorders.
struct Range {
    double bound = 1;
    int fraction = 0;
};

inline Range operator+(Range a, Range b) { return {a.bound + b.bound, std::max(a.fraction, b.fraction)}; }
inline Range operator*(Range a, Range b) { return {a.bound * b.bound, a.fraction + b.fraction}; }
inline Range either(Range a, Range b) { return {std::max(a.bound, b.bound), std::max(a.fraction, b.fraction)}; }

inline constexpr Range any_word{0x1p32};

/// What every variable, field, argument and result keeps to between statements.
inline Range stored_range(Scalar scalar) {
    constexpr std::array<Range, 4> ranges{{{1}, {1024}, any_word, {32, 2}}};
    return ranges[static_cast<std::size_t>(scalar)];
}

struct Expr {
    std::string text;
    Type type;
    Range range{};
    Level level = Postfix;
    bool is_swizzle = false;
};

/// A name, a part of one, or a call.
inline Expr stored(std::string text, const Type& type) { return {std::move(text), type, stored_range(type.scalar)}; }

inline Expr int_literal(int value) {
    return {std::to_string(value), numeric(Scalar::Int), {std::fabs(value)}, value < 0 ? Prefix : Postfix};
}

inline Expr float_literal(double value, int fraction = 0) {
    return {fmt::format("{:.{}f}f", value, std::max(1, fraction)),
            numeric(Scalar::Float),
            {std::fabs(value), fraction},
            value < 0 ? Prefix : Postfix};
}

inline Expr uint_literal(std::uint32_t value) {
    return {value > 999 ? fmt::format("{:#x}u", value) : fmt::format("{}u", value), numeric(Scalar::Uint), any_word};
}

inline std::string comma_separated(const std::vector<std::string>& items) {
    std::string text;
    for (const std::string& item : items) {
        text += (text.empty() ? "" : ", ") + item;
    }
    return text;
}

/// Joins expressions, with either the fewest parentheses that C++ allows or all of them.
class Syntax {
public:
    explicit Syntax(Dice& dice) : dice_(dice), full_parentheses_(dice.chance(0.25)) {}

    std::string at(int level, const Expr& e) const {
        return e.level < level || (full_parentheses_ && e.level < Postfix) ? "(" + e.text + ")" : e.text;
    }

    std::string list(const std::vector<Expr>& items) const {
        std::vector<std::string> texts;
        for (const Expr& item : items) {
            texts.push_back(at(Assign, item));
        }
        return comma_separated(texts);
    }

    Expr call(const std::string& name, const std::vector<Expr>& arguments, const Type& type, Range range) const {
        return {name + "(" + list(arguments) + ")", type, range};
    }

    Expr prefix(const std::string& symbol, const Expr& a, const Type& type, Range range) const {
        const std::string operand = at(Prefix, a);
        return {symbol + (operand[0] == symbol.back() ? " " : "") + operand, type, range, Prefix};
    }

    Expr binary(const Expr& a, const std::string& symbol, const Expr& b, Range range) const {
        static const std::map<std::string, Level> levels{
            {"||", Or},       {"&&", And},  {"|", BitOr},  {"^", BitXor},  {"&", BitAnd},  {"==", Equality},
            {"!=", Equality}, {"<", Order}, {"<=", Order}, {">", Order},   {">=", Order},  {"<<", Shift},
            {">>", Shift},    {"+", Sum},   {"-", Sum},    {"*", Product}, {"/", Product}, {"%", Product}};
        const Level level = levels.at(symbol);
        const bool gives_bool = level == Or || level == And || level == Equality || level == Order;
        const Scalar scalar = std::max({Scalar::Int, a.type.scalar, level == Shift ? Scalar::Int : b.type.scalar});
        const Type type = !a.type.is_numeric() ? a.type
                          : !b.type.is_numeric()
                              ? b.type
                              : numeric(gives_bool ? Scalar::Bool : scalar, std::max(a.type.size, b.type.size));
        return {at(level, a) + " " + symbol + " " + at(level + 1, b), type, type.is(Scalar::Uint) ? any_word : range,
                level};
    }

    Expr assign(const Expr& place, const std::string& symbol, const Expr& value) const {
        return {place.text + " " + symbol + " " + at(Assign, value), place.type, place.range, Assign, place.is_swizzle};
    }

    Expr choose(const Expr& condition, const Expr& a, const Expr& b) const {
        return {at(Or, condition) + " ? " + at(Comma, plain(a)) + " : " + at(Assign, plain(b)), a.type,
                either(a.range, b.range), Assign};
    }

    Expr comma(const Expr& first, Expr second) const {
        second.text = at(Comma, first) + ", " + at(Assign, second);
        second.level = Comma;
        return second;
    }

    /// A swizzle has a type of its own, which `auto`, `?:` and a second swizzle cannot use.
    Expr plain(const Expr& e) const { return e.is_swizzle ? call(e.type.name, {e}, e.type, e.range) : e; }

    Expr cast(const Expr& e, const Type& type, Range range) {
        switch (dice_.roll(0, 4)) {
        case 0: return call("static_cast<" + type.name + ">", {e}, type, range);
        case 1: return prefix("(" + type.name + ")", e, type, range);
        default: return call(type.name, {e}, type, range);
        }
    }

    /// Brings a value into a range, mostly in ways that keep it varying.
    Expr fit(const Expr& e, Range range) {
        if (e.type.is(Scalar::Bool) || (e.range.bound <= range.bound && e.range.fraction <= range.fraction)) {
            return e;
        }
        if (e.type.is_numeric()) {
            return e.type.is(Scalar::Float) ? fit_float(e, range) : fit_integer(e, range.bound);
        }
        return e.type.kind == Kind::Matrix ? call("tame", {e}, e.type, stored_range(Scalar::Float)) : e;
    }

    Expr storable(const Expr& e) { return fit(e, stored_range(e.type.scalar)); }

private:
    Expr fit_integer(const Expr& e, double bound) {
        const int most = static_cast<int>(std::min(bound, 0x1p30));
        const bool is_signed = e.type.is(Scalar::Int);
        const int excess = static_cast<int>(std::ceil(std::log2(e.range.bound / most)));
        Expr result = binary(e, "%", int_literal(dice_.chance(0.5) ? most : most - 1), {});
        switch (dice_.roll(0, 5)) {
        case 0:
        case 1: result = binary(e, "&", int_literal(most - 1), {}); break;
        case 2: result = binary(e, ">>", int_literal(std::min(excess, 31)), {}); break;
        case 3:
            result = is_signed ? call("clamp", {e, int_literal(-most), int_literal(most)}, e.type, {}) : result;
            break;
        default: break;
        }
        result.range = {bound};
        return result;
    }

    Expr fit_float(Expr e, Range range) {
        if (e.range.bound > range.bound && dice_.chance(0.3)) {
            e = call("clamp", {e, float_literal(-range.bound), float_literal(range.bound)}, e.type,
                     {range.bound, e.range.fraction});
        }
        if (e.range.bound > range.bound) {
            const Type whole = numeric(Scalar::Int, e.type.size);
            e = dice_.chance(0.5)
                    ? cast(fit_integer(cast(e, whole, {e.range.bound}), range.bound), e.type, {range.bound})
                    : call("wrap", {plain(e)}, e.type, {8, e.range.fraction});
        }
        if (e.range.fraction > range.fraction) {
            e = call(dice_.one_of({"floor", "ceil", "trunc", "round"}), {e}, e.type, {std::ceil(e.range.bound)});
        }
        return e;
    }

    Dice& dice_;
    bool full_parentheses_;
};

} // namespace random_test
