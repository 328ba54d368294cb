// Gives the stages of an effect the statements of a random program.
#pragma once

#include "../statements.hpp"

namespace random_test {

/// The definition of `uint scramble(uint)`. Its names hide others freely, so it cannot be part of a stage's own body.
inline std::string scramble_function(Dice& dice) {
    Syntax syntax(dice);
    Scope scope;
    Expressions pure(dice, syntax, scope);
    Statements out(dice, syntax, scope, pure);
    out.line("uint scramble(uint trace) {");
    scope.variables.push_back({"trace", numeric(Scalar::Uint)});
    out.here = {.result = [] { return "trace"; }, .indent = 1, .nesting_left = 1};
    out.variable(dice.numeric_type());
    out.body(dice.roll(1, 2));
    return out.text() + "}\n";
}

} // namespace random_test
