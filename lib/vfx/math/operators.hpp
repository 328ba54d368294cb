// Per-component operators on vectors and swizzles. A scalar operand applies to every component.
#pragma once

#include "vector.hpp"

namespace vfx {

// `Operands` is the type that both sides convert to. Shifts and comparisons differ from the rest only in that.
#define VFX_BINARY(symbol, name, Constraint, Result, Operands)                                                         \
    namespace detail {                                                                                                 \
    template <class T> constexpr auto name##_lanes(T a, T b) { return a symbol b; }                                    \
    }                                                                                                                  \
    template <class A, class B>                                                                                        \
        requires(detail::vectors<A, B> && detail::Constraint<A, B>)                                                    \
    VFX_OP(#name) constexpr detail::Result<A, B> operator symbol(const A & a, const B & b) {                           \
        using C = detail::Operands<A, B>;                                                                              \
        return detail::each<detail::Result<A, B>, detail::name##_lanes<detail::element<C>>>(C(a), C(b));               \
    }

#define VFX_COMPOUND(symbol, name, Constraint)                                                                         \
    template <class A, class B>                                                                                        \
        requires(detail::vectors<A> && detail::Constraint<A, B> && detail::width_of<A, B> == detail::width_of<A>)      \
    VFX_OP(#name "=") constexpr A& operator symbol##=(A & a, const B & b) {                                            \
        return a = detail::common<A>(a symbol b);                                                                      \
    }

#define VFX_ARITHMETIC(symbol, name, Constraint, Result)                                                               \
    VFX_BINARY(symbol, name, Constraint, Result, Result)                                                               \
    VFX_COMPOUND(symbol, name, Constraint)

namespace detail {
template <class A, class B> using shifted = ranked<largest(int_rank, rank_of<A>), A, B>;
}

VFX_ARITHMETIC(+, add, matching, number)
VFX_ARITHMETIC(-, subtract, matching, number)
VFX_ARITHMETIC(*, multiply, matching, number)
VFX_ARITHMETIC(/, divide, matching, number)
VFX_ARITHMETIC(%, remainder, integers, number)
VFX_ARITHMETIC(&, bit_and, integers, number)
VFX_ARITHMETIC(|, bit_or, integers, number)
VFX_ARITHMETIC(^, bit_xor, integers, number)
VFX_ARITHMETIC(<<, shift_left, integers, shifted)
VFX_ARITHMETIC(>>, shift_right, integers, shifted)
VFX_BINARY(==, equal, matching, truth, common)
VFX_BINARY(!=, not_equal, matching, truth, common)
VFX_BINARY(<, less, matching, truth, number)
VFX_BINARY(<=, less_equal, matching, truth, number)
VFX_BINARY(>, greater, matching, truth, number)
VFX_BINARY(>=, greater_equal, matching, truth, number)
VFX_BINARY(&&, both, matching, truth, truth)
VFX_BINARY(||, either, matching, truth, truth)

#define VFX_UNARY(symbol, name, Constraint, Result)                                                                    \
    namespace detail {                                                                                                 \
    template <class T> constexpr T name##_lanes(T a) { return symbol a; }                                              \
    }                                                                                                                  \
    template <class A>                                                                                                 \
        requires(detail::vectors<A> && detail::Constraint<A>)                                                          \
    VFX_OP(#name) constexpr detail::Result<A> operator symbol(const A & a) {                                           \
        using R = detail::Result<A>;                                                                                   \
        return detail::each<R, detail::name##_lanes<detail::element<R>>>(R(a));                                        \
    }

VFX_UNARY(+, convert, matching, number)
VFX_UNARY(-, negate, matching, number)
VFX_UNARY(~, bit_not, integers, number)
VFX_UNARY(!, logical_not, matching, truth)

#undef VFX_UNARY
#undef VFX_ARITHMETIC
#undef VFX_COMPOUND
#undef VFX_BINARY

template <class T, int N> constexpr vector<T, N>& operator++(vector<T, N>& v) { return v += 1; }
template <class T, int N> constexpr vector<T, N>& operator--(vector<T, N>& v) { return v -= 1; }
template <class T, int N> constexpr vector<T, N> operator++(vector<T, N>& v, int) {
    const vector<T, N> before = v;
    v += 1;
    return before;
}
template <class T, int N> constexpr vector<T, N> operator--(vector<T, N>& v, int) {
    const vector<T, N> before = v;
    v -= 1;
    return before;
}

} // namespace vfx
