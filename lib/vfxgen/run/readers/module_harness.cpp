#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/passes/words.hpp"
#include "vfxgen/run/readers/harness.hpp"
#include "vfxgen/support/error.hpp"

#include <algorithm>

namespace vfxgen::readers {
namespace {

using namespace ir;

/// Appends, for each scalar of a value as the module holds it, its position in the list of words.
void add_positions(const Module& module, Type type, bool by_columns, std::vector<std::uint32_t>& positions) {
    const auto first = static_cast<std::uint32_t>(positions.size());
    if (type.is_numeric() || type.is_matrix()) {
        for (std::uint32_t i = 0; i < module.word_count(type); ++i) {
            const std::uint32_t row = i % type.rows;
            const std::uint32_t column = i / type.rows;
            positions.push_back(first + (by_columns ? row * type.width + column : i));
        }
        return;
    }
    for (std::uint32_t i = 0; i < module.part_count(type); ++i) {
        add_positions(module, module.part_type(type, i), by_columns, positions);
    }
}

/// What must match for two modules to exchange a value. A buffer has that of its elements.
std::pair<bool, std::vector<Scalar>> shape_of(const Module& module, Type type) {
    return {type.is_resource(), module.scalars(type.kind == TypeKind::Buffer ? module.array(type).element : type)};
}

/// The thread's words of a new buffer, in the order that the module's values need.
std::vector<Expr> words_of(Module& module, const Expr& thread, std::uint32_t binding, const Module& expected,
                           const Record& record, bool by_columns) {
    const Type type = module.array_of({uint_type, 0, 4, binding == 1, true});
    const Expr buffer = add_global(module, {{.name = "words"}, type, Storage::Resource, {}, binding});
    std::vector<std::uint32_t> positions;
    for (const Slot& slot : record.slots) {
        add_positions(expected, slot.type, by_columns, positions);
    }
    std::vector<Expr> words;
    for (const std::uint32_t position : positions) {
        const Expr first = binary(Op::Multiply, thread, constant(uint_type, static_cast<double>(positions.size())));
        words.push_back(element(module, buffer, binary(Op::Add, first, constant(uint_type, position))));
    }
    return words;
}

} // namespace

std::uint32_t find_counterpart(const Module& module, const Expected& expected) {
    const auto found = std::ranges::find_if(
        module.functions, [&](const Function& each) { return !each.address.empty() && each.name == expected.name; });
    if (found == module.functions.end()) {
        fail_at(module.files.at(0).path, "there is no function '{}' here", expected.name);
    }
    bool matches = found->parameter_count == expected.function.parameter_count &&
                   module.scalars(found->result) == expected.module.scalars(expected.function.result);
    matches = matches && std::ranges::equal(found->parameters(), expected.function.parameters(),
                                            [&](const Variable& a, const Variable& b) {
                                                return shape_of(module, a.type) == shape_of(expected.module, b.type);
                                            });
    if (!matches) {
        fail_at(describe(module, found->at), "'{}' has other parameters or another result than in the source",
                found->name);
    }
    return static_cast<std::uint32_t>(found - module.functions.begin());
}

spirv::Binary harness_for_module(const Module& module, bool by_columns, const Expected& expected) {
    const std::uint32_t index = find_counterpart(module, expected);
    Shader shader{module, Stage::Compute, harness_threads};
    Module& own = shader.module;
    const Expr thread =
        slice(add_global(own, {{.name = "thread"}, numeric(Scalar::Uint, 3), Storage::Input, {}, 0, Builtin::ThreadId}),
              0, 1);
    const std::vector<Expr> inputs =
        words_of(own, thread, 0, expected.module, inputs_of(expected.module, expected.function), by_columns);
    const std::vector<Expr> outputs =
        words_of(own, thread, 1, expected.module, outputs_of(expected.module, expected.function), by_columns);

    Function entry{{.name = "main"}};
    std::span<const Expr> unread = inputs;
    std::vector<Expr> arguments;
    for (const Variable& parameter : module.functions[index].parameters()) {
        arguments.push_back(let(entry, entry.body, "argument", passes::from_words(own, parameter.type, unread)));
    }
    std::vector<Expr> results;
    if (Expr invocation = call(own, index, arguments); invocation.type.is_void()) {
        entry.body.push_back({StmtKind::Call, list(std::move(invocation))});
    } else {
        passes::to_words(own, let(entry, entry.body, "result", std::move(invocation)), results);
    }
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        if (is_output(expected.function.locals[i])) {
            passes::to_words(own, arguments[i], results);
        }
    }
    for (std::size_t i = 0; i < results.size(); ++i) {
        entry.body.push_back(assign(outputs[i], results[i]));
    }
    own.functions.push_back(std::move(entry));
    return spirv::write(shader);
}

} // namespace vfxgen::readers
