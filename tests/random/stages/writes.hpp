// Random writes in which several threads share each element of a buffer, and no two touch the same scalar.
#pragma once

#include "layouts.hpp"

namespace random_test {

/// Writes to one RWBuffer, from a stage whose thread number is the uint `worker`.
///
/// That number is read as digits. Each step into an element may use one up to choose a part, and what is left chooses
/// the element. Two threads differ in some digit, and so in the place that they write.
class SharedWrites {
public:
    SharedWrites(EffectFile& file, Body& body, std::string buffer, Type element)
        : file_(file), dice_(file.dice), body_(body), buffer_(std::move(buffer)), element_(std::move(element)) {}

    void write() { divide({}, element_); }

private:
    struct Share {
        std::string path{};      ///< From the element to the part.
        std::string condition{}; ///< Which threads write it, if not all.
        int threads = 1;         ///< How many share an element.
        bool is_swizzle = false;

        std::string rest() const { return threads == 1 ? "worker" : fmt::format("worker / {}u", threads); }
        std::string digit(int base) const { return fmt::format("{} % {}u", rest(), base); }
        Share then(const std::string& step) const { return {path + step, condition, threads}; }
        Share by_digit(int base) const { return {path + "[" + digit(base) + "]", condition, threads * base}; }
        Share if_digit(int base, int value, const std::string& step) const {
            const std::string test = fmt::format("{} == {}u", digit(base), value);
            return {path + step, condition.empty() ? test : condition + " && " + test, threads * base};
        }
    };

    void divide(const Share& share, const Type& type) {
        const bool is_whole =
            type.kind != Kind::CArray && scalar_count(type) <= 12 && dice_.chance(share.threads > 1 ? 0.4 : 0.08);
        if (is_whole || type.is_scalar() || type.kind == Kind::Enum) {
            store(share, type);
        } else if (type.kind == Kind::Struct) {
            divide_fields(share, type);
        } else if (type.is_numeric() && dice_.chance(0.4)) {
            divide_swizzles(share, type);
        } else {
            divide_items(share, type);
        }
    }

    /// A field that is left out must keep its value.
    void divide_fields(const Share& share, const Type& type) {
        const bool takes_turns = dice_.chance(0.4);
        for (int i = 0; i < type.size; ++i) {
            const auto field = static_cast<std::size_t>(i);
            const std::string step = "." + type.fields[field];
            if (i == 0 || dice_.chance(0.85)) {
                divide(takes_turns ? share.if_digit(type.size, i, step) : share.then(step), type.parts[field]);
            }
        }
    }

    /// Elements, rows or components.
    void divide_items(const Share& share, const Type& type) {
        const Type item = type.is_numeric() ? numeric(type.scalar) : type.parts[0];
        const int choice = dice_.roll(0, 9);
        if (choice < 6) {
            divide(share.by_digit(type.size), item);
        } else if (choice < 7) {
            divide(share.then("[" + traced_index(dice_, type.size) + "]"), item);
        } else {
            const int first = dice_.roll(0, type.size - 1);
            for (int i = 0; i < std::min(2, type.size); ++i) {
                divide(share.if_digit(2, i, fmt::format("[{}]", (first + i) % type.size)), item);
            }
        }
    }

    void divide_swizzles(const Share& share, const Type& type) {
        std::string letters = dice_.one_of({"xyzw", "rgba"}).substr(0, static_cast<std::size_t>(type.size));
        for (std::size_t i = letters.size(); i > 1; --i) {
            std::swap(letters[i - 1], letters[dice_.word() % i]);
        }
        const auto cut = static_cast<std::size_t>(dice_.roll(1, type.size - 1));
        int turn = 0;
        for (const std::string& half : {letters.substr(0, cut), letters.substr(cut)}) {
            Share part = share.if_digit(2, turn++, "." + half);
            part.is_swizzle = half.size() > 1;
            store(part, numeric(type.scalar, static_cast<int>(half.size())));
        }
    }

    void store(const Share& share, const Type& type) {
        const std::string element = buffer_ + "[" + share.rest() + "]";
        const std::string place = element + share.path;
        std::string code;
        // Before the write, since a sum of floats is no longer exact.
        if (dice_.chance(0.25)) {
            code = "trace = stir(trace, digest(" + (share.is_swizzle ? type.name + "(" + place + ")" : place) + ")); ";
        }
        switch (dice_.roll(share.is_swizzle ? 2 : 0, 7)) {
        case 0: {
            const std::string name = file_.names.fresh(body_.names);
            code += fmt::format("auto& {} = {}; {}", name, place, assignment(name, type));
            break;
        }
        case 1: code += through_helper(type.name + "&", place, "", type); break;
        case 2: code += through_helper(element_.name + "&", element, share.path, type); break;
        case 3:
            code += through_helper("RWBuffer<" + element_.name + ">", buffer_, place.substr(buffer_.size()), type);
            break;
        default: code += assignment(place, type);
        }
        body_.line(share.condition.empty() ? "{ " + code + " }" : "if (" + share.condition + ") { " + code + " }");
    }

    std::string through_helper(const std::string& parameter, const std::string& argument, const std::string& path,
                               const Type& type) {
        Body helper;
        const std::string name = file_.names.fresh(helper.names);
        helper.parameters = {parameter + " " + name, "uint worker", "uint trace"};
        helper.line(assignment(name + path, type));
        return fmt::format("{}({}, worker, trace);", file_.add_helper("void", helper), argument);
    }

    std::string assignment(const std::string& place, const Type& type) {
        const bool is_arithmetic = type.kind == Kind::Matrix || (type.is_numeric() && !type.is(Scalar::Bool));
        std::string symbol = "=";
        if (is_arithmetic && dice_.chance(0.5)) {
            symbol = type.scalar == Scalar::Float ? dice_.one_of({"+=", "-=", "*="})
                                                  : dice_.one_of({"+=", "-=", "^=", "|="});
        } else if (type == numeric(Scalar::Bool) && dice_.chance(0.3)) {
            symbol = "^=";
        }
        return fmt::format("{} {} {};", place, symbol, traced_value(dice_, type));
    }

    EffectFile& file_;
    Dice& dice_;
    Body& body_;
    std::string buffer_;
    Type element_;
};

} // namespace random_test
