#include "vfxgen/pipeline/frame.hpp"

#include "vfxgen/ir/signature.hpp"
#include "vfxgen/pipeline/derivatives.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace vfxgen::pipeline {
namespace {

constexpr std::array frame_marks{ir::Mark::Start, ir::Mark::Threads, ir::Mark::Repeat, ir::Mark::CountFrom};

/// With every vector of three or more as large as APIs may make it.
std::size_t shared_bytes(const ir::Module& module, ir::Type type) {
    if (type.is_numeric()) {
        return sizeof(ir::Word) * (type.width == 3 ? 4 : type.width);
    }
    std::size_t bytes = 0;
    for (std::uint32_t i = 0; i < module.part_count(type); ++i) {
        bytes += shared_bytes(module, module.part_type(type, i));
    }
    return bytes;
}

class FrameReader {
public:
    FrameReader(const ir::Module& module, Pipeline& pipeline, ir::Diagnostics& diagnostics)
        : module_(module), pipeline_(pipeline), diagnostics_(diagnostics),
          teamwork_(ir::teamwork_of(module.functions)) {}

    void run() {
        for (std::uint32_t i = 0; i < module_.functions.size(); ++i) {
            check_placement(i);
        }
        for (StageFunction& stage : pipeline_.computes) {
            read_compute(stage);
        }
        std::ranges::sort(pipeline_.computes, {},
                          [](const StageFunction& stage) { return std::pair(!stage.is_start, stage.function); });
        if (pipeline_.vertex) {
            read_draw(*pipeline_.vertex);
        }
        for (Entry& entry : pipeline_.entries) {
            const auto own = std::ranges::find(pipeline_.computes, entry.source.function, &StageFunction::function);
            entry.source = own != pipeline_.computes.end()           ? *own
                           : entry.source.stage == ir::Stage::Vertex ? *pipeline_.vertex
                                                                     : entry.source;
        }
        pipeline_.has_frame =
            pipeline_.has_frame || std::ranges::count(pipeline_.resources, "step", &Resource::provided) > 0;
    }

private:
    void check_placement(std::uint32_t index) {
        const ir::Function& function = module_.functions[index];
        const bool is_compute = function.stage() == ir::Stage::Compute;
        for (const ir::Mark mark : frame_marks) {
            const bool counts_draw = mark == ir::Mark::CountFrom && function.stage() == ir::Stage::Vertex;
            pipeline_.has_frame = pipeline_.has_frame || function.has(mark);
            if (function.has(mark) && !is_compute && !counts_draw) {
                diagnostics_.error(function.at,
                                   fmt::format("{} belongs on a compute stage; move it", ir::macro_name(mark)));
            }
        }
        if (teamwork_[index].has_barriers && !is_compute && !function.address.empty()) {
            diagnostics_.error(function.at, "this reaches a barrier, and only a compute stage has a group to wait for");
        }
    }

    std::optional<std::uint32_t> whole_number(const ir::Function& function, ir::Mark mark, std::uint32_t most) {
        const auto* number = function.value_of<double>(mark);
        if (number == nullptr) {
            return std::nullopt;
        }
        if (!(*number >= 1 && *number <= most && *number == std::trunc(*number))) {
            diagnostics_.error(function.at,
                               fmt::format("{} takes a whole number from 1 to {} here", ir::macro_name(mark), most));
            return std::nullopt;
        }
        return static_cast<std::uint32_t>(*number);
    }

    std::optional<std::uint32_t> count_slot(const ir::Function& function, std::string_view kind,
                                            std::string_view type) {
        const std::string* name = function.name_in(ir::Mark::CountFrom);
        if (name == nullptr) {
            return std::nullopt;
        }
        for (std::uint32_t slot = 0; slot < pipeline_.resources.size(); ++slot) {
            const Resource& buffer = pipeline_.resources[slot];
            const std::string* own =
                buffer.type.is_struct() ? module_.struct_of(buffer.type).name_in(ir::Mark::Indirect) : nullptr;
            if (ir::written_name(buffer.entity) == *name && buffer.is_written && own != nullptr && *own == kind) {
                return slot;
            }
        }
        diagnostics_.error(
            function.at, fmt::format("VFX_COUNT_FROM needs a compute stage that takes 'RWBuffer<{}> {}'", type, *name));
        return std::nullopt;
    }

    void read_compute(StageFunction& stage) {
        const ir::Function& function = module_.functions[stage.function];
        stage.teamwork = teamwork_[stage.function];
        stage.is_start = function.has(ir::Mark::Start);
        stage.repeats = whole_number(function, ir::Mark::Repeat, max_repeats).value_or(1);
        stage.threads = whole_number(function, ir::Mark::Threads, max_groups * stage.size);
        stage.count_slot = count_slot(function, "dispatch", "DispatchCount");
        if (stage.count_slot && stage.threads) {
            diagnostics_.error(function.at, "a stage has VFX_THREADS or VFX_COUNT_FROM; remove one");
        }
        if (stage.count_slot && std::ranges::count(written_slots(module_, stage), *stage.count_slot) > 0) {
            diagnostics_.error(function.at,
                               "a stage cannot write the buffer that gives its own count; take it as a Buffer");
        }
        if (stage.takes(Role::PassIndex) && !function.has(ir::Mark::Repeat)) {
            diagnostics_.error(function.at, "VFX_PASS_INDEX counts repeats; add VFX_REPEAT to the stage");
        }
        check_shared_size(function);
        if (stage.teamwork.has_barriers) {
            check_barriers(module_, stage, diagnostics_);
        }
    }

    void check_shared_size(const ir::Function& function) {
        std::size_t bytes = 0;
        for (const ir::Variable& parameter : function.parameters()) {
            bytes +=
                module_.is_shared(parameter.type) ? shared_bytes(module_, module_.array(parameter.type).element) : 0;
        }
        if (bytes > max_shared_bytes) {
            diagnostics_.error(function.at,
                               fmt::format("this shares {} bytes, and GPUs promise a group only {}; use a smaller tile",
                                           bytes, max_shared_bytes));
        }
    }

    void read_draw(StageFunction& vertex) {
        const ir::Function& function = module_.functions[vertex.function];
        vertex.count_slot = count_slot(function, "draw", "DrawCount");
        if (vertex.count_slot && (pipeline_.streams || pipeline_.geometry)) {
            diagnostics_.error(function.at, "a draw that is counted by a buffer has no streams or geometry stage; make "
                                            "its vertices from VFX_VERTEX_INDEX and VFX_INSTANCE_INDEX");
        }
    }

    const ir::Module& module_;
    Pipeline& pipeline_;
    ir::Diagnostics& diagnostics_;
    std::vector<ir::Teamwork> teamwork_;
};

/// What the stage does with each buffer that any stage writes.
void add_uses(const ir::Module& module, const Pipeline& pipeline, const StageFunction& stage, std::set<Barrier>& uses) {
    const std::vector<std::uint32_t> written = written_slots(module, stage);
    const Use reading = stage.stage == ir::Stage::Compute ? Use::Read : Use::Draw;
    for (const Argument& argument : stage.arguments) {
        if (argument.role == Role::Resource && pipeline.resources[argument.slot].is_written) {
            uses.insert({argument.slot, std::ranges::count(written, argument.slot) > 0 ? Use::Write : reading});
        }
    }
    if (stage.count_slot) {
        uses.insert({*stage.count_slot, Use::Count});
    }
}

} // namespace

void describe_frame(const ir::Module& module, Pipeline& pipeline, ir::Diagnostics& diagnostics) {
    FrameReader(module, pipeline, diagnostics).run();
}

std::string_view name_of(Use use) {
    return std::array{"read", "write", "count", "draw"}[static_cast<std::size_t>(use)];
}

std::vector<std::vector<Barrier>> barriers_of(const ir::Module& module, const Pipeline& pipeline) {
    std::vector<std::set<Barrier>> uses(pipeline.computes.size() + 1);
    for (std::size_t i = 0; i < pipeline.computes.size(); ++i) {
        add_uses(module, pipeline, pipeline.computes[i], uses[i]);
    }
    for (const std::optional<StageFunction>* stage : {&pipeline.vertex, &pipeline.geometry, &pipeline.fragment}) {
        if (*stage) {
            add_uses(module, pipeline, **stage, uses.back());
        }
    }
    // Only a read that repeats the buffer's last use needs none. A host may leave the draw out or run it twice, and
    // starts once, so what came before the step or the draw does not count.
    std::vector<std::vector<Barrier>> barriers(uses.size());
    std::map<std::uint32_t, Use> last;
    for (std::size_t i = 0; i < uses.size(); ++i) {
        for (const Barrier& use : uses[i]) {
            if (use.use == Use::Write || !last.contains(use.slot) || last[use.slot] != use.use) {
                barriers[i].push_back(use);
            }
            last[use.slot] = use.use;
        }
        if (i + 1 >= pipeline.computes.size() || pipeline.computes[i].is_start != pipeline.computes[i + 1].is_start) {
            last.clear();
        }
    }
    return barriers;
}

std::vector<std::uint32_t> written_slots(const ir::Module& module, const StageFunction& stage) {
    std::vector<std::uint32_t> slots;
    for (std::size_t i = 0; i < stage.arguments.size(); ++i) {
        const ir::Type type = module.functions[stage.function].locals[i].type;
        if (stage.arguments[i].role == Role::Resource && type.kind == ir::TypeKind::Buffer &&
            module.array(type).writable) {
            slots.push_back(stage.arguments[i].slot);
        }
    }
    return slots;
}

} // namespace vfxgen::pipeline
