// Random statements, one to a line, so that a failing program can be cut down by deleting lines.
#pragma once

#include "effects.hpp"

#include <functional>

namespace random_test {

/// What the statement being written is inside of.
struct Surroundings {
    std::function<std::string()> result{}; ///< Writes the operand of a return.
    int indent = 0;
    int nesting_left = 0;
    bool in_loop = false;
    bool in_switch = false;
    bool in_template = false;
    bool allows_lambdas = false;
};

class Statements {
public:
    Statements(Dice& dice, Syntax& syntax, Scope& scope, Expressions& pure)
        : dice_(dice), syntax_(syntax), scope_(scope), pure_(pure), effects_(dice, syntax, scope, pure) {}

    Surroundings here;
    /// The arrays, matrices and structs of this program. They are few, so that values of them meet.
    std::vector<Type> composites;

    const std::string& text() const { return text_; }
    void line(const std::string& code) {
        text_ += std::string(static_cast<std::size_t>(here.indent) * 4, ' ') + code + "\n";
    }
    Root new_root() { return ++serial_; }
    Type any_type() { return !composites.empty() && dice_.chance(0.3) ? dice_.pick(composites) : dice_.numeric_type(); }

    /// Adds a variable that is not yet usable. Its name is new, awkward, or that of an outer variable.
    Variable declare(const Type& type, bool is_writable) {
        const Root root = new_root();
        std::string name = dice_.chance(0.3) ? awkward_name(dice_) : "";
        if (!scope_.variables.empty() && dice_.chance(0.15)) {
            name = dice_.pick(scope_.variables).name;
        }
        if (name.empty() || name == "trace" || name == "K" || scope_.block_has(name)) {
            name = fmt::format("v{}", root);
        }
        return scope_.variables.emplace_back(Variable{name, type, root, is_writable, false});
    }

    /// Declares a variable that needs no initialiser.
    std::string introduce(const Type& type, bool is_writable) {
        declare(type, is_writable);
        scope_.variables.back().is_usable = true;
        return scope_.variables.back().name;
    }

    void start_trace() {
        line(fmt::format("uint trace = {}u;", dice_.roll(1, 999)));
        if (scope_.block_start < scope_.variables.size()) {
            trace(scope_.variables[scope_.block_start].name);
        }
        scope_.variables.push_back({"trace", numeric(Scalar::Uint)});
    }

    /// A result that depends on all that the function has done.
    std::string traced_result(const Type& type) {
        const Expr trace = syntax_.binary(stored("trace", numeric(Scalar::Uint)), "%", uint_literal(13), {});
        const Expr is_low = syntax_.binary(trace, "<", uint_literal(6), {});
        const Expr value = pure_.storable(type, 1);
        if (!type.is_numeric()) {
            return syntax_.choose(is_low, value, pure_.storable(type, 1)).text;
        }
        if (type.is(Scalar::Bool)) {
            return syntax_.binary(value, "!=", is_low, {}).text;
        }
        const Expr offset = syntax_.cast(trace, numeric(type.scalar), {12});
        return syntax_.storable(syntax_.binary(value, "-", offset, value.range + offset.range)).text;
    }

    /// The statements and return of a function whose parameters are in the current block.
    void body(int count) {
        here.in_loop = here.in_switch = false;
        statements(count);
        line("return " + here.result() + ";");
    }

    void variable(const Type& type) {
        const bool is_const = dice_.chance(0.15);
        const std::string name = declare(type, !is_const).name;
        const bool is_deduced = type.kind != Kind::CArray && dice_.chance(0.2);
        const Expr value = is_deduced ? syntax_.plain(value_of(type)) : convertible_to(type);
        line(fmt::format("{}{} = {};", is_const ? "const " : "", is_deduced ? "auto " + name : declarator(type, name),
                         syntax_.at(Assign, value)));
        scope_.variables.back().is_usable = true;
    }

    void trace(const std::string& value) { line("trace = stir(trace, digest(" + value + "));"); }

    /// Calls the function and keeps its result, if there are variables for its references.
    bool try_call(const Function& function) {
        const std::string name = declare(function.result, true).name;
        const std::optional<Expr> result = effects_.call(function);
        if (!result) {
            scope_.variables.pop_back();
            return false;
        }
        line(fmt::format("{} = {};", declarator(function.result, name), result->text));
        scope_.variables.back().is_usable = true;
        return true;
    }

private:
    /// Ends by tracing the block's own variables, so that none of them is dead.
    void statements(int count) {
        for (int i = 0; i < count; ++i) {
            statement();
        }
        for (const Variable& each : scope_.usable()) {
            if (each.name != "trace" && scope_.block_has(each.name)) {
                trace(each.name);
            }
        }
    }

    void statement() {
        switch (dice_.roll(0, here.nesting_left > 0 ? 19 : 12)) {
        case 0:
        case 1: return variable(dice_.chance(0.1) ? c_array_of(dice_.numeric_type(), 3) : any_type());
        case 2:
        case 3: return assignment();
        case 4:
        case 5:
        case 6: return compound_assignment();
        case 7: return dice_.chance(0.7) ? reference() : structured_binding();
        case 8: return dice_.chance(0.6) ? cycle() : call();
        case 9: return call();
        case 10: return trace(syntax_.at(Assign, syntax_.plain(pure_.any(dice_.numeric_type(), 3))));
        case 11:
        case 12: return jump();
        case 13:
        case 14: return branch();
        case 15: return counted_loop();
        case 16: return dice_.chance(0.5) ? while_loop() : range_loop();
        case 17: return switch_statement();
        case 18: return dice_.chance(0.5) ? while_loop() : counted_loop();
        default: return here.allows_lambdas ? lambda() : branch();
        }
    }

    Expr value_of(const Type& type) {
        return type.kind != Kind::CArray && dice_.chance(0.3) ? syntax_.storable(effects_.any(type, 2))
                                                              : pure_.storable(type, dice_.roll(1, 3));
    }

    /// Sometimes leaves a conversion to the compiler.
    Expr convertible_to(const Type& type) {
        if (!type.is_numeric() || dice_.chance(0.8)) {
            return value_of(type);
        }
        const Scalar scalar = dice_.scalar();
        const bool is_free = type.size == 1 && !type.is(Scalar::Uint);
        const Type from = numeric(is_free ? scalar : std::min(scalar, type.scalar), dice_.chance(0.3) ? 1 : type.size);
        return pure_.within(from, type.is(Scalar::Bool) ? any_word : stored_range(type.scalar), 2);
    }

    void assignment() {
        const Type type = pure_.type_in_scope();
        const std::optional<Place> target = pure_.place(type, Access::Write, 2);
        if (!target) {
            return variable(type);
        }
        line(syntax_.assign(target->expr, "=", target->expr.is_swizzle ? value_of(type) : convertible_to(type)).text +
             ";");
    }

    /// Three references that may reach one object, or parts of one.
    void cycle() {
        const Type type = pure_.type_in_scope();
        std::vector<std::string> places;
        while (places.size() < 3) {
            const std::optional<Place> place = pure_.place(type, Access::Bind, 1);
            if (!place || type.kind == Kind::CArray) {
                return call();
            }
            places.push_back(syntax_.at(Assign, place->expr));
        }
        line(fmt::format("cycle({});", comma_separated(places)));
    }

    /// A second statement brings the place back into its range.
    void compound_assignment() {
        const Type type = pure_.type_in_scope();
        const bool is_arithmetic = type.kind == Kind::Matrix || (type.is_numeric() && !type.is(Scalar::Bool));
        const std::optional<Place> target = pure_.place(type, Access::Write, 2);
        if (!target || (!is_arithmetic && type != numeric(Scalar::Bool))) {
            return assignment();
        }
        Expr place = target->expr;
        const std::string symbol = type.is(Scalar::Bool) ? dice_.one_of({"&", "|", "^"})
                                   : type.scalar == Scalar::Float
                                       ? dice_.one_of({"+", "-", "*"})
                                       : dice_.one_of({"+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"});
        if (type.is_numeric() && is_arithmetic && !place.is_swizzle && dice_.chance(0.15)) {
            const std::string step = dice_.one_of({"++", "--"});
            line((dice_.chance(0.5) ? step + place.text : place.text + step) + ";");
        } else {
            line(syntax_.assign(place, symbol + "=", compound_operand(type, symbol)).text + ";");
        }
        if (is_arithmetic && !type.is(Scalar::Uint)) {
            place.range = place.range * place.range;
            line(syntax_.assign(place, "=", syntax_.storable(place)).text + ";");
        }
    }

    Expr compound_operand(const Type& type, const std::string& symbol) {
        if (symbol == "<<" || symbol == ">>") {
            return pure_.shift_count(type.size, 7, 1);
        }
        const Expr value = value_of(dice_.chance(0.3) ? numeric(type.scalar) : type);
        return symbol == "/" || symbol == "%" ? pure_.nonzero(value) : value;
    }

    void reference() {
        const Type type = pure_.type_in_scope();
        const bool is_const = dice_.chance(0.3);
        const std::string name = declare(type, !is_const).name;
        const std::optional<Place> target = pure_.place(type, Access::Bind, 2);
        if (!target) {
            scope_.variables.pop_back();
            return variable(type);
        }
        line(fmt::format("{}{}& {} = {};", is_const ? "const " : "", dice_.one_of({type.name, "auto"}), name,
                         target->expr.text));
        scope_.variables.back() = {name, type, target->root, !is_const};
    }

    void structured_binding() {
        const Type type = any_type();
        if (type.kind != Kind::Struct) {
            return variable(type);
        }
        const std::size_t first = scope_.variables.size();
        std::vector<std::string> names;
        for (const Type& part : type.parts) {
            names.push_back(declare(part, true).name);
        }
        line(fmt::format("auto [{}] = {};", comma_separated(names), syntax_.at(Assign, value_of(type))));
        for (std::size_t i = first; i < scope_.variables.size(); ++i) {
            scope_.variables[i].is_usable = true;
            scope_.variables[i].root = scope_.variables[first].root;
        }
    }

    void call() {
        const std::optional<Function> function = pure_.callable(std::nullopt, dice_.chance(0.6));
        if (!function || !try_call(*function)) {
            compound_assignment();
        }
    }

    Expr condition() { return dice_.chance(0.3) ? effects_.condition(1) : pure_.condition(dice_.roll(0, 2)); }

    std::string jump_statement() {
        if (here.in_loop && dice_.chance(0.45)) {
            return "continue;";
        }
        return (here.in_loop || here.in_switch) && dice_.chance(0.7) ? "break;" : "return " + here.result() + ";";
    }

    /// The trace makes the jump rare, but not never.
    void jump() {
        const std::string leave = jump_statement();
        const int odds = leave.starts_with("return") ? 11 : 3;
        line(fmt::format("if (trace % {}u == 1u) {}", odds, leave));
    }

    /// `head` writes the text before the brace, and may declare variables.
    void block(const std::function<std::string()>& head, const std::function<std::string()>& tail = nullptr) {
        {
            const Restore outer(scope_);
            const Restore surroundings(here);
            scope_.block_start = scope_.variables.size();
            line(head() + " {");
            ++here.indent;
            --here.nesting_left;
            line(fmt::format("trace += {}u;", dice_.roll(1, 99)));
            statements(dice_.roll(1, 3));
            if ((here.in_loop || here.in_switch) && dice_.chance(0.1)) {
                line(jump_statement());
            }
        }
        line(tail ? "} " + tail() : "}");
    }

    void branch() {
        block([&] {
            return here.in_template && dice_.chance(0.4) ? fmt::format("if constexpr (K > {})", dice_.roll(0, 2))
                                                         : "if (" + condition().text + ")";
        });
        if (dice_.chance(0.2)) {
            block([&] { return "else if (" + condition().text + ")"; });
        }
        if (dice_.chance(0.5)) {
            block([] { return "else"; });
        }
    }

    void counted_loop() {
        block([&] {
            const Type type = numeric(static_cast<Scalar>(dice_.roll(1, 3)));
            const std::string i = declare(type, false).name;
            const std::string start = dice_.chance(0.3) ? pure_.index(4, 0).text : std::to_string(dice_.roll(0, 2));
            scope_.variables.back().is_usable = true;
            here.in_loop = true;
            std::string test = fmt::format("{} < {}", i, dice_.roll(3, 4));
            std::string step = dice_.one_of({"++" + i, i + "++", i + " += 2"});
            test += dice_.chance(0.2) ? " && " + syntax_.at(BitOr, condition()) : "";
            step += dice_.chance(0.3) ? ", " + syntax_.at(Assign, effects_.any(pure_.type_in_scope(), 1)) : "";
            return fmt::format("for ({} {} = {}; {}; {})", type.name, i, start, test, step);
        });
    }

    void while_loop() {
        const std::string fuel = fmt::format("fuel{}", new_root());
        line(fmt::format("int {} = {};", fuel, dice_.roll(2, 3)));
        const auto test = [&] {
            const std::string burn = dice_.one_of({fuel + "-- > 0", "--" + fuel + " >= 0"});
            return "while (" + burn + (dice_.chance(0.4) ? " && " + syntax_.at(BitOr, condition()) : "") + ")";
        };
        const int form = dice_.roll(0, 4);
        const auto head = [&]() -> std::string {
            here.in_loop = true;
            return form < 2 ? "do" : form < 4 ? test() : fmt::format("for (;;) if ({}-- == 0) break; else", fuel);
        };
        return form < 2 ? block(head, [&] { return test() + ";"; }) : block(head);
    }

    void range_loop() {
        std::vector<Variable> arrays = scope_.usable();
        std::erase_if(arrays, [](const Variable& each) {
            return each.type.kind != Kind::Array && each.type.kind != Kind::CArray;
        });
        if (arrays.empty()) {
            return counted_loop();
        }
        const Variable array = dice_.pick(arrays);
        block([&] {
            const bool is_reference = dice_.chance(0.6);
            const bool is_writable = array.is_writable || !is_reference;
            const std::string name = introduce(array.type.parts[0], is_writable);
            if (is_reference) {
                scope_.variables.back().root = array.root;
            }
            here.in_loop = true;
            return fmt::format("for ({}auto{} {} : {})", is_writable ? "" : "const ", is_reference ? "&" : "", name,
                               array.name);
        });
    }

    void switch_statement() {
        const int count = dice_.roll(2, 4);
        const bool is_signed = dice_.chance(0.5);
        const Expr value = value_of(numeric(is_signed ? Scalar::Int : Scalar::Uint));
        line("switch (" + syntax_.binary(value, "%", int_literal(is_signed ? 3 : 5), {}).text + ") {");
        const int default_at = dice_.roll(0, count);
        const int first = dice_.roll(0, 4);
        const auto label = [&](int i) { return fmt::format("case {}:", (first + 2 * i) % 5 - (is_signed ? 2 : 0)); };
        const int shared_at = dice_.roll(0, 2 * count);
        for (int i = 0; i < count; ++i) {
            const auto head = [&] {
                here.in_switch = true;
                return (i == shared_at ? label(4) + " " : "") + (i == default_at ? "default:" : label(i));
            };
            block(head, [&] {
                return dice_.chance(0.6) ? "break;" : i + 1 < count ? "[[fallthrough]];" : "// The end.";
            });
        }
        line("}");
    }

    /// It captures by value and changes nothing, or is mutable, or captures by reference.
    void lambda() {
        const std::string capture = dice_.one_of({"=", "&", "&", "=, &trace"});
        const bool is_stored = capture == "=" && dice_.chance(0.6);
        Function function{.name = fmt::format("lambda{}", new_root()),
                          .result = any_type(),
                          .has_effects = capture != "=",
                          .is_lambda = true};
        {
            const Restore outer(scope_);
            const Restore surroundings(here);
            std::erase_if(scope_.functions,
                          [&](const Function& each) { return each.is_lambda && each.has_effects && capture == "="; });
            for (Variable& each : scope_.variables) {
                each.is_writable = each.is_writable && capture != "=";
            }
            scope_.block_start = scope_.variables.size();
            std::vector<std::string> parameters;
            for (int i = dice_.roll(0, 2); i > 0; --i) {
                const Type type = function.parameters.emplace_back(Parameter{any_type()}).type;
                const std::string name = introduce(type, true);
                parameters.push_back(dice_.one_of({type.name, type.name, "auto"}) + " " + name);
            }
            line(fmt::format("auto {} = {}[{}]({}){} -> {} {{", function.name, is_stored ? "through_struct(" : "",
                             capture, comma_separated(parameters), capture.size() > 1 ? " mutable" : "",
                             function.result.name));
            ++here.indent;
            --here.nesting_left;
            here.result = [&] { return traced_result(function.result); };
            if (capture == "=") {
                start_trace();
            }
            body(dice_.roll(1, 2));
        }
        line(is_stored ? "});" : "};");
        scope_.functions.push_back(function);
        statement();
        try_call(function);
    }

    Dice& dice_;
    Syntax& syntax_;
    Scope& scope_;
    Expressions& pure_;
    Effects effects_;
    std::string text_;
    int serial_ = 0;
};

} // namespace random_test
