// What a random program has declared so far, and what may be used at the point being written.
#pragma once

#include "dice.hpp"

#include <optional>
#include <set>

namespace random_test {

/// Names the object that a variable is or refers to, so that aliases are known.
using Root = int;
using Roots = std::set<Root>;
/// Each function mixes what it computes into a uint named `trace`.
inline constexpr Root trace_root = 0;
inline constexpr Root every_root = -1;

struct Variable {
    std::string name;
    Type type;
    Root root = trace_root;
    bool is_writable = false;
    /// False in its own initialiser. It still hides outer names.
    bool is_usable = true;
};

enum class Passing { Value, ConstReference, Reference };

struct Parameter {
    Type type;
    Passing passing = Passing::Value;
};

struct Function {
    std::string name;
    Type result;
    std::vector<Parameter> parameters{};
    bool has_effects = false;
    bool is_template = false;
    bool is_lambda = false;
    std::optional<Type> owner{};
};

struct Scope {
    std::vector<Variable> variables{};
    std::size_t block_start = 0; ///< Variables from here on cannot be declared again.
    std::vector<Function> functions{};
    Roots locked{}; ///< Changed by an unordered part of the same expression.

    std::vector<Variable> usable() const {
        std::vector<Variable> found;
        std::set<std::string> seen;
        for (std::size_t i = variables.size(); i-- > 0;) {
            const Variable& each = variables[i];
            if (seen.insert(each.name).second && each.is_usable && !locked.contains(each.root) &&
                !locked.contains(every_root)) {
                found.push_back(each);
            }
        }
        return found;
    }

    bool block_has(const std::string& name) const {
        return std::any_of(variables.begin() + static_cast<std::ptrdiff_t>(block_start), variables.end(),
                           [&](const Variable& each) { return each.name == name; });
    }
};

/// Puts a value back when it goes out of scope.
template <class T> class Restore {
public:
    explicit Restore(T& value) : value_(value), saved_(value) {}
    Restore(const Restore&) = delete;
    Restore& operator=(const Restore&) = delete;
    ~Restore() { value_ = std::move(saved_); }

private:
    T& value_;
    T saved_;
};

/// A name that is fine in C++ but that a target, or the generated code, has a use for.
inline std::string awkward_name(Dice& dice) {
    return dice.one_of({"lerp",     "frac",    "mix",      "fract",       "input",  "output",  "sample",  "half",
                        "kernel",   "texture", "main",     "in",          "out",    "inout",   "uniform", "vertex",
                        "fragment", "device",  "constant", "thread",      "vec3",   "mat2",    "ivec2",   "mod",
                        "line",     "point",   "linear",   "shared",      "buffer", "flat",    "smooth",  "filter",
                        "matrix",   "vector",  "metal",    "gl_Position", "_1",     "_20",     "param",   "param_1",
                        "index",    "result",  "self",     "i",           "i_1",    "x",       "xy",      "lessThan",
                        "precise",  "discard", "layout",   "sampler",     "uvec4",  "as_type", "earlier", "elements"});
}

} // namespace random_test
