#include "vfxgen/verify/sliders.hpp"

#include "vfxgen/ir/build.hpp"

namespace vfxgen::verify {
namespace {

ir::Scalar scalar_in(const ir::Module& module, const draw::Parameter& parameter) {
    return module.scalars(parameter.leaf.type)[0];
}

bool is_choice(const ir::Module& module, const draw::Parameter& parameter) {
    return parameter.leaf.entity.has(ir::Mark::Enum) || scalar_in(module, parameter) == ir::Scalar::Bool;
}

bool is_set_by_user(const targets::Unit& unit, const draw::Settings& settings, const draw::Parameter& parameter) {
    return std::ranges::any_of(settings.assignments, [&](const std::string& text) {
        const draw::Assignment assignment = draw::read_assignment(unit, text);
        return assignment.slot == parameter.slot && assignment.first_word == parameter.leaf.first_word;
    });
}

std::vector<draw::Parameter> find_sliders(const targets::Unit& unit,
                                          const std::vector<const pipeline::StageFunction*>& stages,
                                          const draw::Settings& settings) {
    const auto is_taken = [&](std::uint32_t slot) {
        return std::ranges::any_of(stages, [&](const pipeline::StageFunction* stage) {
            return std::ranges::any_of(stage->arguments, [&](const pipeline::Argument& argument) {
                return argument.role == pipeline::Role::Resource && argument.slot == slot;
            });
        });
    };
    std::vector<draw::Parameter> all = draw::parameters_of(unit);
    std::erase_if(all, [&](const draw::Parameter& each) {
        const std::string& provided = unit.pipeline.resources[each.slot].provided;
        const bool can_change = !each.leaf.entity.has(ir::Mark::Keyword) &&
                                (each.leaf.entity.has(ir::Mark::Range) || is_choice(unit.module, each));
        return !can_change || provided == "camera" || provided == "object" || !is_taken(each.slot) ||
               is_set_by_user(unit, settings, each);
    });
    return all;
}

ir::Record record_of(const ir::Module& module, std::span<const draw::Parameter> parameters) {
    ir::Record record;
    for (const draw::Parameter& parameter : parameters) {
        record.add(module, parameter.leaf.entity, parameter.leaf.type);
    }
    return record;
}

} // namespace

Sliders::Sliders(const targets::Unit& unit, const std::vector<const pipeline::StageFunction*>& stages,
                 const draw::Settings& settings)
    : module_(unit.module), parameters_(find_sliders(unit, stages, settings)),
      domain_(module_, record_of(module_, parameters_)) {}

draw::Words Sliders::read(const draw::Inputs& inputs) const {
    draw::Words values;
    for (const draw::Parameter& each : parameters_) {
        std::copy_n(&inputs.values[each.slot][each.leaf.first_word], module_.word_count(each.leaf.type),
                    std::back_inserter(values));
    }
    return values;
}

void Sliders::write(std::span<const ir::Word> values, draw::Inputs& inputs) const {
    for (const draw::Parameter& each : parameters_) {
        const std::size_t count = module_.word_count(each.leaf.type);
        std::ranges::copy(values.first(count), &inputs.values[each.slot][each.leaf.first_word]);
        values = values.subspan(count);
    }
}

std::vector<draw::Words> Sliders::ends(const draw::Words& defaults) const {
    struct Change {
        std::size_t first;
        draw::Words words;
    };
    const auto changed = [](draw::Words values, const Change& change) {
        std::ranges::copy(change.words, &values[change.first]);
        return values;
    };
    std::vector<draw::Words> all;
    const auto add = [&](draw::Words values) {
        if (values != defaults && std::ranges::count(all, values) == 0) {
            all.push_back(std::move(values));
        }
    };
    std::vector<Change> modes;
    std::array<draw::Words, 2> extremes{defaults, defaults};
    std::size_t first = 0;
    for (const draw::Parameter& each : parameters_) {
        const std::vector<draw::Words> own = error_model::Domain(module_, record_of(module_, {&each, 1})).common_ends();
        for (std::size_t i = 0; i < own.size(); ++i) {
            const Change change{first, own[i]};
            add(changed(defaults, change));
            if (is_choice(module_, each)) {
                modes.push_back(change);
            } else {
                extremes.at(i) = changed(extremes.at(i), change);
            }
        }
        first += module_.word_count(each.leaf.type);
    }
    for (const Change& mode : modes) {
        std::ranges::for_each(extremes, [&](const draw::Words& extreme) { add(changed(extreme, mode)); });
    }
    return all;
}

void set_time(const targets::Unit& unit, const draw::Settings& settings, float time, draw::Inputs& inputs) {
    for (const draw::Parameter& each : draw::parameters_of(unit)) {
        const bool is_time =
            unit.pipeline.resources[each.slot].provided == "camera" && each.leaf.written_path == "time";
        if (is_time && !settings.time && !is_set_by_user(unit, settings, each)) {
            inputs.values[each.slot][each.leaf.first_word] = ir::to_word(ir::Scalar::Float, time);
        }
    }
}

} // namespace vfxgen::verify
