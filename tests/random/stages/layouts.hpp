// Random types for uniform blocks and buffer elements.
#pragma once

#include "body.hpp"

namespace random_test {

inline bool is_array(const Type& type) { return type.kind == Kind::Array || type.kind == Kind::CArray; }

inline int scalar_count(const Type& type) {
    if (type.parts.empty()) {
        return type.size;
    }
    int count = 0;
    for (const Type& part : type.parts) {
        count += scalar_count(part);
    }
    return type.kind == Kind::Struct ? count : count * type.size;
}

/// Without a range, `verify` would give an integer only -1, 0 or 1.
inline std::string range_marker(const Type& type) {
    if (is_array(type)) {
        return range_marker(type.parts[0]);
    }
    constexpr std::array ranges{"", "VFX_RANGE(-1000, 1000) ", "VFX_RANGE(0, 4.0e9f) ", "VFX_RANGE(-4, 4) "};
    return type.kind == Kind::Struct || type.kind == Kind::Enum ? "" : ranges[static_cast<std::size_t>(type.scalar)];
}

/// Declares each struct and enum that it returns, with a `digest`.
class Layouts {
public:
    Layouts(EffectFile& file, bool may_nest_arrays)
        : file_(file), dice_(file.dice), may_nest_arrays_(may_nest_arrays) {}

    bool has_arrays_of_arrays() const { return has_arrays_of_arrays_; }

    Type block() {
        std::vector<Type> parts = members(dice_.roll(1, 4), 2);
        if (dice_.chance(0.15)) {
            insert(parts, deep_structure(dice_.roll(4, 5)));
        }
        if (dice_.chance(0.15)) {
            insert(parts, large_array());
        }
        for (int i = dice_.chance(0.3) ? dice_.roll(1, 2) : 0; i > 0; --i) {
            insert(parts, dice_.chance(0.6) ? numeric(Scalar::Bool, 1) : enumeration());
        }
        return structure(parts, true);
    }

    Type element() {
        if (dice_.chance(0.25)) {
            return dice_.chance(0.6) ? dice_.matrix_type() : dice_.numeric_type();
        }
        std::vector<Type> parts = members(dice_.roll(0, 2), 2);
        insert(parts, repacked_member());
        return structure(parts);
    }

private:
    void insert(std::vector<Type>& parts, const Type& part) {
        parts.insert(parts.begin() + dice_.roll(0, static_cast<int>(parts.size())), part);
    }

    std::vector<Type> members(int count, int depth) {
        std::vector<Type> parts;
        for (int i = 0; i < count; ++i) {
            parts.push_back(member(depth));
        }
        return parts;
    }

    Type member(int depth) {
        switch (dice_.roll(0, depth > 0 ? 11 : 6)) {
        case 0: return dice_.matrix_type();
        case 1: return dice_.chance(0.6) ? enumeration() : numeric(Scalar::Bool, dice_.roll(2, 4));
        case 7:
        case 8: return structure(members(dice_.roll(1, 2), depth - 1));
        case 9:
        case 10:
        case 11: return small_array(depth);
        default: return dice_.numeric_type();
        }
    }

    /// One that is stored in another form than it is used in, which tempts a target to store all of it for a part.
    Type repacked_member() {
        if (dice_.chance(0.35)) {
            return dice_.matrix_type();
        }
        if (dice_.chance(0.4)) {
            return numeric(Scalar::Bool, dice_.roll(2, 4));
        }
        const Scalar scalar = dice_.scalar();
        const Type element = numeric(scalar, dice_.roll(2, 4));
        return array_of(element, dice_.roll(1, 3));
    }

    Type small_array(int depth) {
        Type element = dice_.chance(0.3) ? structure(members(2, depth - 1)) : member(depth - 1);
        if (element.kind == Kind::CArray || (element.kind == Kind::Array && !may_nest_arrays_)) {
            element = structure({element});
        }
        has_arrays_of_arrays_ = has_arrays_of_arrays_ || is_array(element);
        const int size = dice_.roll(1, scalar_count(element) > 4 ? 3 : 5);
        return dice_.chance(0.2) ? c_array_of(element, size) : array_of(element, size);
    }

    /// At most 64 bytes for each element, which leaves room in a block's 16,384.
    Type large_array() {
        const Type element = dice_.chance(0.3) ? structure({dice_.numeric_type(), dice_.numeric_type()}) : member(0);
        return array_of(element, dice_.roll(100, 140));
    }

    Type deep_structure(int depth) {
        std::vector<Type> parts{depth > 1 ? deep_structure(depth - 1) : member(0)};
        if (dice_.chance(0.5)) {
            insert(parts, dice_.numeric_type());
        }
        return structure(parts);
    }

    Type enumeration() {
        Type type{.name = file_.names.type(), .kind = Kind::Enum};
        const bool is_signed = dice_.chance(0.5);
        Taken taken;
        std::vector<std::string> constants;
        int value = is_signed ? -3 : 0;
        for (int i = dice_.roll(2, 3); i > 0; --i) {
            type.fields.push_back(file_.names.fresh(taken));
            constants.push_back(fmt::format("{} = {}", type.fields.back(), value));
            value += dice_.roll(1, 5);
        }
        file_.text += fmt::format("enum class {0} : {1} {{ {2} }};\ninline uint digest({0} e) {{ return uint(e); }}\n",
                                  type.name, is_signed ? "int" : "uint", comma_separated(constants));
        return type;
    }

    /// Sometimes the name that flattening gives to a field of the struct before it.
    std::string field_name(const Type& owner, Taken& taken) {
        const std::size_t count = owner.fields.size();
        if (count > 0 && owner.parts[count - 1].kind == Kind::Struct && dice_.chance(0.3)) {
            const std::string& inner = owner.parts[count - 1].fields[0];
            return Names::claim(owner.fields.back() + (inner.starts_with('_') ? "" : "_") + inner, taken);
        }
        return file_.names.fresh(taken);
    }

    Type structure(const std::vector<Type>& parts, bool may_have_keywords = false) {
        Type type{
            .name = file_.names.type(), .kind = Kind::Struct, .size = static_cast<int>(parts.size()), .parts = parts};
        Taken taken;
        std::string checksum = "1u";
        file_.text += "struct " + type.name + " {\n";
        for (const Type& part : parts) {
            const std::string name = field_name(type, taken);
            type.fields.push_back(name);
            const bool is_choice = part.kind == Kind::Enum || part.name == "bool";
            const bool is_keyword = may_have_keywords && is_choice && dice_.chance(0.8);
            file_.text +=
                (is_keyword ? "    VFX_KEYWORD " : "    ") + range_marker(part) + declarator(part, name) + ";\n";
            checksum = fmt::format("stir({}, digest(s.{}))", checksum, name);
        }
        file_.text += fmt::format("}};\ninline uint digest(const {}& s) {{ return {}; }}\n", type.name, checksum);
        return type;
    }

    EffectFile& file_;
    Dice& dice_;
    bool may_nest_arrays_;
    bool has_arrays_of_arrays_ = false;
};

} // namespace random_test
