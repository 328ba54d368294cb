#include "vfxgen/run/opengl/driver.hpp"

#include "vfxgen/platform/peer.hpp"
#include "vfxgen/platform/platform.hpp"
#include "vfxgen/run/opengl/job.hpp"

#include <algorithm>
#include <mutex>
#include <thread>

namespace vfxgen::opengl {

/// The workers that have nothing to do.
class Driver::Workers {
public:
    /// A thread gets back its last worker if it can, since that one has its program linked.
    std::unique_ptr<platform::Peer> take() {
        std::unique_lock lock(mutex_);
        if (idle_.empty()) {
            lock.unlock();
            return start();
        }
        const auto own = std::ranges::find(idle_, std::this_thread::get_id(), &Idle::last_user);
        const auto chosen = own != idle_.end() ? own : idle_.begin();
        std::unique_ptr<platform::Peer> worker = std::move(chosen->worker);
        idle_.erase(chosen);
        return worker;
    }

    void give_back(std::unique_ptr<platform::Peer> worker) {
        const std::scoped_lock lock(mutex_);
        idle_.push_back({std::move(worker), std::this_thread::get_id()});
    }

private:
    struct Idle {
        std::unique_ptr<platform::Peer> worker;
        std::thread::id last_user;
    };

    static std::unique_ptr<platform::Peer> start() {
        const std::filesystem::path program =
            platform::executable_path().parent_path().parent_path() / "lib" / "vfxgen" / "vfxgen-opengl";
        // Mesa does not compile a text that is in its cache, and so gives no warnings for it.
        const std::vector<std::string> settings{"MESA_SHADER_CACHE_DISABLE=true"};
        try {
            return std::make_unique<platform::Peer>(program, settings);
        } catch (const std::system_error& error) {
            fail(ExitStatus::Environment, "{}; it is installed with vfxgen", error.what());
        }
    }

    std::mutex mutex_;
    std::vector<Idle> idle_;
};

Driver::Driver(std::chrono::seconds time_limit) : workers_(std::make_shared<Workers>()), time_limit_(usual_time_limit) {
    try {
        Answer answer = run({Task::Describe});
        info_ = {std::move(answer.text), std::move(answer.obstacle)};
    } catch (const Stopped& stop) {
        fail(ExitStatus::Environment, "{} as it started; set LIBGL_ALWAYS_SOFTWARE=1 to use Mesa's llvmpipe",
             stop.what());
    }
    time_limit_ = time_limit;
}

Answer Driver::run(const Job& job) const {
    std::unique_ptr<platform::Peer> worker = workers_->take();
    const platform::Peer::Reply reply = worker->ask(to_message(job), time_limit_);
    if (reply.outcome == platform::Peer::Outcome::OutOfTime) {
        throw Stopped(fmt::format("the OpenGL driver was stopped after {} s", time_limit_.count()));
    }
    if (reply.outcome == platform::Peer::Outcome::Ended) {
        throw Stopped("the OpenGL driver crashed");
    }
    workers_->give_back(std::move(worker));

    Answer answer = answer_in(reply.message);
    if (answer.status == Answer::Status::Refused) {
        throw Refused(answer.text);
    }
    if (answer.status == Answer::Status::Missing) {
        throw Missing(answer.text);
    }
    return answer;
}

std::string Driver::compile(const Program& program) const { return run({Task::Compile, program}).text; }

Words Driver::capture(const Program& program, const State& state, const gpu::Draw& draw,
                      const std::vector<gpu::Binding>& bindings, std::size_t most_words) const {
    return run({Task::Capture, program, state, draw, bindings, {}, {}, most_words}).words;
}

void Driver::draw(const Program& program, const State& state, const gpu::Draw& draw,
                  std::vector<gpu::Binding>& bindings, gpu::Frame& frame) const {
    Answer answer = run({Task::Draw, program, state, draw, bindings, frame});
    frame = std::move(answer.frame);
    auto next = answer.buffers.begin();
    for (gpu::Binding& binding : bindings) {
        if (binding.kind == ir::ResourceKind::Buffer) {
            binding.words = std::move(*next++);
        }
    }
}

Words Driver::shade_words(const Program& program, Words table, std::uint32_t rows) const {
    return run({.task = Task::ShadeWords,
                .program = program,
                .table = std::move(table),
                .result_words = std::size_t{4} * word_picture_width * rows})
        .words;
}

} // namespace vfxgen::opengl
