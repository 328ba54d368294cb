// Runs other programs, which may crash or hang.
#pragma once

#include <chrono>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vfxgen::platform {

struct Command {
    std::filesystem::path program;
    std::vector<std::string> arguments{};
    std::map<std::string, std::string> environment{}; ///< Over that of this process.
};

struct ChildEnd {
    enum class Kind { Exited, Signalled, OutOfTime };

    Kind kind;
    int code = 0; ///< The exit status, or the signal.

    bool succeeded() const { return kind == Kind::Exited && code == 0; }
};

/// A running program. It is killed with this object, and so are the programs that it started.
class ChildProcess {
public:
    /// What becomes of the program's standard input and output.
    enum class Talk { None, ByLines };

    /// Whatever else it prints goes to `log`: a service that it leaves behind would hold a pipe open.
    /// Throws std::system_error.
    ChildProcess(const Command& command, const std::filesystem::path& log, Talk talk = Talk::None);
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;
    ~ChildProcess();

    /// A program that has ended ignores it.
    void send(std::string_view bytes) const;
    /// The next line of its output. There is none if the program ends first, or is killed at the time limit.
    std::optional<std::string> receive(std::chrono::seconds limit);
    /// Waits for the end, and kills the program at the time limit.
    ChildEnd finish(std::chrono::seconds limit);

private:
    /// Waits a moment for output or for the end. Returns false once nothing more can come.
    bool watch(std::chrono::steady_clock::time_point deadline);
    void stop();

    int id_ = 0;
    int channel_ = -1;
    std::string received_;
    std::optional<ChildEnd> end_;
};

/// The first file of this name in the folders of the PATH.
std::optional<std::filesystem::path> find_on_path(const std::string& name);

} // namespace vfxgen::platform
