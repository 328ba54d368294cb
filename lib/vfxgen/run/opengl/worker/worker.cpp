#include "vfxgen/run/opengl/worker/worker.hpp"

#include "vfxgen/platform/isolation.hpp"
#include "vfxgen/platform/peer.hpp"
#include "vfxgen/run/opengl/driver.hpp"
#include "vfxgen/run/opengl/worker/draws.hpp"
#include "vfxgen/run/opengl/worker/linked_program.hpp"

#include <algorithm>
#include <list>
#include <map>

namespace vfxgen::opengl {
namespace {

/// A context and the programs that were last linked in it.
class Session {
public:
    explicit Session(Profile profile) : context_(profile) {}

    const Context& context() const { return context_; }

    const LinkedProgram& linked(const Program& program) {
        // More than one check uses in turn.
        constexpr std::size_t kept_programs = 8;
        const auto known = std::ranges::find(programs_, program, &LinkedProgram::source);
        if (known != programs_.end()) {
            programs_.splice(programs_.begin(), programs_, known);
        } else {
            programs_.emplace_front(context_, program);
        }
        if (programs_.size() > kept_programs) {
            programs_.pop_back();
        }
        return programs_.front();
    }

private:
    Context context_;
    std::list<LinkedProgram> programs_;
};

class Worker {
public:
    Answer answer(const Job& job) {
        try {
            return job.task == Task::Describe ? describe() : run(job);
        } catch (const Refused& refusal) {
            return {Answer::Status::Refused, refusal.what()};
        } catch (const Missing& lack) {
            return {Answer::Status::Missing, lack.what()};
        }
    }

private:
    Session& enter(Profile profile) {
        Session& session = sessions_.try_emplace(profile, profile).first->second;
        session.context().make_current();
        return session;
    }

    Answer describe() {
        const Context& core = enter(Profile::Core).context();
        const Context& es = enter(Profile::Es).context();
        const std::string lacking = core.find_obstacle().empty() ? es.find_obstacle() : core.find_obstacle();
        return {.text = core.name(), .obstacle = lacking.empty() ? "" : "this driver lacks " + lacking};
    }

    Answer run(const Job& job) {
        Session& session = enter(job.program.profile);
        if (job.task == Task::Compile) {
            return {.text = compile_shaders(session.context().gl(), job.program).warnings};
        }
        session.linked(job.program).use(job.bindings);
        switch (job.task) {
        case Task::Capture: return capture_vertices(session.context(), job);
        case Task::Draw: return draw_picture(session.context(), job);
        default: return shade_words(session.context(), job);
        }
    }

    std::map<Profile, Session> sessions_;
};

} // namespace

void serve() {
    // The Driver stops a job much sooner. This ends one whose Driver was killed.
    constexpr int most_processor_seconds = 1200;
    Worker worker;
    platform::answer_peer([&](const std::string& message) {
        platform::restart_time_limit(most_processor_seconds);
        return to_message(worker.answer(job_in(message)));
    });
}

} // namespace vfxgen::opengl
