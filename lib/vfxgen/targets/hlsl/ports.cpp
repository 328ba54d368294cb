#include "vfxgen/targets/hlsl/ports.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/targets/hlsl/spelling.hpp"

#include <fmt/core.h>
#include <map>

namespace vfxgen::hlsl {
namespace {

struct SystemValue {
    ir::Builtin builtin;
    const char* name;
    const char* semantic;
};

constexpr auto system_values = std::to_array<SystemValue>({
    {ir::Builtin::Position, "position", "SV_Position"},
    {ir::Builtin::FragCoord, "position", "SV_Position"},
    {ir::Builtin::FragDepth, "depth", "SV_Depth"},
    {ir::Builtin::FrontFacing, "is_front", "SV_IsFrontFace"},
    {ir::Builtin::VertexIndex, "vertex_index", "SV_VertexID"},
    {ir::Builtin::InstanceIndex, "instance_index", "SV_InstanceID"},
    {ir::Builtin::ThreadId, "thread_id", "SV_DispatchThreadID"},
    {ir::Builtin::LocalIndex, "local_index", "SV_GroupIndex"},
    {ir::Builtin::GroupId, "group_id", "SV_GroupID"},
});

class PortPasser {
public:
    PortPasser(ir::Shader& shader, const std::vector<streams::Attribute>& attributes)
        : stage_(shader.stage), module_(shader.module), attributes_(attributes), entry_(module_.functions.back()) {}

    cross::Chunks run() {
        const std::optional<ir::Type> inputs = add_struct("vfx_Input", ir::Storage::Input);
        const std::optional<ir::Type> outputs = add_struct("vfx_Output", ir::Storage::Output);
        if (inputs) {
            entry_.locals.insert(entry_.locals.begin(), {{.name = "stage_input"}, *inputs});
            entry_.parameter_count = 1;
            ir::walk_exprs(entry_.body, [](ir::Expr& expr) { expr.index += expr.kind == ir::ExprKind::Local ? 1 : 0; });
            replace_ports(ir::Storage::Input, ir::local(entry_, 0));
        }
        if (outputs) {
            const ir::Expr result = ir::add_local(entry_, "stage_output", *outputs);
            replace_ports(ir::Storage::Output, result);
            entry_.result = *outputs;
            entry_.body.push_back(ir::return_value(result));
        }
        add_caller(inputs);
        return std::move(structs_);
    }

private:
    /// Direct3D links stages by order, so the varyings go by location, and what the system gives comes last.
    std::vector<std::uint32_t> ports(ir::Storage storage) const {
        std::vector<std::uint32_t> indices;
        for (std::uint32_t i = 0; i < module_.globals.size(); ++i) {
            if (module_.globals[i].storage == storage) {
                indices.push_back(i);
            }
        }
        std::ranges::sort(indices, {}, [&](std::uint32_t i) {
            return std::pair(module_.globals[i].builtin, module_.globals[i].slot);
        });
        return indices;
    }

    std::string semantic_of(const ir::Global& port) const {
        if (port.storage == ir::Storage::Input && stage_ == ir::Stage::Vertex) {
            return attributes_[port.slot].full_semantic();
        }
        const bool is_color = port.storage == ir::Storage::Output && stage_ == ir::Stage::Fragment;
        return is_color ? fmt::format("SV_Target{}", port.slot) : varying_semantic(port.slot);
    }

    std::optional<ir::Type> add_struct(const std::string& name, ir::Storage storage) {
        ir::Struct record{{.name = name}};
        std::string lines;
        for (const std::uint32_t index : ports(storage)) {
            const ir::Global& port = module_.globals[index];
            const auto* system = std::ranges::find(system_values, port.builtin, &SystemValue::builtin);
            const bool is_system = system != system_values.end();
            const ir::Type type = is_system && port.type == ir::int_type ? ir::uint_type : port.type;
            record.fields.push_back({{.name = is_system ? system->name : port.name}, type});
            ir::Field& field = record.fields.back();
            if (port.has(ir::Mark::Half)) {
                field.markers.push_back({ir::Mark::Half});
            }
            lines += fmt::format("    {}{} : {};\n", qualifiers_of(port),
                                 port.has(ir::Mark::Half) ? half_type(type, own_half) + " " + field.name
                                                          : declaration(module_, type, field.name),
                                 is_system ? system->semantic : semantic_of(port));
        }
        if (record.fields.empty()) {
            return std::nullopt;
        }
        structs_.push_back({cross::Chunk::Kind::Struct, name, fmt::format("struct {}\n{{\n{}}};\n", name, lines)});
        return module_.add_struct(std::move(record));
    }

    /// Direct3D gives a pixel's w, where the language has its reciprocal.
    ir::Expr pixel_from(const ir::Expr& position) const {
        const ir::Expr reciprocal =
            ir::binary(ir::Op::Divide, ir::constant(ir::float_type, 1), ir::slice(position, 3, 1));
        return ir::construct(ir::float4_type, {ir::slice(position, 0, 3), reciprocal});
    }

    void replace_ports(ir::Storage storage, const ir::Expr& whole) {
        std::map<std::uint32_t, ir::Expr> fields;
        for (const std::uint32_t index : ports(storage)) {
            const ir::Expr field = ir::part(module_, whole, static_cast<std::uint32_t>(fields.size()));
            fields[index] = module_.globals[index].builtin == ir::Builtin::FragCoord ? pixel_from(field) : field;
            module_.globals[index] = {};
        }
        ir::walk_exprs(entry_.body, [&](ir::Expr& expr) {
            if (expr.kind == ir::ExprKind::Global && fields.contains(expr.index)) {
                expr = fields.at(expr.index);
            } else if (expr.is(ir::Op::Convert) && expr.args[0].type == expr.type) {
                // The numbers of vertices and instances are already uints here.
                expr = ir::Expr(expr.args[0]);
            }
        });
    }

    void add_caller(std::optional<ir::Type> inputs) {
        ir::Function caller{{.name = "vfx_caller"}};
        std::vector<ir::Expr> arguments;
        if (inputs) {
            arguments.push_back(ir::add_local(caller, "vfx_argument", *inputs));
        }
        const auto entry = static_cast<std::uint32_t>(module_.functions.size() - 1);
        caller.body.push_back({ir::StmtKind::Call, ir::list(ir::call(module_, entry, std::move(arguments)))});
        module_.functions.push_back(std::move(caller));
    }

    ir::Stage stage_;
    ir::Module& module_;
    const std::vector<streams::Attribute>& attributes_;
    ir::Function& entry_;
    cross::Chunks structs_;
};

} // namespace

cross::Chunks pass_ports_as_structs(ir::Shader& shader, const std::vector<streams::Attribute>& attributes) {
    return PortPasser(shader, attributes).run();
}

} // namespace vfxgen::hlsl
