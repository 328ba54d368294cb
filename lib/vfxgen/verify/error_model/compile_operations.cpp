// Operations on vectors and matrices, by the formulas from which Vulkan derives their accuracy.
#include "vfxgen/verify/error_model/compiler.hpp"

#include <algorithm>
#include <numeric>

namespace vfxgen::error_model {

using ir::Op;

Register Compiler::real(Op op, Register a, Register b, Register c) {
    const Register to = allocate(1)[0];
    emit({.action = Action::Compute, .op = op, .to = to, .a = a, .b = b, .c = c});
    return to;
}

Register Compiler::dot(const Registers& a, const Registers& b) {
    Register sum = real(Op::Multiply, a[0], b[0]);
    for (std::size_t i = 1; i < a.size(); ++i) {
        sum = real(Op::Add, sum, real(Op::Multiply, a[i], b[i]));
    }
    return sum;
}

Registers Compiler::operation(const ir::Expr& expr) {
    if ((expr.op == Op::Both || expr.op == Op::Either) && expr.type.is_scalar()) {
        Registers result = duplicate(value(expr.args[0]));
        const std::uint32_t skip = emit(
            {.action = Action::JumpUnless, .a = expr.op == Op::Both ? result[0] : real(Op::LogicalNot, result[0])});
        copy(result, value(expr.args[1]));
        land({skip});
        return result;
    }
    std::vector<Registers> args;
    args.reserve(expr.args.size());
    for (const ir::Expr& arg : expr.args) {
        args.push_back(value(arg));
    }
    locate(expr);
    if ((expr.op >= Op::Dot && expr.op <= Op::Determinant) || expr.op == Op::Any || expr.op == Op::All) {
        return geometric(expr, args);
    }
    if (ir::takes_texture(expr.op)) {
        return texture_read(expr, args);
    }
    Registers result = allocate(expr.type);
    const auto operand = [&](std::size_t arg, std::size_t i) {
        return arg < args.size() ? args[arg][i % args[arg].size()] : zero_register;
    };

    for (std::size_t i = 0; i < result.size(); ++i) {
        emit({ir::uses_derivatives(expr.op) ? Action::Derivative : Action::Compute, expr.op, expr.args[0].type.scalar,
              expr.type.scalar, result[i], operand(0, i), operand(1, i), operand(2, i)});
    }
    return result;
}

Registers Compiler::texture_read(const ir::Expr& expr, const std::vector<Registers>& args) {
    const Registers none;
    Registers numbers;
    const auto add = [&](Registers part, std::size_t size) {
        part.resize(size, zero_register);
        numbers.insert(numbers.end(), part.begin(), part.end());
    };
    const bool has_slopes = expr.op == Op::SampleGrad;
    add(expr.op == Op::TextureSize ? none : args[1], 3);
    add(has_slopes || expr.op == Op::Sample ? none : args.back(), 1);
    add(has_slopes ? args[2] : none, 3);
    add(has_slopes ? args[3] : none, 3);
    Registers result = allocate(expr.type);
    emit({.action = Action::Sample,
          .op = expr.op,
          .to = result[0],
          .a = args[0][0],
          .b = duplicate(numbers)[0],
          .count = expr.type.width});
    return result;
}

Registers Compiler::geometric(const ir::Expr& expr, const std::vector<Registers>& args) {
    const Registers& a = args.front();
    const Registers& b = args.back();
    const auto each = [&](const auto& component) {
        Registers result;
        for (std::size_t i = 0; i < a.size(); ++i) {
            result.push_back(component(i));
        }
        return result;
    };
    const auto length = [&](const Registers& v) { return real(Op::Sqrt, dot(v, v)); };
    switch (expr.op) {
    case Op::Dot: return {dot(a, b)};
    case Op::Length: return {length(a)};
    case Op::Distance: return {length(each([&](std::size_t i) { return real(Op::Subtract, a[i], b[i]); }))};
    case Op::Normalize: return each([&, size = length(a)](std::size_t i) { return real(Op::Divide, a[i], size); });
    case Op::Cross:
        return each([&](std::size_t i) {
            return determinant({a[(i + 1) % 3], a[(i + 2) % 3], b[(i + 1) % 3], b[(i + 2) % 3]}, 2);
        });
    case Op::Reflect:
        return each([&, twice = real(Op::Multiply, constant(2), dot(a, b))](std::size_t i) {
            return real(Op::Subtract, a[i], real(Op::Multiply, twice, b[i]));
        });
    case Op::Refract: return refract(a, args[1], b[0]);
    case Op::Mul: return product(expr, a, b);
    case Op::Transpose:
        return each([&](std::size_t i) {
            const std::size_t row = i / expr.type.width;
            const std::size_t column = i % expr.type.width;
            return a[column * expr.type.rows + row];
        });
    case Op::Determinant: return {determinant(a, expr.args[0].type.rows)};
    default: break;
    }
    Register combined = a[0];
    for (std::size_t i = 1; i < a.size(); ++i) {
        combined = real(expr.op == Op::All ? Op::Both : Op::Either, combined, a[i]);
    }
    return {combined};
}

Registers Compiler::product(const ir::Expr& expr, const Registers& a, const Registers& b) {
    const std::size_t inner = expr.args[0].type.width;
    const std::size_t columns = b.size() / inner;
    const std::size_t rows = a.size() / inner;
    Registers result;
    for (std::size_t row = 0; row < rows; ++row) {
        for (std::size_t column = 0; column < columns; ++column) {
            Registers left;
            Registers right;
            for (std::size_t k = 0; k < inner; ++k) {
                left.push_back(a[row * inner + k]);
                right.push_back(b[k * columns + column]);
            }
            result.push_back(dot(left, right));
        }
    }
    return result;
}

/// As one sum of products, whose errors cover those of every expansion that a driver may choose.
Register Compiler::determinant(const Registers& cells, std::size_t side) {
    std::vector<std::size_t> columns(side);
    std::iota(columns.begin(), columns.end(), 0U);
    std::optional<Register> sum;
    do {
        Register term = cells[columns[0]];
        std::ptrdiff_t swaps = 0;
        for (std::size_t row = 1; row < side; ++row) {
            term = real(Op::Multiply, term, cells[row * side + columns[row]]);
            swaps += std::ranges::count_if(std::span(columns).first(row),
                                           [&](std::size_t earlier) { return earlier > columns[row]; });
        }
        sum = sum ? real(swaps % 2 == 0 ? Op::Add : Op::Subtract, *sum, term) : term;
    } while (std::ranges::next_permutation(columns).found);
    return *sum;
}

Registers Compiler::refract(const Registers& incident, const Registers& normal, Register eta) {
    const Register cosine = dot(normal, incident);
    const Register sine_squared = real(Op::Subtract, constant(1), real(Op::Multiply, cosine, cosine));
    const Register k = real(Op::Subtract, constant(1), real(Op::Multiply, real(Op::Multiply, eta, eta), sine_squared));
    const Register along = real(Op::Add, real(Op::Multiply, eta, cosine), real(Op::Sqrt, k));
    const Register reflects = real(Op::Less, k, zero_register);
    Registers result;
    for (std::size_t i = 0; i < incident.size(); ++i) {
        const Register scaled = real(Op::Multiply, eta, incident[i]);
        result.push_back(real(Op::Select, reflects, zero_register,
                              real(Op::Subtract, scaled, real(Op::Multiply, along, normal[i]))));
    }
    return result;
}

} // namespace vfxgen::error_model
