#include "vfxgen/preview/watch.hpp"

#include "vfxgen/support/error.hpp"
#include "vfxgen/support/files.hpp"
#include "vfxgen/support/text.hpp"

#include <nlohmann/json.hpp>

#include <set>
#include <thread>

namespace vfxgen::preview {
namespace {

namespace fs = std::filesystem;
using Stamps = std::map<fs::path, fs::file_time_type>;

class Watcher {
public:
    explicit Watcher(const Request& request)
        : request_(request), page_{{"name", fs::path(request.path).filename().string()}, {"tabs", ir::Json::array()}},
          inputs_{request.path, request.settings.mesh, request.settings.texture} {
        for (const std::string& assignment : request.settings.assignments) {
            inputs_.insert(assignment.substr(assignment.find('=') + 1)); // It may name a texture.
        }
    }

    /// Whether an input has changed since the last call.
    bool has_changed() {
        Stamps now = stamps();
        // A file that is new to the list was read by the last run, unless it is newer than that run.
        const bool differs = std::ranges::any_of(now, [&](const auto& file) {
            const auto known = seen_.find(file.first);
            return known != seen_.end() ? known->second != file.second : file.second >= started_;
        });
        seen_ = std::move(now);
        return differs;
    }

    /// Returns what to tell the user.
    std::string update() {
        started_ = fs::file_time_type::clock::now();
        try {
            const compiler::Program program = compiler::load(request_.path, request_.configuration);
            inputs_.insert(program.included_files.begin(), program.included_files.end());
            page_ = describe_page(program, request_.settings);
        } catch (const Error& error) {
            page_["error"] = error.what();
        }
        const fs::path output = request_.output;
        const std::string stamp = std::to_string(started_.time_since_epoch().count());
        page_["watch"] = {{"script", output.filename().string() + ".js"}, {"stamp", stamp}};
        write_file(output, page_text(page_));
        write_file(request_.output + ".js", "reloadUnless(\"" + stamp + "\");\n");
        return page_.contains("error") ? page_["error"].get<std::string>() + "\n"
                                       : obstacle_warning(request_.path, page_) + "Wrote " + request_.output + "\n";
    }

private:
    Stamps stamps() const {
        std::set<fs::path> files = inputs_;
        // A source that fails does not say what it includes, so any header nearby may be the cure.
        std::vector<std::string> folders = request_.configuration.include_directories;
        folders.push_back(fs::absolute(request_.path).parent_path());
        std::error_code ignored;
        for (const std::string& folder : page_.contains("error") ? folders : std::vector<std::string>{}) {
            for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
                if (entry.path().extension() == ".hpp" || entry.path().extension() == ".h") {
                    files.insert(entry.path());
                }
            }
        }
        Stamps all;
        for (const fs::path& file : files) {
            all[file] = fs::last_write_time(file, ignored);
        }
        return all;
    }

    const Request& request_;
    ir::Json page_;
    std::set<fs::path> inputs_;
    Stamps seen_;
    fs::file_time_type started_ = fs::file_time_type::min();
};

} // namespace

void watch(const Request& request, const std::function<void(const std::string&)>& report) {
    for (Watcher watcher(request);; std::this_thread::sleep_for(std::chrono::milliseconds(200))) {
        if (watcher.has_changed()) {
            report(watcher.update());
        }
    }
}

} // namespace vfxgen::preview
