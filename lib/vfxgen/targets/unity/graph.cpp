#include "vfxgen/targets/unity/graph.hpp"

#include "vfxgen/ir/signature.hpp"
#include "vfxgen/passes/names.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/comments.hpp"
#include "vfxgen/targets/hlsl/hlsl.hpp"
#include "vfxgen/targets/hlsl/spelling.hpp"
#include "vfxgen/targets/templates.hpp"
#include "vfxgen/targets/unity/names.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace vfxgen::unity {
namespace {

/// A scalar, vector or matrix inside a parameter or result.
struct Port {
    std::string name;
    std::string place;
    ir::Type type;
};

std::size_t count_ports(const ir::Module& module, ir::Type type) {
    if (type.is_array()) {
        return module.array(type).count * count_ports(module, module.array(type).element);
    }
    if (type.is_numeric() || type.is_matrix()) {
        return 1;
    }
    std::size_t count = 0;
    for (std::uint32_t i = 0; i < module.part_count(type); ++i) {
        count += count_ports(module, module.part_type(type, i));
    }
    return count;
}

void add_ports(const ir::Module& module, const Port& whole, passes::NameScope& names, std::vector<Port>& ports) {
    if (whole.type.is_numeric() || whole.type.is_matrix()) {
        ports.push_back({clear_of_macros(names.claim(whole.name)), whole.place, whole.type});
        return;
    }
    for (std::uint32_t i = 0; i < module.part_count(whole.type); ++i) {
        const ir::Field* field = whole.type.is_struct() ? &module.struct_of(whole.type).fields[i] : nullptr;
        add_ports(module,
                  {whole.name + "_" + (field != nullptr ? ir::written_name(*field) : std::to_string(i)),
                   whole.place + (field != nullptr ? "." + field->name : fmt::format("[{}]", i)),
                   module.part_type(whole.type, i)},
                  names, ports);
    }
}

/// A graph has booleans, vectors of floats and square matrices.
std::string port_type(ir::Type type, std::string_view precision) {
    if (type.is_matrix()) {
        return fmt::format("{0}{1}x{1}", precision, std::max(type.rows, type.width));
    }
    return type == ir::bool_type ? "bool"
                                 : std::string(precision) + (type.is_vector() ? std::to_string(type.width) : "");
}

std::string read_port(const ir::Module& module, const Port& port) {
    const bool is_integer = port.type.holds(ir::Scalar::Int) || port.type.holds(ir::Scalar::Uint);
    return fmt::format("    {} = ({}){};\n", port.place, module.type_name(port.type),
                       is_integer ? "round(" + port.name + ")" : port.name);
}

std::string write_port(const Port& port, std::string_view precision) {
    const std::string type = port_type(port.type, precision);
    if (!port.type.is_matrix() || port.type.rows == port.type.width) {
        return fmt::format("    {} = ({}){};\n", port.name, type, port.place);
    }
    const unsigned side = std::max(port.type.rows, port.type.width);
    std::vector<std::string> cells;
    for (unsigned row = 0; row < side; ++row) {
        for (unsigned column = 0; column < side; ++column) {
            const bool is_inside = row < port.type.rows && column < port.type.width;
            cells.push_back(is_inside ? fmt::format("{}[{}][{}]", port.place, row, column) : "0.0f");
        }
    }
    return fmt::format("    {} = {}({});\n", port.name, type, join(cells, ", "));
}

std::string node_function(const ir::Module& module, const ir::Function& function, const std::string& name,
                          std::string_view precision) {
    passes::NameScope names;
    std::vector<Port> inputs;
    std::vector<Port> outputs;
    std::vector<std::string> arguments;
    std::string body;
    for (const ir::Variable& parameter : function.parameters()) {
        arguments.push_back(fmt::format("VfxArgument{}", arguments.size()));
        body += fmt::format("    {};\n", hlsl::declaration(module, parameter.type, arguments.back()));
        add_ports(module, {ir::written_name(parameter), arguments.back(), parameter.type}, names, inputs);
    }
    add_ports(module, {"result", "VfxResult", function.result}, names, outputs);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        if (const ir::Variable& parameter = function.locals[i]; ir::is_output(parameter)) {
            add_ports(module, {"new_" + ir::written_name(parameter), arguments[i], parameter.type}, names, outputs);
        }
    }
    std::vector<std::string> parameters;
    for (const Port& port : inputs) {
        parameters.push_back(port_type(port.type, precision) + " " + port.name);
        body += read_port(module, port);
    }
    const std::string result = function.result.is_void() ? "" : hlsl::declaration(module, function.result, "VfxResult");
    if (function.result.is_array()) {
        // HLSL returns an array through a first parameter.
        arguments.insert(arguments.begin(), "VfxResult");
    }
    body += fmt::format("    {}{}{}({});\n", result,
                        result.empty()               ? ""
                        : function.result.is_array() ? ";\n    "
                                                     : " = ",
                        function.name, join(arguments, ", "));
    for (const Port& port : outputs) {
        parameters.push_back("out " + port_type(port.type, precision) + " " + port.name);
        body += write_port(port, precision);
    }
    return fmt::format("void {}_{}({})\n{{\n{}}}\n", name, precision, join(parameters, ", "), body);
}

} // namespace

bool fits_node(const ir::Module& module, const ir::Function& function) {
    std::size_t count = count_ports(module, function.result);
    for (const ir::Variable& parameter : function.parameters()) {
        count += count_ports(module, parameter.type) * (ir::is_output(parameter) ? 2 : 1);
    }
    return count <= max_ports;
}

std::string graph_file(const targets::Unit& unit) {
    const targets::Unit renamed = clear_of_unity(unit);
    std::vector<std::string> nodes;
    for (const std::uint32_t index : ir::exported_functions(renamed.module)) {
        const ir::Function& function = renamed.module.functions[index];
        const std::string& name = unit.module.functions[index].name;
        if (fits_node(renamed.module, function)) {
            const std::string code = node_function(renamed.module, function, name, "float") + "\n" +
                                     node_function(renamed.module, function, name, "half");
            nodes.emplace_back(
                trim(cross::once_only(targets::doc_comment(function.doc) + code, name + "_node", stable_hash(code))));
        }
    }
    const std::string functions = hlsl::print_exports(renamed, hlsl::unity_half);
    return targets::render_template("unity/graph.hlsl", {{"functions", trim(functions)}, {"nodes", nodes}});
}

} // namespace vfxgen::unity
