// The operands of random expressions: variables and their parts, literals, lists and calls.
#pragma once

#include "scope.hpp"
#include "syntax.hpp"

namespace random_test {

enum class Access { Read, Write, Bind };

struct Place {
    Expr expr;
    Root root;
};

class Operands {
public:
    Operands(Dice& dice, Syntax& syntax, Scope& scope) : dice_(dice), syntax_(syntax), scope_(scope) {}
    virtual ~Operands() = default;

    /// Drivers inline every call, so each function may make only a few.
    int calls_left = 0;

    Expr any(const Type& type, int depth) {
        if (depth <= 0 || dice_.chance(0.12)) {
            if (dice_.chance(0.15)) {
                return leaf(type);
            }
            const std::optional<Place> found = place(type, Access::Read, depth);
            return found ? found->expr : stand_in(type);
        }
        if (const std::optional<Function> function = dice_.chance(0.4) ? callable(type, false) : std::nullopt) {
            Roots written;
            if (const std::optional<Expr> result = call(*function, depth - 1, written)) {
                return *result;
            }
        }
        if (dice_.chance(0.08)) {
            const std::vector<Expr> parts{condition(depth - 1), any(type, depth - 1), any(type, depth - 1)};
            return syntax_.choose(parts[0], parts[1], parts[2]);
        }
        return operation(type, depth - 1);
    }

    Expr within(const Type& type, Range range, int depth) { return syntax_.fit(any(type, depth), range); }
    Expr storable(const Type& type, int depth) {
        return type.kind == Kind::CArray ? aggregate(type, depth) : syntax_.storable(any(type, depth));
    }
    Expr condition(int depth) { return operation(numeric(Scalar::Bool), depth); }
    Type integer_type(int width = 1) { return numeric(dice_.chance(0.5) ? Scalar::Int : Scalar::Uint, width); }

    /// From 0 to count - 1.
    Expr index(int count, int depth) {
        const Expr value = any(integer_type(), depth);
        const Range range{static_cast<double>(count)};
        if ((count & (count - 1)) == 0) {
            return syntax_.binary(value, "&", int_literal(count - 1), range);
        }
        return dice_.chance(0.8)
                   ? syntax_.binary(value, "%", uint_literal(static_cast<std::uint32_t>(count)), range)
                   : syntax_.call("clamp", {value, int_literal(0), int_literal(count - 1)}, value.type, range);
    }

    Expr shift_count(int width, int limit, int depth) {
        const Type type = integer_type(dice_.chance(0.5) ? 1 : width);
        return dice_.chance(0.3) ? int_literal(dice_.roll(0, limit))
                                 : syntax_.binary(any(type, depth), "&", int_literal(limit), {32});
    }

    Expr nonzero(const Expr& e) {
        return e.type.scalar == Scalar::Bool || dice_.chance(0.7)
                   ? syntax_.binary(e, "|", int_literal(1), e.range + Range{1})
                   : syntax_.call("max", {e, int_literal(3)}, e.type, either(e.range, {3}));
    }

    /// A variable or a part of one. Its indices never read the variable, so writing to it does not move it.
    std::optional<Place> place(const Type& type, Access access, int depth) {
        std::vector<Variable> choices = scope_.usable();
        std::erase_if(choices, [&](const Variable& each) {
            return (access != Access::Read && !each.is_writable) || !reaches(each.type, type, access != Access::Bind);
        });
        if (choices.empty()) {
            return std::nullopt;
        }
        const Variable variable = dice_.pick(choices);
        const Restore locks(scope_.locked);
        if (access == Access::Write) {
            scope_.locked.insert(variable.root);
        }
        return Place{descend(stored(variable.name, variable.type), type, access, depth), variable.root};
    }

    /// The type of a variable in scope, or of a part of one.
    Type type_in_scope() {
        const std::vector<Variable> choices = scope_.usable();
        Type type = choices.empty() ? dice_.numeric_type() : dice_.pick(choices).type;
        while (type.kind == Kind::CArray || (!type.is_numeric() && dice_.chance(0.6))) {
            type = dice_.pick(type.parts);
        }
        return type.is_numeric() && dice_.chance(0.5) ? numeric(type.scalar, dice_.roll(1, type.size)) : type;
    }

    std::optional<Function> callable(const std::optional<Type>& result, bool has_effects) {
        std::vector<Function> choices = scope_.functions;
        std::erase_if(choices, [&](const Function& each) {
            return each.has_effects != has_effects || (result && each.result != *result);
        });
        return choices.empty() || calls_left <= 0 ? std::nullopt : std::optional(dice_.pick(choices));
    }

    /// Fails if the references cannot all get different variables. Adds what the call may change to `written`.
    std::optional<Expr> call(const Function& function, int depth, Roots& written) {
        --calls_left;
        Roots bound;
        if (function.has_effects) {
            bound.insert(function.is_lambda ? every_root : trace_root);
        }
        std::string callee = function.name;
        if (function.owner) {
            const std::optional<Expr> object =
                function.has_effects ? bind(*function.owner, bound) : std::optional(any(*function.owner, depth));
            if (!object) {
                return std::nullopt;
            }
            callee = syntax_.at(Postfix, *object) + (callee == "operator()" ? "" : "." + callee);
        }
        std::optional<std::vector<Expr>> values = arguments(function, depth, bound);
        if (!values) {
            return std::nullopt;
        }
        if (function.is_lambda && dice_.chance(0.5)) {
            values->insert(values->begin(), Expr{callee});
            callee = function.has_effects ? "call_twice" : "call_once";
        } else if (function.has_effects && !function.is_lambda) {
            values->insert(values->begin(), Expr{"trace"});
        }
        callee += function.is_template ? fmt::format("<{}>", dice_.roll(0, 3)) : "";
        written.merge(bound);
        return syntax_.call(callee, *values, function.result, stored_range(function.result.scalar));
    }

    Expr literal(const Type& type) {
        if (type.is_scalar()) {
            return scalar_literal(type.scalar);
        }
        const Restore outer(scope_);
        scope_ = {};
        return leaf(type);
    }

protected:
    /// An operator or a library function, applied to operands of at most this depth.
    virtual Expr operation(const Type& type, int depth) = 0;

    std::optional<Expr> bind(const Type& type, Roots& bound) {
        const Restore locks(scope_.locked);
        scope_.locked.insert(bound.begin(), bound.end());
        const std::optional<Place> found = place(type, Access::Bind, 1);
        if (!found) {
            return std::nullopt;
        }
        bound.insert(found->root);
        return found->expr;
    }

    std::optional<std::vector<Expr>> arguments(const Function& function, int depth, Roots& bound) {
        std::vector<Expr> values(function.parameters.size());
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (function.parameters[i].passing == Passing::Reference) {
                const std::optional<Expr> found = bind(function.parameters[i].type, bound);
                if (!found) {
                    return std::nullopt;
                }
                values[i] = *found;
            }
        }
        for (std::size_t i = 0; i < values.size(); ++i) {
            const Restore locks(scope_.locked);
            if (function.parameters[i].passing == Passing::ConstReference) {
                scope_.locked.insert(bound.begin(), bound.end());
            }
            if (function.parameters[i].passing != Passing::Reference) {
                const Expr value = storable(function.parameters[i].type, depth);
                values[i] = function.is_template || function.is_lambda ? syntax_.plain(value) : value;
            }
        }
        return values;
    }

    Expr descend(const Expr& whole, const Type& type, Access access, int depth) {
        const Type& from = whole.type;
        if (from == type && (!from.is_numeric() || from.size == 1 || access == Access::Bind || dice_.chance(0.7))) {
            return whole;
        }
        if (from.kind == Kind::Struct) {
            std::size_t field = 0;
            do {
                field = dice_.word() % from.parts.size();
            } while (!reaches(from.parts[field], type, access != Access::Bind));
            return descend(stored(whole.text + "." + from.fields[field], from.parts[field]), type, access, depth);
        }
        if (from.is_numeric() && (type.size > 1 || dice_.chance(0.7))) {
            return swizzle(whole, type.size, access == Access::Read);
        }
        const Expr position = depth >= 0 && dice_.chance(0.5) ? index(from.size, std::min(depth - 1, 1))
                                                              : int_literal(dice_.roll(0, from.size - 1));
        const Type part = from.is_numeric() ? type : from.parts[0];
        return descend(stored(whole.text + "[" + position.text + "]", part), type, access, depth);
    }

    Expr swizzle(const Expr& vector, int width, bool may_repeat) {
        std::string letters =
            dice_.one_of({"xyzw", "xyzw", "rgba"}).substr(0, static_cast<std::size_t>(vector.type.size));
        std::string text = syntax_.at(Postfix, syntax_.plain(vector)) + ".";
        for (int i = 0; i < width; ++i) {
            const std::size_t chosen = dice_.word() % letters.size();
            text += letters[chosen];
            letters.erase(chosen, may_repeat ? 0 : 1);
        }
        return {text, numeric(vector.type.scalar, width), vector.range, Postfix, width > 1};
    }

    Expr scalar_literal(Scalar scalar) {
        switch (scalar) {
        case Scalar::Bool: return stored(dice_.one_of({"true", "false"}), numeric(scalar));
        case Scalar::Int: return int_literal(dice_.chance(0.7) ? dice_.roll(-4, 9) : dice_.roll(-1000, 1000));
        case Scalar::Float: return float_literal(dice_.roll(-24, 24) / 4.0, 2);
        default:
            return uint_literal(dice_.pick<std::uint32_t>(
                {dice_.word(), dice_.word() % 10, dice_.word() % 100, dice_.chance(0.5) ? 0x80000000U : 0xffffffffU}));
        }
    }

    /// With no variable of the type, some bits of a uint keep the expression from being a constant.
    Expr stand_in(const Type& type) {
        const std::optional<Place> word = place(numeric(Scalar::Uint), Access::Read, -1);
        if (!word || !type.is_scalar()) {
            return leaf(type);
        }
        const Expr mask = uint_literal(type.is(Scalar::Bool) ? 1U << dice_.roll(0, 4) : 15U);
        return syntax_.cast(syntax_.binary(word->expr, "&", mask, {}), type, {type.is(Scalar::Bool) ? 1.0 : 15.0});
    }

    Expr leaf(const Type& type) {
        return type.is_scalar()    ? scalar_literal(type.scalar)
               : type.is_numeric() ? vector_from_parts(type, -1)
                                   : aggregate(type, -1);
    }

    Expr vector_from_parts(const Type& type, int depth) {
        std::vector<Expr> parts;
        Range range;
        const bool is_splat = dice_.chance(0.15);
        for (int left = is_splat ? 1 : type.size; left > 0; left -= parts.back().type.size) {
            const int width = dice_.chance(0.7) ? 1 : dice_.roll(1, std::min(left, type.size - 1));
            parts.push_back(any(numeric(type.scalar, width), depth));
            range = either(range, parts.back().range);
        }
        return syntax_.call(type.name, parts, type, range);
    }

    Expr aggregate(const Type& type, int depth) {
        const bool is_struct = type.kind == Kind::Struct;
        const bool is_designated = is_struct && dice_.chance(0.3);
        const bool by_scalars = type.kind == Kind::Matrix && dice_.chance(0.2);
        const int count = by_scalars ? type.size * type.parts[0].size : type.size;
        std::vector<std::string> parts;
        for (std::size_t i = 0; i < static_cast<std::size_t>(count); ++i) {
            // What is left out takes its default initialiser, or zero.
            if (type.kind != Kind::Matrix && i > 0 && dice_.chance(0.1)) {
                break;
            }
            const Type part = by_scalars ? numeric(Scalar::Float) : type.parts[is_struct ? i : 0];
            parts.push_back((is_designated ? "." + type.fields[i] + " = " : "") +
                            syntax_.at(Assign, storable(part, by_scalars ? -1 : depth - 1)));
        }
        const std::string list = comma_separated(parts);
        return stored(type.kind == Kind::Matrix   ? type.name + "(" + list + ")"
                      : type.kind == Kind::CArray ? "{" + list + "}"
                      : is_struct                 ? type.name + "{" + list + "}"
                                                  : type.name + "{{" + list + "}}",
                      type);
    }

    Dice& dice_;
    Syntax& syntax_;
    Scope& scope_;
};

} // namespace random_test
