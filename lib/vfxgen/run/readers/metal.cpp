#include "vfxgen/run/readers/metal.hpp"

#include "vfxgen/frontend/frontend.hpp"
#include "vfxgen/passes/in_place.hpp"
#include "vfxgen/passes/references.hpp"
#include "vfxgen/run/readers/keywords.hpp"
#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

namespace vfxgen::readers {
namespace {

/// Clang drops attributes that it does not know, so `[[user(locn0), flat]]` becomes two annotations.
std::string with_annotations(const std::string& line) {
    std::string result;
    std::size_t done = 0;
    for (std::size_t open = line.find("[["); open < line.find("//"); open = line.find("[[", done)) {
        const std::size_t close = line.find("]]", open);
        if (close == std::string::npos) {
            break;
        }
        result += line.substr(done, open - done);
        for (std::string attribute : split(line.substr(open + 2, close - open - 2), ',')) {
            std::erase_if(attribute, [](char c) { return c != '(' && !is_word_character(c); });
            result += attribute == "fallthrough"
                          ? ""
                          : fmt::format("[[clang::annotate(\"vfx:attribute {}\")]]", replace_all(attribute, "(", " "));
        }
        done = close + 2;
    }
    return result + line.substr(done);
}

/// SPIRV-Cross reaches one component of a vector in a buffer as `((device float*)&v)[1]`, which means `(v)[1]`.
std::string without_component_casts(std::string line) {
    for (const char* space : {"device", "threadgroup"}) {
        for (const char* type : {"float", "int", "uint"}) {
            line = replace_all(std::move(line), fmt::format("(({} {}*)&", space, type), "(");
        }
    }
    return line;
}

/// The language has no pointers, so our <metal_stdlib> takes the cell of an atomic, and the
/// expected value by reference. The cast's type stays, so that a wrong one fails.
std::string without_atomic_pointers(std::string line) {
    for (const std::string space : {"device", "threadgroup"}) {
        for (const std::string type : {"int", "uint"}) {
            const std::string cast = fmt::format("(({} atomic_{}*)&", space, type);
            if (const std::size_t start = line.find(cast); start != std::string::npos) {
                if (const std::size_t expected = line.find(", &", start); expected != std::string::npos) {
                    line.erase(expected + 2, 1);
                }
                line.replace(start, cast.size(), fmt::format("(vfx_builtin::cell<{}>(), ", type));
            }
        }
    }
    return line;
}

/// C++ has no address space after a member function's parameters. Our <metal_stdlib> has a macro for each.
std::string with_object_space(std::string line) {
    for (const std::string space : {"thread", "device", "constant", "threadgroup"}) {
        for (const std::string& written : {") " + space + " const", ") const " + space, ") " + space}) {
            const std::size_t start = line.find(written);
            if (start == std::string::npos) {
                continue;
            }
            const std::string_view rest = trim(std::string_view(line).substr(start + written.size()));
            if (rest.empty() || rest.starts_with('{') || rest.starts_with(';') || rest.starts_with(':') ||
                rest.starts_with("//")) {
                const bool is_const = space == "constant" || written != ") " + space;
                line.replace(start, written.size(), (is_const ? ") const VFX_OBJECT_IN_" : ") VFX_OBJECT_IN_") + space);
            }
        }
    }
    return line;
}

frontend::Source as_cpp(const WrittenFile& file) {
    std::string text;
    for (const std::string& line : split(with_function_constants(file.text, {}), '\n')) {
        text += with_annotations(with_object_space(without_atomic_pointers(without_component_casts(line)))) + '\n';
    }
    return {.path = file.path, .text = text, .dialect = frontend::Dialect::Metal};
}

} // namespace

void check_metal(const WrittenFile& file) { frontend::check(as_cpp(file)); }

ir::Module read_metal(const WrittenFile& file, const std::vector<std::string>& functions) {
    ir::Module module = frontend::lower(as_cpp(file), functions).module;
    passes::keep_memory_in_place(module);
    passes::copy_partial_references(module);
    return module;
}

} // namespace vfxgen::readers
