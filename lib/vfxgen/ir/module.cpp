#include "vfxgen/ir/module.hpp"
#include "vfxgen/ir/resource.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace vfxgen::ir {

const Marker* Entity::marker(Mark wanted) const {
    const auto found = std::ranges::find(markers, wanted, &Marker::mark);
    return found == markers.end() ? nullptr : &*found;
}

std::optional<Stage> Entity::stage() const {
    const auto* found = value_of<StageMarker>(Mark::Stage);
    return found != nullptr ? std::optional(found->stage) : std::nullopt;
}

const Enumeration* Module::enumeration_of(const Entity& entity) const {
    const auto* index = entity.value_of<std::uint32_t>(Mark::Enum);
    return index != nullptr ? &enumerations[*index] : nullptr;
}

const std::string* Module::enumerator_name(const Expr& expr) const {
    if (expr.kind != ExprKind::Constant || !expr.enumerator) {
        return nullptr;
    }
    const Enumeration& enumeration = enumerations[expr.enumerator->enumeration];
    const auto& [name, value] = enumeration.values[expr.enumerator->position];
    // A pass may have changed the number since.
    return enumeration.scalar == expr.type.scalar && static_cast<Word>(value) == expr.index ? &name : nullptr;
}

Expr Module::label(const Stmt& choice, Word bits) const {
    Expr constant{ExprKind::Constant, choice.exprs[0].type, bits};
    if (choice.enumeration) {
        const auto& values = enumerations[*choice.enumeration].values;
        const auto found =
            std::ranges::find(values, bits, [](const auto& each) { return static_cast<Word>(each.second); });
        if (found != values.end()) {
            constant.enumerator = {*choice.enumeration, static_cast<std::uint32_t>(found - values.begin())};
        }
    }
    return constant;
}

Type Module::array_of(const Array& array) {
    const auto index = static_cast<std::uint32_t>(std::ranges::find(arrays, array) - arrays.begin());
    if (index == arrays.size()) {
        arrays.push_back(array);
    }
    return {.kind = array.count == 0 ? TypeKind::Buffer : TypeKind::Array, .index = index};
}

Type Module::add_struct(Struct definition) {
    structs.push_back(std::move(definition));
    return {.kind = TypeKind::Struct, .index = static_cast<std::uint32_t>(structs.size() - 1)};
}

std::uint32_t Module::part_count(Type type) const {
    switch (type.kind) {
    case TypeKind::Numeric: return type.width > 1 ? type.width : 0;
    case TypeKind::Matrix: return type.rows;
    case TypeKind::Array: return array(type).count;
    case TypeKind::Struct: return static_cast<std::uint32_t>(struct_of(type).fields.size());
    default: return 0;
    }
}

Type Module::part_type(Type type, std::uint32_t i) const {
    switch (type.kind) {
    case TypeKind::Numeric: return with_width(type, 1);
    case TypeKind::Matrix: return numeric(Scalar::Float, type.width);
    case TypeKind::Struct: return struct_of(type).fields[i].type;
    default: return array(type).element;
    }
}

std::uint32_t Module::word_count(Type type) const {
    switch (type.kind) {
    case TypeKind::Numeric:
    case TypeKind::Matrix: return std::uint32_t{type.width} * type.rows;
    case TypeKind::Array: return array(type).count * word_count(array(type).element);
    case TypeKind::Struct: {
        std::uint32_t count = 0;
        for (const Field& field : struct_of(type).fields) {
            count += word_count(field.type);
        }
        return count;
    }
    default: return 0;
    }
}

std::vector<Scalar> Module::scalars(Type type) const {
    std::vector<Scalar> result;
    if (type.is_numeric() || type.is_matrix()) {
        result.assign(word_count(type), type.scalar);
        return result;
    }
    for (std::uint32_t i = 0; i < part_count(type); ++i) {
        const std::vector<Scalar> part = scalars(part_type(type, i));
        result.insert(result.end(), part.begin(), part.end());
    }
    return result;
}

std::string Module::type_name(Type type) const {
    constexpr std::array scalar_names{"bool", "int", "uint", "float"};
    const char* scalar = type.is_half ? "half" : scalar_names[static_cast<std::size_t>(type.scalar)];
    switch (type.kind) {
    case TypeKind::Numeric: return type.width == 1 ? scalar : fmt::format("{}{}", scalar, type.width);
    case TypeKind::Matrix: return fmt::format("float{}x{}", type.rows, type.width);
    case TypeKind::Array: return fmt::format("array<{}, {}>", type_name(array(type).element), array(type).count);
    case TypeKind::Struct: return struct_of(type).name;
    case TypeKind::Texture: return std::string(type_name_of(shape_of(type)));
    case TypeKind::Buffer:
        return fmt::format("{}Buffer<{}>", array(type).writable ? "RW" : "", type_name(array(type).element));
    default: return "void";
    }
}

std::optional<std::uint32_t> Module::find_function(std::string_view name) const {
    const auto found = std::ranges::find(functions, name, &Function::name);
    return found == functions.end() ? std::nullopt
                                    : std::optional(static_cast<std::uint32_t>(found - functions.begin()));
}

} // namespace vfxgen::ir
