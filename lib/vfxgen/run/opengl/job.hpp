// What a Driver and a worker say to each other. Both come from one build, so values travel as they lie in memory.
#pragma once

#include "vfxgen/run/opengl/program.hpp"

namespace vfxgen::opengl {

/// One for each function of Driver.
enum class Task : std::uint8_t { Describe, Compile, Capture, Draw, ShadeWords };

struct Job {
    Task task = Task::Describe;
    Program program{};
    State state{};
    gpu::Draw draw{};
    std::vector<gpu::Binding> bindings{};
    gpu::Frame frame{};
    Words table{};
    std::size_t result_words = 0;
};

struct Answer {
    enum class Status : std::uint8_t { Done, Refused, Missing };

    Status status = Status::Done;
    std::string text{}; ///< Why it failed; or the warnings; or the driver's name.
    std::string obstacle{};
    Words words{};
    gpu::Frame frame{};
    std::vector<Words> buffers{}; ///< The job's storage buffers, in order.
};

std::string to_message(const Job& job);
std::string to_message(const Answer& answer);
Job job_in(const std::string& message);
Answer answer_in(const std::string& message);

} // namespace vfxgen::opengl
