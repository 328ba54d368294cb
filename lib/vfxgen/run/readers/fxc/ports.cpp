#include "vfxgen/run/readers/fxc/ports.hpp"

#include <algorithm>
#include <set>

namespace vfxgen::readers::fxc {
namespace {

/// The pointers into these inputs and outputs change their class too.
void make_private(Editor& module, std::set<Id> variables) {
    constexpr std::ptrdiff_t words_before_ports = 4; // The model, the function, and two for "main".
    for (const Id variable : variables) {
        module.declare_variable(variable, spv::StorageClassPrivate, module.type_of_variable(variable));
        module.drop_decorations(variable);
        spirv::Words& entry = module.entry_point();
        entry.erase(std::remove(entry.begin() + words_before_ports, entry.end(), variable), entry.end());
    }
    module.rewrite([&](Instruction each) {
        if ((each.op == spv::OpAccessChain || each.op == spv::OpInBoundsAccessChain) &&
            variables.contains(each.operands[2])) {
            each.operands[0] = module.pointer_type(spv::StorageClassPrivate, module.pointee(each.operands[0]));
            variables.insert(each.operands[1]);
        }
        module.emit(std::move(each));
    });
}

/// An input or output with a location. A geometry shader's input is an array, with an element for each corner.
struct Port {
    Id variable;
    std::uint32_t location;
    std::uint32_t first_component;
    std::uint32_t width;
    Id scalar;
    bool is_per_corner;

    bool holds(const Element& element) const {
        return location == element.register_index && first_component <= element.first_component &&
               element.first_component + element.type.width <= first_component + width;
    }
};

class PortUnpacker {
public:
    PortUnpacker(Editor& module, const Locate& locate) : module_(module), locate_(locate) {}

    void run(const Bytecode& bytecode) {
        const std::vector<Copy> inputs = unpack(bytecode.inputs, spv::StorageClassInput);
        const std::vector<Copy> outputs = unpack(bytecode.outputs, spv::StorageClassOutput);
        const bool emits = module_.entry_point()[0] == spv::ExecutionModelGeometry;
        bool is_main = false;
        bool has_inputs = false;
        module_.rewrite([&](Instruction each) {
            is_main = each.op == spv::OpFunction ? each.operands[1] == module_.entry_point()[1] : is_main;
            const bool is_opening = each.op == spv::OpFunction || each.op == spv::OpLabel || each.op == spv::OpVariable;
            if (is_main && !is_opening && !std::exchange(has_inputs, true)) {
                std::ranges::for_each(inputs, [&](const Copy& input) { copy(input, true); });
            }
            if (emits ? each.op == spv::OpEmitVertex : is_main && each.op == spv::OpReturn) {
                std::ranges::for_each(outputs, [&](const Copy& output) { copy(output, false); });
            }
            module_.emit(std::move(each));
        });
    }

private:
    static constexpr std::uint32_t corner_count = 3;

    struct Copy {
        Port packed;
        Port own;
    };

    std::vector<Port> find_registers(spv::StorageClass storage) const {
        std::vector<Port> ports;
        for (const Id variable : module_.variables(storage)) {
            const std::optional<std::uint32_t> location = module_.decoration(variable, spv::DecorationLocation);
            if (!location) {
                continue;
            }
            const Instruction whole = module_.type(module_.type_of_variable(variable));
            const bool is_array = whole.op == spv::OpTypeArray;
            const Instruction value = is_array ? module_.type(whole.operands[1]) : whole;
            const bool is_vector = value.op == spv::OpTypeVector;
            ports.push_back({variable, *location, module_.decoration(variable, spv::DecorationComponent).value_or(0),
                             is_vector ? value.operands[2] : 1, value.operands[is_vector ? 1 : 0], is_array});
        }
        return ports;
    }

    std::vector<Copy> unpack(const std::vector<Element>& elements, spv::StorageClass storage) {
        const std::vector<Port> registers = find_registers(storage);
        std::vector<Copy> copies;
        for (const Element& element : elements) {
            // An input that is never read has no variable.
            const auto packed = std::ranges::find_if(registers, [&](const Port& each) { return each.holds(element); });
            if (!element.is_system_value && packed != registers.end()) {
                copies.push_back({*packed, add_port(element, *packed, storage)});
            }
        }
        std::set<Id> replaced;
        std::ranges::transform(registers, std::inserter(replaced, replaced.end()), &Port::variable);
        make_private(module_, replaced);
        return copies;
    }

    Port add_port(const Element& element, const Port& packed, spv::StorageClass storage) {
        const Port own{
            module_.new_id(),   locate_(element.semantic, storage == spv::StorageClassInput), element.first_component,
            element.type.width, module_.numeric_type(ir::numeric(element.type.scalar)),       packed.is_per_corner};
        const Id value = module_.numeric_type(element.type);
        module_.declare_variable(
            own.variable, storage,
            own.is_per_corner ? module_.add_type(spv::OpTypeArray, {value, module_.number(corner_count)}) : value);
        module_.entry_point().push_back(own.variable);
        module_.set_name(own.variable, element.semantic);
        module_.decorate(own.variable, {spv::DecorationLocation, own.location});
        for (const spv::Decoration mode :
             {spv::DecorationFlat, spv::DecorationNoPerspective, spv::DecorationCentroid}) {
            if (module_.decoration(packed.variable, mode)) {
                module_.decorate(own.variable, {mode});
            }
        }
        return own;
    }

    /// `component` counts from the start of the register.
    Id point_into(const Port& port, spv::StorageClass storage, std::uint32_t corner, std::uint32_t component) {
        spirv::Words chain{port.variable};
        if (port.is_per_corner) {
            chain.push_back(module_.number(corner));
        }
        if (port.width > 1) {
            chain.push_back(module_.number(component - port.first_component));
        }
        return chain.size() == 1
                   ? port.variable
                   : module_.compute(spv::OpAccessChain, module_.pointer_type(storage, port.scalar), chain);
    }

    void copy(const Copy& pair, bool is_input) {
        const auto& [packed, own] = pair;
        const Id from_type = is_input ? own.scalar : packed.scalar;
        const Id to_type = is_input ? packed.scalar : own.scalar;
        for (std::uint32_t corner = 0; corner < (own.is_per_corner ? corner_count : 1); ++corner) {
            for (std::uint32_t i = own.first_component; i < own.first_component + own.width; ++i) {
                const Id inside = point_into(packed, spv::StorageClassPrivate, corner, i);
                const Id outside =
                    point_into(own, is_input ? spv::StorageClassInput : spv::StorageClassOutput, corner, i);
                const Id value = module_.compute(spv::OpLoad, from_type, {is_input ? outside : inside});
                const Id bits = from_type == to_type ? value : module_.compute(spv::OpBitcast, to_type, {value});
                module_.emit({spv::OpStore, {is_input ? inside : outside, bits}});
            }
        }
    }

    Editor& module_;
    const Locate& locate_;
};

} // namespace

void unpack_ports(Editor& module, const Bytecode& bytecode, const Locate& locate) {
    PortUnpacker(module, locate).run(bytecode);
}

void start_draws_at_zero(Editor& module) {
    std::set<Id> starts;
    for (const Id variable : module.variables(spv::StorageClassInput)) {
        const std::optional<std::uint32_t> built_in = module.decoration(variable, spv::DecorationBuiltIn);
        if (built_in == spv::BuiltInBaseVertex || built_in == spv::BuiltInBaseInstance) {
            starts.insert(variable);
        }
    }
    make_private(module, starts);
    std::erase_if(module.preamble(), [](const Instruction& each) {
        return (each.op == spv::OpCapability && each.operands[0] == spv::CapabilityDrawParameters) ||
               (each.op == spv::OpExtension && each.operands == spirv::string_words("SPV_KHR_shader_draw_parameters"));
    });
}

} // namespace vfxgen::readers::fxc
