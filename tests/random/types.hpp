// The types of a random program.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

namespace random_test {

/// In the order of promotion.
enum class Scalar { Bool, Int, Uint, Float };
enum class Kind { Numeric, Matrix, Array, CArray, Struct, Enum };

struct Type {
    std::string name;
    Kind kind = Kind::Numeric;
    Scalar scalar = Scalar::Float;
    int size = 1;                      ///< Components, rows or elements.
    std::vector<Type> parts{};         ///< The fields, or the one type of every row or element.
    std::vector<std::string> fields{}; ///< Or the constants of an enum.

    bool operator==(const Type& other) const { return name == other.name; }
    bool is_numeric() const { return kind == Kind::Numeric; }
    bool is_scalar() const { return is_numeric() && size == 1; }
    bool is(Scalar wanted) const { return is_numeric() && scalar == wanted; }
};

inline Type numeric(Scalar scalar, int width = 1) {
    constexpr std::array names{"bool", "int", "uint", "float"};
    const std::string name = names[static_cast<std::size_t>(scalar)];
    return {width == 1 ? name : name + std::to_string(width), Kind::Numeric, scalar, width};
}

inline Type matrix(int rows, int columns) {
    return {
        fmt::format("float{}x{}", rows, columns), Kind::Matrix, Scalar::Float, rows, {numeric(Scalar::Float, columns)}};
}

inline Type array_of(const Type& element, int size) {
    return {fmt::format("array<{}, {}>", element.name, size), Kind::Array, element.scalar, size, {element}};
}

inline Type c_array_of(const Type& element, int size) {
    return {fmt::format("{}[{}]", element.name, size), Kind::CArray, element.scalar, size, {element}};
}

inline std::string declarator(const Type& type, const std::string& name) {
    return type.kind == Kind::CArray ? fmt::format("{} {}[{}]", type.parts[0].name, name, type.size)
                                     : type.name + " " + name;
}

/// Whether fields, indices and, if allowed, a swizzle lead from `whole` to a `part`.
inline bool reaches(const Type& whole, const Type& part, bool by_swizzle) {
    if (whole.is_numeric()) {
        return part.is(whole.scalar) &&
               (part.size == whole.size || part.size == 1 || (by_swizzle && part.size < whole.size));
    }
    return whole == part ||
           std::ranges::any_of(whole.parts, [&](const Type& each) { return reaches(each, part, by_swizzle); });
}

} // namespace random_test
