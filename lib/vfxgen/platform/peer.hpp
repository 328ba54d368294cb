// Another program that stays running, and answers this one's messages.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace vfxgen::platform {

class Peer {
public:
    enum class Outcome { Answered, Ended, OutOfTime };

    struct Reply {
        Outcome outcome;
        std::string message{};
    };

    /// `settings` are `NAME=VALUE`, on top of this process's environment. What the program prints is dropped.
    /// Throws std::system_error.
    Peer(const std::filesystem::path& program, const std::vector<std::string>& settings);
    Peer(const Peer&) = delete;
    Peer& operator=(const Peer&) = delete;
    /// Stops the program.
    ~Peer();

    /// After any outcome but an answer, the peer is of no more use.
    Reply ask(const std::string& message, std::chrono::seconds time_limit) const;

private:
    int process_ = 0;
    int socket_ = -1;
};

/// The other side: answers the program that started this one, until it goes away.
void answer_peer(const std::function<std::string(const std::string&)>& answer);

} // namespace vfxgen::platform
