// A random, well-defined program: one exported function with its own structs, tables and helpers.
#pragma once

#include "statements.hpp"

namespace random_test {

/// What the programs of one file share. `digest` tells values apart, except for the sign of zero, which GPUs may lose.
inline constexpr const char* prelude = R"(
inline uint stir(uint sum, uint value) { return (sum ^ (sum >> 15u)) * 0x2c1b3c6du + value; }
inline uint digest(bool x) { return x ? 5u : 2u; }
inline uint digest(int x) { return uint(x); }
inline uint digest(uint x) { return x; }
inline uint digest(float x) { return uint(int(x * 256.0f)); }
template <class T, int N> uint digest(vector<T, N> v) {
    uint sum = digest(v.x) + 1021u * digest(v.y);
    if constexpr (N > 2) sum += 65599u * digest(v.z);
    if constexpr (N > 3) sum += 16777619u * digest(v.w);
    return sum;
}
template <int R, int C> uint digest(const matrix<R, C>& m) {
    uint sum = 0u;
    for (int r = 0; r < R; ++r) sum = stir(sum, digest(m[r]));
    return sum;
}
template <class S> auto digest(const S& s) -> decltype(s.checksum()) { return s.checksum(); }
template <class T, int N> uint digest(const array<T, N>& items) {
    uint sum = 0u;
    for (const T& item : items) sum = stir(sum, digest(item));
    return sum;
}
template <class T, int N> uint digest(const T (&items)[N]) {
    uint sum = 0u;
    for (int i = 0; i < N; ++i) sum = stir(sum, digest(items[i]));
    return sum;
}
template <class T> T wrap(T x) { return x - 16.0f * floor(x * 0.0625f) - 8.0f; }
template <int R, int C> matrix<R, C> tame(matrix<R, C> m) {
    for (int r = 0; r < R; ++r) m[r] = wrap(floor(m[r] * 4.0f) * 0.25f);
    return m;
}
template <class T> void cycle(T& a, T& b, T& c) {
    const T first = a;
    a = b;
    b = c;
    c = first;
}
template <class F> struct Holder { int tag; F held; };
template <class F> F through_struct(F f) { return Holder<F>{0, f}.held; }
template <class F, class... A> auto call_once(const F& f, A... a) { return f(a...); }
template <class F, class... A> auto call_twice(F& f, A... a) {
    f(a...);
    return f(a...);
}
)";

inline std::string function_name(std::uint64_t seed) { return fmt::format("program{}", seed); }

class ProgramWriter {
public:
    explicit ProgramWriter(std::uint64_t seed)
        : seed_(seed), space_(fmt::format("p{}", seed)), dice_(seed), syntax_(dice_), pure_(dice_, syntax_, scope_),
          out_(dice_, syntax_, scope_, pure_) {}

    std::string write() && {
        out_.line("namespace " + space_ + " {");
        for (int i = dice_.roll(1, 3); i > 0; --i) {
            composite();
        }
        for (int i = dice_.roll(0, 2); i > 0; --i) {
            table();
        }
        for (int i = dice_.roll(0, 2); i > 0; --i) {
            scope_.functions.push_back(helper(std::nullopt));
        }
        exported_function();
        out_.line("}");
        return out_.text();
    }

private:
    /// For functions and fields, which may not clash.
    std::string unique_name(const std::string& stem) {
        const std::string name = awkward_name(dice_);
        return dice_.chance(0.4) && taken_.insert(name).second ? name : stem + std::to_string(out_.new_root());
    }

    void composite() {
        const int choice = dice_.roll(0, 4);
        const Type element =
            !out_.composites.empty() && dice_.chance(0.5) ? out_.composites.back() : dice_.numeric_type();
        out_.composites.push_back(choice == 0  ? dice_.matrix_type()
                                  : choice < 3 ? array_of(element, dice_.roll(1, element.is_numeric() ? 4 : 2))
                                               : structure());
    }

    Type structure() {
        Type type{.name = fmt::format("Record{}", out_.new_root()), .kind = Kind::Struct, .size = dice_.roll(1, 3)};
        out_.line("struct " + type.name + " {");
        ++out_.here.indent;
        std::string checksum = "1u";
        for (int i = 0; i < type.size; ++i) {
            const Type part = dice_.chance(0.15) ? c_array_of(dice_.numeric_type(), 2) : out_.any_type();
            const std::string name = unique_name("field");
            out_.line(declarator(part, name) + (dice_.chance(0.3) ? " = " + pure_.literal(part).text : "") + ";");
            checksum = fmt::format("stir({}, digest({}))", checksum, name);
            type.parts.push_back(part);
            type.fields.push_back(name);
        }
        out_.line("uint checksum() const { return " + checksum + "; }");
        if (dice_.chance(0.6)) {
            scope_.functions.push_back(helper(type));
        }
        --out_.here.indent;
        out_.line("};");
        return type;
    }

    void table() {
        const Type type = dice_.chance(0.5) ? c_array_of(dice_.numeric_type(), 4) : out_.any_type();
        const Root root = out_.new_root();
        const std::string name = fmt::format("table{}", root);
        out_.line(fmt::format("constexpr {} = {};", declarator(type, name), pure_.literal(type).text));
        scope_.variables.push_back({name, type, root});
    }

    std::string parameter(Function& function) {
        const Type type = out_.any_type();
        const auto passing = static_cast<Passing>(dice_.roll(0, function.has_effects ? 2 : 1));
        function.parameters.push_back({type, passing});
        const std::string name = out_.introduce(type, passing != Passing::ConstReference);
        return fmt::format("{}{}{} {}", passing == Passing::ConstReference ? "const " : "",
                           function.is_template ? "auto" : type.name, passing == Passing::Value ? "" : "&", name);
    }

    Function helper(const std::optional<Type>& owner) {
        Function function{.name = owner && dice_.chance(0.2) ? "operator()" : unique_name("helper"),
                          .result = out_.any_type(),
                          .has_effects = dice_.chance(0.6),
                          .is_template = !owner && dice_.chance(0.3),
                          .owner = owner};
        const Restore outer(scope_);
        const Restore surroundings(out_.here);
        const Root self = out_.new_root();
        for (std::size_t i = 0; owner && i < owner->fields.size(); ++i) {
            scope_.variables.push_back({owner->fields[i], owner->parts[i], self, function.has_effects});
        }
        scope_.block_start = scope_.variables.size();
        std::vector<std::string> parameters;
        if (function.has_effects) {
            parameters.emplace_back("uint& trace");
            scope_.variables.push_back({"trace", numeric(Scalar::Uint)});
        }
        for (int i = dice_.roll(1, 3); i > 0; --i) {
            parameters.push_back(parameter(function));
        }
        out_.line(fmt::format("{}{} {}({}){} {{", function.is_template ? "template <int K> " : "", function.result.name,
                              function.name, comma_separated(parameters),
                              owner && !function.has_effects ? " const" : ""));
        out_.here = {.result = [&] { return out_.traced_result(function.result); },
                     .indent = out_.here.indent + 1,
                     .nesting_left = 1,
                     .in_template = function.is_template,
                     .allows_lambdas = !owner};
        if (!function.has_effects) {
            out_.start_trace();
        }
        pure_.calls_left = 1;
        out_.body(dice_.roll(1, 3));
        --out_.here.indent;
        out_.line("}");
        // A variable may hide the plain name.
        function.name = owner ? function.name : space_ + "::" + function.name;
        return function;
    }

    /// Returns the parameter, and adds a statement to `rounding` if its value is not yet exact.
    std::string input(const Type& type, std::vector<std::string>& rounding) {
        const std::string name = out_.introduce(type, true);
        if (type.scalar == Scalar::Float) {
            rounding.push_back(type.is_numeric() ? fmt::format("{0} = floor({0} * 4.0f) * 0.25f;", name)
                                                 : fmt::format("{0} = tame({0});", name));
        }
        constexpr std::array ranges{"", "VFX_RANGE(-1000, 1000) ", "VFX_RANGE(0, 4.0e9f) ", "VFX_RANGE(-16, 16) "};
        return ranges[static_cast<std::size_t>(type.scalar)] + declarator(type, name);
    }

    void exported_function() {
        const Type shown = out_.any_type();
        out_.line("struct Result { uint trace; " + declarator(shown, "value") + "; };");
        scope_.block_start = scope_.variables.size();
        std::vector<std::string> parameters;
        std::vector<std::string> rounding;
        for (const Scalar scalar : {Scalar::Int, Scalar::Uint, Scalar::Float, dice_.scalar()}) {
            parameters.push_back(input(numeric(scalar, dice_.roll(1, 4)), rounding));
        }
        if (dice_.chance(0.2)) {
            parameters.push_back(input(dice_.matrix_type(), rounding));
        }
        out_.line(fmt::format("VFX_EXPORT Result {}({}) {{", function_name(seed_), comma_separated(parameters)));
        out_.here = {.result = [&] { return "{trace, " + syntax_.at(Assign, pure_.storable(shown, 1)) + "}"; },
                     .indent = 1,
                     .nesting_left = 2,
                     .allows_lambdas = true};
        for (const std::string& statement : rounding) {
            out_.line(statement);
        }
        out_.start_trace();
        pure_.calls_left = 0;
        out_.variable(out_.composites.back());
        call_each_helper();
        pure_.calls_left = 3;
        out_.body(dice_.roll(3, 6));
        out_.here = {};
        out_.line("}");
    }

    void call_each_helper() {
        for (const Function& function : std::vector(scope_.functions)) {
            if (out_.try_call(function)) {
                continue;
            }
            if (function.owner) {
                out_.variable(*function.owner);
            }
            for (const Parameter& each : function.parameters) {
                if (each.passing == Passing::Reference) {
                    out_.variable(each.type);
                }
            }
            out_.try_call(function);
        }
    }

    std::uint64_t seed_;
    std::string space_;
    Dice dice_;
    Syntax syntax_;
    Scope scope_;
    Expressions pure_;
    Statements out_;
    std::set<std::string> taken_;
};

/// What `testing::Effect` takes: the programs of `count` seeds in a row. A program depends on its own seed alone.
inline std::string programs(std::uint64_t first_seed, std::uint64_t count) {
    std::string text = prelude;
    for (std::uint64_t i = 0; i < count; ++i) {
        text += ProgramWriter(first_seed + i).write();
    }
    return text;
}

} // namespace random_test
