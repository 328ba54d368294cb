// HLSL's rules for mixing scalars, vectors and swizzles. No standard header: they dominate parse time.
#pragma once

namespace vfx {

using uint = unsigned int;

template <class T, int N> struct vector;
template <class T, int... I> struct swizzle;

namespace detail {

// Mixed operands take the highest rank.
inline constexpr int bool_rank = 0;
inline constexpr int int_rank = 1;
inline constexpr int uint_rank = 2;
inline constexpr int float_rank = 3;

template <int Rank, int Width> struct shape_is {
    static constexpr int rank = Rank;
    static constexpr int width = Width;
};

// Width 0 marks a type that is no operand. Clang forms return types before it checks constraints.
template <class T> struct shape : shape_is<bool_rank, 0> {};
template <> struct shape<bool> : shape_is<bool_rank, 1> {};
template <> struct shape<int> : shape_is<int_rank, 1> {};
template <> struct shape<uint> : shape_is<uint_rank, 1> {};
template <> struct shape<float> : shape_is<float_rank, 1> {};
// Outside vfxgen a literal without `f` is a double. It counts as a float.
template <> struct shape<double> : shape_is<float_rank, 1> {};
template <class T, int N> struct shape<vector<T, N>> : shape_is<shape<T>::rank, N> {};
template <class T, int... I>
struct shape<swizzle<T, I...>> : shape_is<shape<T>::rank, static_cast<int>(sizeof...(I))> {};

template <int Rank, int Width> struct typed {
    using type = vector<typename typed<Rank, 1>::type, Width>;
};
// clang-format off
template <> struct typed<bool_rank, 1> { using type = bool; };
template <> struct typed<int_rank, 1> { using type = int; };
template <> struct typed<uint_rank, 1> { using type = uint; };
template <> struct typed<float_rank, 1> { using type = float; };
// clang-format on

consteval int largest(int a, int b = 0, int c = 0, int d = 0) {
    const int first = a > b ? a : b;
    const int second = c > d ? c : d;
    return first > second ? first : second;
}

template <class... A> inline constexpr int width_of = largest(shape<A>::width...);
template <class... A> inline constexpr int rank_of = largest(shape<A>::rank...);

template <class A>
concept operand = shape<A>::width >= 1;
template <class A>
concept scalar = shape<A>::width == 1;
template <class A, int N>
concept of_width = shape<A>::width == N;

/// Scalars, and vectors of one width.
template <class... A>
concept matching = (operand<A> && ...) && ((shape<A>::width == 1 || shape<A>::width == width_of<A...>) && ...);
template <class... A>
concept vectors = matching<A...> && (width_of<A...> > 1);
template <class... A>
concept integers = matching<A...> && (rank_of<A...> < float_rank);

template <int Rank, class... A> using ranked = typename typed<Rank, width_of<A...>>::type;
template <class... A> using common = ranked<rank_of<A...>, A...>;
template <class... A> using number = ranked<largest(int_rank, rank_of<A...>), A...>;
template <class... A> using real = ranked<float_rank, A...>;
template <class... A> using truth = ranked<bool_rank, A...>;
template <class A> using element = typename typed<shape<A>::rank, 1>::type;

} // namespace detail
} // namespace vfx
