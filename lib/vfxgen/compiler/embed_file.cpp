#include "vfxgen/compiler/embed_file.hpp"

#include "vfxgen/passes/names.hpp"
#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

#include <cstring>
#include <set>

namespace vfxgen::compiler {
namespace {

std::string word_rows(const std::string& bytes) {
    constexpr std::size_t bytes_per_row = 32;
    std::string rows;
    for (std::size_t at = 0; at + sizeof(std::uint32_t) <= bytes.size(); at += sizeof(std::uint32_t)) {
        std::uint32_t word = 0;
        std::memcpy(&word, &bytes[at], sizeof word);
        rows += fmt::format("{}{:#010x},", at % bytes_per_row == 0 ? "\n    " : " ", word);
    }
    return rows;
}

/// A literal for each line, in ASCII, so that neither a checkout's line endings nor a code page can change the bytes.
std::string literal_rows(const std::string& text) {
    std::string rows = "\n    \"";
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        const bool may_form_trigraph = c == '?' && rows.back() == '?';
        if (c == '\n') {
            rows += i + 1 < text.size() ? "\\n\"\n    \"" : "\\n";
        } else if (c == '"' || c == '\\' || may_form_trigraph) {
            rows += {'\\', c};
        } else if (c < ' ' || c > '~') {
            rows += fmt::format("\\{:03o}", static_cast<unsigned char>(c));
        } else {
            rows += c;
        }
    }
    return rows + '"';
}

/// The files that may be embedded, and whether each is binary.
std::map<std::string, bool> embedded_files(const targets::Unit& unit, const targets::Targets& targets) {
    std::map<std::string, bool> names{{unit.stem + ".json", false}};
    for (const targets::Target* target : targets) {
        if (!target->files.are_embedded) {
            continue;
        }
        if (target->has_library()) {
            names[target->library_name(unit)] = target->files.are_binary;
        }
        for (const pipeline::Entry& entry : unit.pipeline.entries) {
            names[target->entry_name(unit, entry)] = target->files.are_binary;
        }
    }
    return names;
}

/// For each target, its compute shaders in the order of `host::passes`. `names` has the array of each file.
std::string pass_lists(const targets::Unit& unit, const targets::Targets& targets,
                       const std::map<std::string, std::string>& names, std::set<std::string>& taken) {
    std::string text;
    for (const targets::Target* target : targets) {
        std::vector<std::string> arrays;
        for (const pipeline::StageFunction& stage : unit.pipeline.computes) {
            const auto name = names.find(target->entry_name(unit, {unit.module.functions[stage.function].name, stage}));
            if (name != names.end()) {
                arrays.push_back(name->second);
            }
        }
        if (unit.pipeline.has_teamwork() && !arrays.empty()) {
            text += fmt::format("inline constexpr std::span<const {}> {}[] = {{{}}};\n\n",
                                target->files.are_binary ? "std::uint32_t" : "char",
                                passes::claim_among(taken, fmt::format("passes_{}", target->name)), join(arrays, ", "));
        }
    }
    return text;
}

} // namespace

std::string embed_file(const targets::Unit& unit, const targets::Targets& targets, const FileSet& files) {
    std::string arrays;
    std::set<std::string> taken;
    std::map<std::string, std::string> names; // By file.
    for (const auto& [file, is_binary] : embedded_files(unit, targets)) {
        if (!files.contains(file)) {
            continue;
        }
        const std::string& content = files.at(file);
        std::string name = replace_all(file.substr(unit.stem.size() + 1), ".", "_");
        while (!taken.insert(name).second) {
            name += '_';
        }
        names[file] = name;
        arrays += is_binary
                      ? fmt::format("inline constexpr std::uint32_t {}[] = {{{}\n}};\n\n", name, word_rows(content))
                      : fmt::format("inline constexpr char {}[] ={};\n\n", name, literal_rows(content));
    }
    const std::string lists = pass_lists(unit, targets, names, taken);
    return fmt::format("// {0}\n#pragma once\n\n#include <cstdint>\n{3}\n"
                       "namespace vfx::embedded::{1} {{\n\n{2}}} // namespace vfx::embedded::{1}\n",
                       banner_of(unit), unit.identifier, arrays + lists, lists.empty() ? "" : "#include <span>\n");
}

} // namespace vfxgen::compiler
