#include "vfxgen/targets/cpp/frame_code.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/passes/names.hpp"
#include "vfxgen/pipeline/frame.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/cpp/group_code.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace vfxgen::cpp {
namespace {

using pipeline::Role;

std::string slot_or_none(std::optional<std::uint32_t> slot) {
    return slot ? std::to_string(*slot) : "vfx::host::no_slot";
}

/// One function that runs groups of a stage.
class DispatchPrinter {
public:
    DispatchPrinter(const targets::Unit& unit, CppCode& code, const GroupCode& groups,
                    const pipeline::StageFunction& stage)
        : unit_(unit), code_(code), group_code_(groups), stage_(stage),
          function_(unit.module.functions[stage.function]), taken_(passes::names_in(unit.module)) {}

    std::string print() {
        for (std::uint32_t i = 0; i < stage_.arguments.size(); ++i) {
            add_argument(i);
        }
        const std::string indent(8, ' ');
        const std::string call =
            stage_.teamwork.has_barriers
                ? indent + each_lane(group_, lane_, fills_, indent) + ";\n" +
                      wrapped(fmt::format("{}{}({}, ", indent, group_code_.name_of(stage_.function), group_),
                              arguments_, ");")
                : indent +
                      each_lane(group_, lane_,
                                wrapped(fmt::format("{}    ::{}::{}(", indent, unit_.identifier, function_.name),
                                        arguments_, ");\n"),
                                indent) +
                      ";";
        return wrapped(fmt::format("inline void dispatch_{}(", function_.name), parameters_, ") {\n") +
               fmt::format("    for (unsigned {0} = {1}.first; {0} < {1}.first + {1}.count; ++{0}) {{\n"
                           "        vfx::host::Group<{2}> {3}({0});\n{4}{5}\n    }}\n}}\n",
                           number_, groups_, stage_.size, group_, variables_, call);
    }

private:
    std::string index_of(Role role) const {
        switch (role) {
        case Role::LocalIndex: return lane_;
        case Role::GroupIndex: return number_;
        case Role::PassIndex: return groups_ + ".pass";
        default: return fmt::format("{}.thread({})", group_, lane_);
        }
    }

    void add_argument(std::uint32_t position) {
        const ir::Variable& parameter = function_.locals[position];
        const Role role = stage_.arguments[position].role;
        std::string value = parameter.name;
        if (role == Role::Shared) {
            variables_ +=
                fmt::format("        {} {}{{}};\n", code_.type(unit_.module.array(parameter.type).element), value);
        } else if (role == Role::Resource) {
            parameters_.push_back(fmt::format(fmt::runtime(parameter.type.is_resource() ? "{} {}" : "const {}& {}"),
                                              code_.type(parameter, parameter.type), value));
        } else {
            const bool is_signed = role == Role::LocalIndex;
            value = is_signed == (parameter.type == ir::int_type)
                        ? index_of(role)
                        : fmt::format("{}({})", code_.type(parameter.type), index_of(role));
        }
        if (stage_.teamwork.has_barriers && group_code_.is_for_each_lane(stage_.function, position)) {
            const std::string name =
                role == Role::Resource ? passes::claim_among(taken_, parameter.name) : parameter.name;
            variables_ += fmt::format("        {}<{}, {}> {}{{}};\n", code_.library("array"),
                                      code_.type(parameter, parameter.type), stage_.size, name);
            fills_ += fmt::format("            {}[{}] = {};\n", name, lane_, value);
            value = name;
        }
        arguments_.push_back(value);
    }

    const targets::Unit& unit_;
    CppCode& code_;
    const GroupCode& group_code_;
    const pipeline::StageFunction& stage_;
    const ir::Function& function_;
    std::set<std::string> taken_;
    std::string groups_ = passes::claim_among(taken_, "dispatched");
    std::string number_ = passes::claim_among(taken_, "group_number");
    std::string group_ = passes::claim_among(taken_, "lanes");
    std::string lane_ = passes::claim_among(taken_, "each");
    std::vector<std::string> parameters_{"vfx::host::Groups " + groups_};
    std::vector<std::string> arguments_;
    std::string variables_;
    std::string fills_;
};

class SimulationPrinter {
public:
    SimulationPrinter(const targets::Unit& unit, CppCode& code) : unit_(unit), stages_(unit.pipeline), code_(code) {
        std::set<std::string> taken{"Simulation", "start", "advance", "vfx_pass", "vfx_each"};
        for (const ir::Struct& record : unit.module.structs) {
            taken.insert(record.name);
        }
        for (const pipeline::StageFunction& stage : stages_.computes) {
            for (const pipeline::Argument& argument : stage.arguments) {
                if (argument.role == Role::Resource && !members_.contains(argument.slot)) {
                    members_[argument.slot] =
                        passes::claim_among(taken, ir::written_name(stages_.resources[argument.slot].entity));
                }
            }
        }
    }

    std::string print() {
        std::string fields;
        std::string start;
        std::string step;
        std::string counting;
        for (const auto& [slot, name] : members_) {
            const pipeline::Resource& resource = stages_.resources[slot];
            const std::string type = code_.type(resource.type);
            fields += resource.kind == ir::ResourceKind::Buffer
                          ? fmt::format("    vfx::array<{}, {}> {};\n", type, resource.count, name)
                          : fmt::format("    {} {}{{}};\n", type, name);
            if (resource.is_written && stages_.has_frame) {
                start += fmt::format("        for (auto& vfx_each : {}) {{\n            vfx_each = {};\n        }}\n",
                                     name, code_.expression(ir::zero(resource.type)));
            }
            if (resource.provided == "step" && has_number(resource.type)) {
                start += fmt::format("        {}.number = 0u;\n", name);
                counting += fmt::format("        ++{}.number;\n", name);
            }
        }
        for (const pipeline::StageFunction& stage : stages_.computes) {
            (stage.is_start ? start : step) += dispatch(stage);
        }
        return fmt::format("/// The buffers and blocks of the frame. It may be large: make it with std::make_unique.\n"
                           "struct Simulation {{\n{}\n    void start() {{\n{}    }}\n\n    /// Takes one step.\n"
                           "    void advance() {{\n{}{}    }}\n}};\n",
                           fields, start, step, counting);
    }

private:
    bool has_number(ir::Type block) const {
        return std::ranges::any_of(unit_.module.struct_of(block).fields, [](const ir::Field& field) {
            return field.name == "number" && field.type == ir::uint_type;
        });
    }

    std::string dispatch(const pipeline::StageFunction& stage) const {
        const std::string groups = stage.count_slot ? members_.at(*stage.count_slot) + "[0].groups"
                                                    : fmt::format("{}u", stages_.group_count(stage));
        std::vector<std::string> arguments{fmt::format("{{{}{}}}", groups, stage.repeats > 1 ? ", vfx_pass" : "")};
        for (const pipeline::Argument& argument : stage.arguments) {
            if (argument.role == Role::Resource) {
                const std::string& name = members_.at(argument.slot);
                arguments.push_back(stages_.resources[argument.slot].kind == ir::ResourceKind::Buffer
                                        ? "{" + name + ".elements}"
                                        : name);
            }
        }
        const std::string head = fmt::format("        cpu::dispatch_{}(", unit_.module.functions[stage.function].name);
        if (stage.repeats == 1) {
            return wrapped(head, arguments, ");\n");
        }
        return fmt::format("        for (unsigned vfx_pass = 0; vfx_pass < {}u; ++vfx_pass) {{\n{}        }}\n",
                           stage.repeats, wrapped("    " + head, arguments, ");\n"));
    }

    const targets::Unit& unit_;
    const pipeline::Pipeline& stages_;
    CppCode& code_;
    std::map<std::uint32_t, std::string> members_; ///< By slot.
};

} // namespace

std::string frame_tables(const targets::Unit& unit) {
    const pipeline::Pipeline& stages = unit.pipeline;
    const auto table = [](std::string_view type, std::string_view name, const std::string& rows) {
        return rows.empty() ? "" : fmt::format("inline constexpr vfx::host::{} {}[] = {{\n{}}};\n", type, name, rows);
    };
    std::string buffers;
    for (std::uint32_t slot = 0; slot < stages.resources.size(); ++slot) {
        if (const pipeline::Resource& buffer = stages.resources[slot]; buffer.kind == ir::ResourceKind::Buffer) {
            buffers += fmt::format("    {{\"{}\", {}, {}, {}, {}}},\n", buffer.entity.name, slot,
                                   stages.layout_of(buffer).size, buffer.count, buffer.is_written);
        }
    }
    std::string barriers;
    std::vector<std::string> ranges;
    std::size_t count = 0;
    for (const std::vector<pipeline::Barrier>& own : pipeline::barriers_of(unit.module, stages)) {
        ranges.push_back(own.empty() ? "{}" : fmt::format("{{barriers + {}, {}}}", count, own.size()));
        count += own.size();
        for (const pipeline::Barrier& barrier : own) {
            barriers += fmt::format("    {{{}, vfx::host::Use::{}}},\n", barrier.slot, pipeline::name_of(barrier.use));
        }
    }
    std::string passes;
    for (std::size_t i = 0; i < stages.computes.size(); ++i) {
        const pipeline::StageFunction& stage = stages.computes[i];
        passes += fmt::format("    {{\"{}\", {}, {}, {}, {}, {}}},\n", unit.module.functions[stage.function].name,
                              stage.is_start, stage.count_slot ? 0 : stages.group_count(stage),
                              slot_or_none(stage.count_slot), stage.repeats, ranges[i]);
    }
    std::string text =
        "/// The frame. A stage finds the number of its repeat in a uniform block of one uint, at `pass_slot`.\n" +
        table("Storage", "buffers", buffers) + table("Barrier", "barriers", barriers) +
        table("Pass", "passes", passes) +
        fmt::format("inline constexpr unsigned pass_slot = {};\n", stages.draw_slot());
    if (const std::optional<pipeline::StageFunction>& vertex = stages.vertex) {
        text += fmt::format("inline constexpr vfx::host::Draw draw = {{{}, {}, {}}};\n",
                            stages.streams || vertex->count_slot ? 0 : vertex->size, slot_or_none(vertex->count_slot),
                            ranges.back());
    }
    return text;
}

std::string cpu_frame(const targets::Unit& unit, CppCode& code) {
    GroupCode groups(unit, code);
    std::vector<std::string> parts = groups.print();
    for (const pipeline::StageFunction& stage : unit.pipeline.computes) {
        parts.push_back(DispatchPrinter(unit, code, groups, stage).print());
    }
    parts.push_back(SimulationPrinter(unit, code).print());
    return "/// The compute stages on the CPU, with their barriers.\nnamespace cpu {\n\n" + join(parts, "\n") +
           "\n} // namespace cpu\n";
}

} // namespace vfxgen::cpp
