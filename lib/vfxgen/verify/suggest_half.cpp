#include "vfxgen/verify/suggest_half.hpp"

#include "vfxgen/ir/precision.hpp"

namespace vfxgen::verify {
namespace {

/// Two thirds of what a check allows, so that the suggestion also passes on other samples.
constexpr double allowed_added_share = 0.02;
/// Enough to rule out most sets. One that passes here is tried on all samples at the end.
constexpr std::size_t quick_samples = 400;

/// One declaration in the source. A template has a variable for it in each instance.
struct Candidate {
    ir::Location at;
    std::string name;
    ir::Type type;
    bool is_varying;
};

class HalfSearch {
public:
    explicit HalfSearch(const Bench& bench)
        : unit_(bench.routes.program().unit), stage_(bench.entry.source), probe_(probe_pixels(bench)) {}

    std::vector<Finding> run() {
        const Survey before = survey({}, all_samples());
        if (before.fault && !before.fault->fault.is_accepted()) {
            return {};
        }
        std::vector<Candidate> chosen;
        const std::vector<Candidate> all = candidates();
        add_what_fits(all, quick_samples, chosen);
        if (!fits(chosen, all_samples())) {
            const std::vector<Candidate> likely = std::exchange(chosen, {});
            add_what_fits(likely, all_samples(), chosen);
        }
        std::ranges::sort(chosen, {}, &Candidate::at);
        std::vector<Finding> notes;
        for (Candidate& each : chosen) {
            each.type.is_half = true;
            const std::string type = unit_.module.type_name(each.type);
            Finding& note = notes.emplace_back(make_finding(
                unit_.module, each.at,
                fmt::format("{}'{}' could be {}", each.is_varying ? "the varying " : "", each.name, type), "note"));
            note.details = {{"name", each.name}, {"type", type}};
        }
        return notes;
    }

private:
    std::size_t all_samples() const { return probe_->subject().tame_samples(); }

    /// A name that the user wrote stands at its own place in the source, and one that vfxgen made does not.
    bool is_written(const ir::Entity& entity) const {
        const ir::SourceFile& file = unit_.module.files[entity.at.file];
        if (entity.at.line == 0 || file.is_library) {
            return false;
        }
        std::size_t start = 0;
        for (std::uint32_t line = 1; line < entity.at.line; ++line) {
            start = file.text->find('\n', start) + 1;
        }
        const std::string_view rest = std::string_view(*file.text).substr(start + entity.at.column - 1);
        return rest.starts_with(ir::written_name(entity));
    }

    std::vector<Candidate> candidates() const {
        std::vector<Candidate> all;
        const auto add = [&](const ir::Entity& entity, ir::Type type, bool is_varying) {
            if (type.holds(ir::Scalar::Float) && !entity.has(ir::Mark::Half) && is_written(entity) &&
                std::ranges::count(all, entity.at, &Candidate::at) == 0) {
                all.push_back({entity.at, ir::written_name(entity), type, is_varying});
            }
        };
        for (const pipeline::Varying& varying : unit_.pipeline.raster.varyings) {
            if (varying.location) {
                add(varying.leaf.entity, varying.leaf.type, true);
            }
        }
        // A function that another stage or an export uses has inputs there that were not tried.
        std::vector<std::uint32_t> others;
        for (std::uint32_t i = 0; i < unit_.module.functions.size(); ++i) {
            const ir::Function& function = unit_.module.functions[i];
            if (i != stage_.function && (function.has(ir::Mark::Stage) || function.has(ir::Mark::Export))) {
                others.push_back(i);
            }
        }
        const std::vector<bool> is_own = ir::reachable_from(unit_.module, {stage_.function});
        const std::vector<bool> is_shared = ir::reachable_from(unit_.module, others);
        for (std::size_t i = 0; i < is_own.size(); ++i) {
            if (is_own[i] && !is_shared[i]) {
                for (const ir::Variable& local : unit_.module.functions[i].locals) {
                    add(local, local.type, false);
                }
            }
        }
        return all;
    }

    /// Tries them all at once, and else each half of them.
    void add_what_fits(std::span<const Candidate> more, std::size_t samples, std::vector<Candidate>& chosen) {
        std::vector<Candidate> together = chosen;
        together.insert(together.end(), more.begin(), more.end());
        if (!more.empty() && fits(together, samples)) {
            chosen = std::move(together);
        } else if (more.size() > 1) {
            add_what_fits(more.first(more.size() / 2), samples, chosen);
            add_what_fits(more.subspan(more.size() / 2), samples, chosen);
        }
    }

    bool fits(const std::vector<Candidate>& halves, std::size_t samples) {
        const Survey found = survey(halves, samples);
        // A stage that is already near the limit may not get any worse.
        auto [before, is_new] = wide_shares_.try_emplace(samples);
        if (is_new) {
            before->second = survey({}, samples).wide_share();
        }
        const bool has_fault = found.fault && (!found.fault->fault.is_accepted() ||
                                               found.fault->fault.problem == error_model::Problem::HalfOverflow);
        return !has_fault && found.wide_share() <= std::max(allowed_added_share, before->second);
    }

    Survey survey(const std::vector<Candidate>& halves, std::size_t samples) {
        ir::Module module = unit_.module;
        const auto mark = [&](ir::Entity& entity, ir::Type type) {
            if (type.holds(ir::Scalar::Float) && std::ranges::count(halves, entity.at, &Candidate::at) > 0) {
                entity.markers.push_back({ir::Mark::Half});
            }
        };
        for (ir::Struct& record : module.structs) {
            std::ranges::for_each(record.fields, [&](ir::Field& field) { mark(field, field.type); });
        }
        for (ir::Function& function : module.functions) {
            std::ranges::for_each(function.locals, [&](ir::Variable& local) { mark(local, local.type); });
        }
        probe_->remodel(module);

        const Subject& whole = probe_->subject();
        const std::size_t stride = (all_samples() / std::max<std::size_t>(samples, 1)) | 1U;
        Subject some = whole;
        some.samples = all_samples() / stride;
        some.wild_samples = 0;
        some.model = [&](std::size_t sample) { return whole.model(sample * stride); };
        some.is_edge = [&](std::size_t sample) { return whole.is_edge(sample * stride); };
        return Judge(std::move(some)).survey();
    }

    const targets::Unit& unit_;
    const pipeline::StageFunction& stage_;
    std::unique_ptr<Probe> probe_;
    std::map<std::size_t, double> wide_shares_; ///< With no new half, by the number of samples.
};

} // namespace

std::vector<Finding> suggest_halves(Bench bench) {
    bench.tries_halves = true;
    return HalfSearch(bench).run();
}

} // namespace vfxgen::verify
