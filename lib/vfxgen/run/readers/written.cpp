#include "vfxgen/run/readers/written.hpp"

#include "vfxgen/support/error.hpp"
#include "vfxgen/support/text.hpp"

#include "vfxgen/ir/signature.hpp"
#include "vfxgen/targets/cross/tidy.hpp"
#include <algorithm>

namespace vfxgen::readers {
namespace {

WrittenFile read(const std::filesystem::path& path) {
    return {path.string(), (path.extension() == ".spv" ? read_bytes : read_text)(path, frontend::max_generated_bytes)};
}

std::set<Target> with_cpp(std::set<Target> targets) {
    targets.insert(Target::Cpp);
    return targets;
}

} // namespace

Written::Written(const compiler::Program& program, const std::set<Target>& targets, std::string directory,
                 std::map<Target, std::string> ports)
    : unit_(&program.unit), fresh_(compiler::generate({&program, 1}, {with_cpp(targets)})),
      directory_(std::move(directory)), ports_(std::move(ports)) {}

WrittenFile Written::include_file(Target target) const {
    if (!is_port(target)) {
        return file(compiler::include_name(*unit_, target));
    }
    // A port may use a name that another language reserves.
    WrittenFile port = read(ports_.at(target));
    for (const ir::Function& function : unit_->module.functions) {
        if (function.has(ir::Mark::Export) && !mentions_function(port.text, function.name) &&
            mentions_function(port.text, ir::written_name(function))) {
            port.text = targets::replace_word(port.text, ir::written_name(function), function.name);
        }
    }
    return port;
}

WrittenFile Written::file(const std::string& name) const {
    return directory_.empty() ? WrittenFile{name, fresh_.at(name)} : read(std::filesystem::path(directory_) / name);
}

WrittenFile Written::fresh_cpp() const {
    const std::string name = compiler::include_name(*unit_, Target::Cpp);
    return {name, fresh_.at(name)};
}

std::optional<std::string> Written::find_edit(const std::string& name) const {
    const WrittenFile found = file(name);
    if (found.text == fresh_.at(name)) {
        return std::nullopt;
    }
    return fmt::format(
        "{}:{}", found.path,
        1 + std::count(found.text.begin(), std::ranges::mismatch(found.text, fresh_.at(name)).in1, '\n'));
}

Target target_of_port(const std::string& path) {
    const std::map<std::string, Target> known{
        {".hlsl", Target::Hlsl}, {".hlsli", Target::Hlsl}, {".cginc", Target::Hlsl}, {".fx", Target::Hlsl},
        {".glsl", Target::Glsl}, {".vert", Target::Glsl},  {".frag", Target::Glsl},  {".comp", Target::Glsl},
        {".metal", Target::Msl}, {".msl", Target::Msl}};
    const auto found = known.find(to_lower(std::filesystem::path(path).extension().string()));
    if (found == known.end()) {
        fail_at(path, "the extension does not name a shader language; use .hlsl, .glsl or .metal");
    }
    return found->second;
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
