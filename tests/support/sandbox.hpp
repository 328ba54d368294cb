#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace testing {

struct Run {
    int status;
    std::string out;
    std::string err;
};

/// A temporary folder in which commands run as a user would type them.
class Sandbox {
public:
    Sandbox();
    Sandbox(const Sandbox&) = delete;
    Sandbox& operator=(const Sandbox&) = delete;
    ~Sandbox();

    const std::filesystem::path& path() const { return path_; }
    /// Runs a shell command. `vfxgen` is the built program, and $PROJECT the source tree.
    Run run(const std::string& command) const;
    /// The same, for a command that must succeed. Returns its output.
    std::string must(const std::string& command) const;

    void write(const std::string& name, const std::string& content) const;
    std::string read(const std::string& name) const;
    bool exists(const std::string& name) const;
    /// Replaces the first `from`, which must be there.
    void edit(const std::string& name, const std::string& from, const std::string& to) const;

private:
    std::filesystem::path path_;
};

/// A path in the source tree.
std::filesystem::path project_file(const std::string& name);
/// A file below $VFXGEN_SAMPLE_DIR, which holds other people's data and is not part of the project.
std::optional<std::filesystem::path> sample_file(const std::string& name);

/// `body` after a first line that includes the language and a second that uses its namespace.
std::string effect_source(const std::string& body);

} // namespace testing
