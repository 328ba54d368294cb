#include "vfxgen/run/readers/written.hpp"

#include "vfxgen/support/error.hpp"
#include "vfxgen/support/text.hpp"

#include "vfxgen/ir/signature.hpp"
#include "vfxgen/targets/cpp/cpp.hpp"

#include <algorithm>

namespace vfxgen::readers {
namespace {

WrittenFile read_written(const targets::Target& target, const std::filesystem::path& path) {
    return {path.string(), (target.files.are_binary ? read_bytes : read_text)(path, frontend::max_generated_bytes)};
}

targets::Targets with_cpp(const targets::Targets& wanted) {
    return targets::targets_where(
        [&](const targets::Target& each) { return &each == &cpp::target() || targets::contains(wanted, each); });
}

} // namespace

Written::Written(const compiler::Program& program, const targets::Targets& targets, std::string directory,
                 PortFiles ports)
    : unit_(&program.unit), fresh_(compiler::generate({&program, 1}, {with_cpp(targets)})),
      directory_(std::move(directory)), ports_(std::move(ports)) {}

void Written::add_if_expressible(const compiler::Program& program, const targets::Target& target) {
    try {
        fresh_.merge(compiler::generate({&program, 1}, {{&target}}));
    } catch (const Error& error) {
        if (error.status() != ExitStatus::BadInput) {
            throw;
        }
        refusals_[&target] = error.what();
    }
}

WrittenFile Written::include_file(const targets::Target& target) const {
    return is_port(target) ? read_written(target, ports_.at(&target)) : file(target, target.library_name(*unit_));
}

WrittenFile Written::entry_file(const targets::Target& target, const pipeline::Entry& entry) const {
    return file(target, target.entry_name(*unit_, entry));
}

WrittenFile Written::file(const targets::Target& target, const std::string& name) const {
    return directory_.empty() ? WrittenFile{name, fresh_.at(name)}
                              : read_written(target, std::filesystem::path(directory_) / name);
}

WrittenFile Written::cpp() const { return include_file(cpp::target()); }

WrittenFile Written::fresh_cpp() const {
    const std::string name = cpp::target().library_name(*unit_);
    return {name, fresh_.at(name)};
}

std::string Written::name_in(const targets::Target& target, const ir::Function& function) const {
    std::string generated = target.function_name(function);
    const std::string& written = ir::written_name(function);
    if (!is_port(target) || written == generated) {
        return generated;
    }
    const std::string text = include_file(target).text;
    return !mentions_function(text, generated) && mentions_function(text, written) ? written : generated;
}

std::optional<std::string> Written::find_edit(const WrittenFile& found) const {
    const std::string& fresh = fresh_.at(std::filesystem::path(found.path).filename().string());
    if (found.text == fresh) {
        return std::nullopt;
    }
    return fmt::format("{}:{}", found.path,
                       1 + std::count(found.text.begin(), std::ranges::mismatch(found.text, fresh).in1, '\n'));
}

const targets::Target& target_of_port(const std::string& path) {
    const std::string extension = to_lower(std::filesystem::path(path).extension().string());
    std::vector<std::string> usual;
    for (const targets::Target* target : targets::all_targets()) {
        const std::vector<std::string_view>& extensions = target->files.port_extensions;
        if (std::ranges::count(extensions, extension) > 0) {
            return *target;
        }
        if (!extensions.empty()) {
            usual.emplace_back(extensions[0]);
        }
    }
    fail_at(path, "the extension does not name a shader language; use {}", in_words(usual, "or"));
}

bool mentions_function(const std::string& text, const std::string& name) {
    for (std::size_t at = text.find(name); at != std::string::npos; at = text.find(name, at + 1)) {
        const std::size_t line = text.rfind('\n', at) + 1;
        const bool is_comment = std::string_view(text).substr(line, at - line).find("//") != std::string_view::npos;
        const std::size_t next = text.find_first_not_of(" \t\n", at + name.size());
        if (!is_comment && (at == 0 || !is_word_character(text[at - 1])) && next != std::string::npos &&
            text[next] == '(') {
            return true;
        }
    }
    return false;
}

} // namespace vfxgen::readers
