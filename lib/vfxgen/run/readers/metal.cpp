#include "vfxgen/run/readers/metal.hpp"

#include "vfxgen/frontend/frontend.hpp"
#include "vfxgen/passes/references.hpp"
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
    for (const char* type : {"float", "int", "uint"}) {
        line = replace_all(std::move(line), fmt::format("((device {}*)&", type), "(");
    }
    return line;
}

} // namespace

ir::Module read_metal(const WrittenFile& file, const std::vector<std::string>& functions) {
    // Including the header first lets its precompiled form serve. It takes the place of an opening comment.
    const std::vector<std::string> lines = split(file.text, '\n');
    std::string text = "#include <metal_stdlib>\n";
    if (!lines.empty() && !lines[0].starts_with("//")) {
        text += "#line 1\n" + with_annotations(lines[0]) + '\n';
    }
    for (std::size_t i = 1; i < lines.size(); ++i) {
        text += with_annotations(without_component_casts(lines[i])) + '\n';
    }
    ir::Module module =
        frontend::lower({.path = file.path, .text = text, .dialect = frontend::Dialect::Metal}, functions).module;
    passes::copy_partial_references(module);
    return module;
}

} // namespace vfxgen::readers
