// Random expressions with side effects, in an order that C++ fixes.
#pragma once

#include "expressions.hpp"

#include <utility>

namespace random_test {

class Effects {
public:
    Effects(Dice& dice, Syntax& syntax, Scope& scope, Expressions& pure)
        : dice_(dice), syntax_(syntax), scope_(scope), pure_(pure) {}

    Expr any(const Type& type, int depth) {
        if (depth <= 0) {
            return dice_.chance(0.7) ? change(type) : pure_.any(type, 1);
        }
        switch (dice_.roll(0, 5)) {
        case 0: {
            const std::vector<Expr> parts{condition(depth - 1), any(type, depth - 1), any(type, depth - 1)};
            return syntax_.choose(parts[0], parts[1], parts[2]);
        }
        case 1: {
            const Expr first = change(pure_.type_in_scope());
            return syntax_.comma(first, any(type, depth - 1));
        }
        case 2: return change(type);
        default: return type.is_numeric() ? operation(type, depth - 1) : ordered_list(type, depth - 1);
        }
    }

    Expr condition(int depth) {
        return dice_.chance(0.5) ? pure_.condition(1) : operation(numeric(Scalar::Bool), depth);
    }

    std::optional<Expr> call(const Function& function) { return pure_.call(function, 1, written_); }

private:
    /// One call, assignment or increment.
    Expr change(const Type& type) {
        if (const std::optional<Function> function = pure_.callable(type, true)) {
            if (const std::optional<Expr> result = call(*function)) {
                return *result;
            }
        }
        const std::optional<Place> target = pure_.place(type, Access::Write, 1);
        if (!target) {
            return pure_.any(type, 1);
        }
        written_.insert(target->root);
        const Expr& place = target->expr;
        // Only a uint stays in its range whatever is done to it.
        if (!type.is(Scalar::Uint) || dice_.chance(0.2)) {
            return syntax_.assign(place, "=", pure_.storable(type, 1));
        }
        if (place.is_swizzle || dice_.chance(0.4)) {
            const std::string symbol = dice_.one_of({"+=", "-=", "^=", "*="});
            return syntax_.assign(place, symbol, pure_.any(type, 1));
        }
        const std::string symbol = dice_.one_of({"++", "--"});
        return dice_.chance(0.5) ? stored(place.text + symbol, type) : syntax_.prefix(symbol, place, type, any_word);
    }

    Expr operation(const Type& type, int depth) {
        if (type == numeric(Scalar::Bool) && dice_.chance(0.6)) {
            const std::vector<Expr> both{any(type, depth), any(type, depth)};
            return syntax_.binary(both[0], dice_.one_of({"&&", "||"}), both[1], {});
        }
        if (type == numeric(Scalar::Uint) && dice_.chance(0.4)) {
            const std::vector<Expr> both{any(type, depth), any(type, depth)};
            return syntax_.binary(both[0], dice_.one_of({"<<", ">>"}), syntax_.binary(both[1], "&", int_literal(7), {}),
                                  any_word);
        }
        return type.size > 1 && dice_.chance(0.4) ? ordered_list(type, depth) : unordered(type, depth);
    }

    /// One operand has effects, and the other keeps away from what they change.
    Expr unordered(const Type& type, int depth) {
        const bool compares = type.is(Scalar::Bool);
        const Type operand = compares ? numeric(dice_.scalar(), type.size) : type;
        Roots earlier = std::exchange(written_, {});
        Expr a = syntax_.storable(any(operand, depth));
        const Restore locks(scope_.locked);
        scope_.locked.insert(written_.begin(), written_.end());
        written_.merge(earlier);
        Expr b = pure_.storable(operand, 1);
        if (dice_.chance(0.5)) {
            std::swap(a, b);
        }
        return syntax_.binary(a, compares ? dice_.one_of({"<", ">=", "!="}) : dice_.one_of({"+", "-"}), b,
                              compares ? Range{} : a.range + b.range);
    }

    /// Braces run from left to right.
    Expr ordered_list(const Type& type, int depth) {
        std::vector<Expr> parts;
        for (std::size_t i = 0; i < static_cast<std::size_t>(type.size); ++i) {
            const Type part = type.is_numeric() ? numeric(type.scalar) : type.parts[i % type.parts.size()];
            parts.push_back(part.kind == Kind::CArray ? pure_.storable(part, 0)
                                                      : syntax_.storable(syntax_.plain(any(part, depth - 1))));
        }
        return stored(type.name + "{" + syntax_.list(parts) + "}", type);
    }

    Dice& dice_;
    Syntax& syntax_;
    Scope& scope_;
    Expressions& pure_;
    Roots written_;
};

} // namespace random_test
