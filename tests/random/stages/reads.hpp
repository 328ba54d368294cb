// Random ways to bring a uniform block or a buffer element into the trace.
#pragma once

#include "layouts.hpp"

namespace random_test {

class Reads {
public:
    explicit Reads(EffectFile& file) : file_(file), dice_(file.dice) {}

    /// Reads every field. Of an array it may read one element, which the trace chooses.
    void read(Body& body, const std::string& place, const Type& type) {
        const bool is_passable = !type.parts.empty() && type.kind != Kind::CArray;
        const int scalars = scalar_count(type);
        if (is_passable && dice_.chance(0.25)) {
            through_helper(body, place, type);
        } else if (is_passable && scalars <= most_copied && dice_.chance(0.12)) {
            changed_copy(body, place, type);
        } else if (is_passable && dice_.chance(0.1)) {
            const std::string name = file_.names.fresh(body.names);
            body.line(fmt::format("const auto{} {} = {};", dice_.chance(0.7) ? "&" : "", name, place));
            read_parts(body, name, type);
        } else if (scalars <= most_digested && dice_.chance(type.is_numeric() ? 0.8 : 0.25)) {
            body.trace(place);
        } else {
            read_parts(body, place, type);
        }
    }

private:
    void read_parts(Body& body, const std::string& place, const Type& type) {
        if (type.kind == Kind::Struct) {
            for (std::size_t i = 0; i < type.parts.size(); ++i) {
                read(body, place + "." + type.fields[i], type.parts[i]);
            }
        } else if (!type.parts.empty()) {
            read(body, place + subscript(type), type.parts[0]);
        } else {
            body.trace(type.size > 1 ? place + subscript(type) : place);
        }
    }

    std::string subscript(const Type& type) {
        return "[" +
               (dice_.chance(0.8) ? traced_index(dice_, type.size) : std::to_string(dice_.roll(0, type.size - 1))) +
               "]";
    }

    void through_helper(Body& caller, const std::string& place, const Type& type) {
        Body helper;
        const std::string name = file_.names.fresh(helper.names);
        const bool by_value = dice_.chance(0.5);
        helper.parameters = {by_value ? declarator(type, name) : "const " + type.name + "& " + name, "uint trace"};
        if (by_value && scalar_count(type) <= most_copied && dice_.chance(0.3)) {
            change(helper, name, type);
        }
        read_parts(helper, name, type);
        helper.line("return trace;");
        caller.line(fmt::format("trace = {}({}, trace);", file_.add_helper("uint", helper), place));
    }

    /// The original is read afterwards, to show a change that reaches it.
    void changed_copy(Body& body, const std::string& place, const Type& type) {
        const std::string name = file_.names.fresh(body.names);
        body.line(fmt::format("{} = {};", declarator(type, name), place));
        change(body, name, type);
        body.trace(name);
        read_parts(body, place, type);
    }

    void change(Body& body, const std::string& place, const Type& type) {
        if (type.kind == Kind::Struct) {
            const std::size_t field = dice_.word() % type.parts.size();
            change(body, place + "." + type.fields[field], type.parts[field]);
        } else if (!type.parts.empty()) {
            change(body, place + subscript(type), type.parts[0]);
        } else {
            body.line(fmt::format("{} = {};", place, traced_value(dice_, type)));
        }
    }

    /// In scalars. Drivers take long to compile more.
    static constexpr int most_copied = 40;
    static constexpr int most_digested = 24;

    EffectFile& file_;
    Dice& dice_;
};

} // namespace random_test
