#include "support/sandbox.hpp"

#include "vfxgen/support/files.hpp"
#include "vfxgen/support/text.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>
#include <sys/wait.h>

#include <cstdlib>

namespace testing {

namespace fs = std::filesystem;
using vfxgen::shell_quote;

Sandbox::Sandbox() {
    std::string pattern = (fs::temp_directory_path() / "vfxgen-test-XXXXXX").string();
    REQUIRE(mkdtemp(pattern.data()) != nullptr);
    path_ = fs::path(pattern) / "work";
    fs::create_directory(path_);
}

Sandbox::~Sandbox() {
    std::error_code ignored;
    fs::remove_all(path_.parent_path(), ignored);
}

Run Sandbox::run(const std::string& command) const {
    const std::string script = fmt::format(
        "cd {} && export PATH={}:\"$PATH\" PROJECT={} && {{ {}\n}} >../out 2>../err </dev/null", shell_quote(path_),
        shell_quote(fs::path(VFXGEN_PROGRAM).parent_path()), shell_quote(VFXGEN_SOURCE_DIR), command);
    const int status = std::system(script.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read("../out"), read("../err")};
}

std::string Sandbox::must(const std::string& command) const {
    const Run result = run(command);
    INFO(command << '\n' << result.out << result.err);
    REQUIRE(result.status == 0);
    return result.out;
}

void Sandbox::write(const std::string& name, const std::string& content) const {
    fs::create_directories((path_ / name).parent_path());
    vfxgen::write_file(path_ / name, content);
}

std::string Sandbox::read(const std::string& name) const {
    return vfxgen::read_bytes(path_ / name, std::size_t{1} << 30U);
}

bool Sandbox::exists(const std::string& name) const { return fs::exists(path_ / name); }

void Sandbox::edit(const std::string& name, const std::string& from, const std::string& to) const {
    std::string text = read(name);
    const std::size_t at = text.find(from);
    INFO(name << " should hold " << from);
    REQUIRE(at != std::string::npos);
    write(name, text.replace(at, from.size(), to));
}

fs::path project_file(const std::string& name) { return fs::path(VFXGEN_SOURCE_DIR) / name; }

std::optional<fs::path> sample_file(const std::string& name) {
    const char* folder = std::getenv("VFXGEN_SAMPLE_DIR");
    if (folder == nullptr) {
        // ctest shows a test that prints this as skipped.
        WARN("SKIPPED: VFXGEN_SAMPLE_DIR is not set, so " << name << " is not checked");
        return std::nullopt;
    }
    return fs::absolute(folder) / name;
}

std::string effect_source(const std::string& body) {
    return "#include <vfx/kernels.hpp>\nusing namespace vfx;\n" + body + "\n";
}

} // namespace testing
