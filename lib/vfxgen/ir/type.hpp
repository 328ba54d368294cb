#pragma once

#include <compare>
#include <cstdint>

namespace vfxgen::ir {

/// In order of promotion.
enum class Scalar : std::uint8_t { Bool, Int, Uint, Float };

enum class TypeKind : std::uint8_t { Void, Numeric, Matrix, Array, Struct, Texture, Buffer };

enum class TextureShape : std::uint8_t { Flat, Volume, Array, Cube };

/// Scalars, vectors, matrices and textures describe themselves. The others index a table of their module.
struct Type {
    TypeKind kind = TypeKind::Void;
    Scalar scalar = Scalar::Float;
    std::uint8_t width = 1; ///< Components of a vector, or columns of a matrix.
    std::uint8_t rows = 1;
    std::uint32_t index = 0; ///< Into Module::structs, or Module::arrays for arrays and buffers. A texture's shape.
    /// Of a scalar or vector of floats, and only after `passes::give_half_types`.
    bool is_half = false;

    auto operator<=>(const Type&) const = default;

    constexpr bool is_void() const { return kind == TypeKind::Void; }
    constexpr bool is_numeric() const { return kind == TypeKind::Numeric; }
    constexpr bool is_scalar() const { return is_numeric() && width == 1; }
    constexpr bool is_vector() const { return is_numeric() && width > 1; }
    constexpr bool is_matrix() const { return kind == TypeKind::Matrix; }
    constexpr bool is_array() const { return kind == TypeKind::Array; }
    constexpr bool is_struct() const { return kind == TypeKind::Struct; }
    constexpr bool is_resource() const { return kind == TypeKind::Texture || kind == TypeKind::Buffer; }
    constexpr bool holds(Scalar wanted) const { return is_numeric() && scalar == wanted; }
};

constexpr Type numeric(Scalar scalar, unsigned width = 1) {
    return {TypeKind::Numeric, scalar, static_cast<std::uint8_t>(width)};
}

/// A scalar or vector of the same kind of number.
constexpr Type with_width(Type type, unsigned width) {
    type.width = static_cast<std::uint8_t>(width);
    return type;
}

constexpr Type matrix(unsigned rows, unsigned columns) {
    return {TypeKind::Matrix, Scalar::Float, static_cast<std::uint8_t>(columns), static_cast<std::uint8_t>(rows)};
}

constexpr Type texture(TextureShape shape) {
    return {.kind = TypeKind::Texture, .index = static_cast<std::uint32_t>(shape)};
}
constexpr TextureShape shape_of(Type texture) { return static_cast<TextureShape>(texture.index); }

inline constexpr Type bool_type = numeric(Scalar::Bool);
inline constexpr Type int_type = numeric(Scalar::Int);
inline constexpr Type uint_type = numeric(Scalar::Uint);
inline constexpr Type float_type = numeric(Scalar::Float);
inline constexpr Type float4_type = numeric(Scalar::Float, 4);

} // namespace vfxgen::ir
