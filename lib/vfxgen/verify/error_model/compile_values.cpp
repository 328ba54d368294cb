#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/verify/error_model/compiler.hpp"

#include <bit>
#include <numeric>

namespace vfxgen::error_model {
namespace {

using ir::ExprKind;

Registers slice(const Registers& whole, std::uint32_t first, std::uint32_t count) {
    return {whole.begin() + first, whole.begin() + first + count};
}

bool holds_half(const ir::Module& module, ir::Type type) {
    bool found = false;
    if (!type.is_resource()) {
        ir::walk_type(module, type, [&](ir::Type part) { found = found || part.is_half; });
    }
    return found;
}

bool is_contiguous(const Registers& cells) {
    return std::ranges::adjacent_find(cells, [](Register a, Register b) { return a + 1 != b; }) == cells.end();
}

} // namespace

Registers Compiler::allocate(std::uint32_t count) {
    Registers cells(count);
    std::iota(cells.begin(), cells.end(), static_cast<Register>(code_.initial.size()));
    code_.initial.resize(code_.initial.size() + count);
    return cells;
}

Register Compiler::constant(double number) {
    const auto [known, is_new] = constants_.emplace(std::bit_cast<std::uint64_t>(number), 0);
    if (is_new) {
        known->second = allocate(1)[0];
        code_.initial.back() = number;
    }
    return known->second;
}

void Compiler::copy(const Registers& to, const Registers& from) {
    for (std::uint32_t i = 0, run = 0; i < to.size(); i += run) {
        run = 1;
        while (i + run < to.size() && to[i + run] == to[i] + run && from[i + run] == from[i] + run) {
            ++run;
        }
        emit({.action = Action::Copy, .to = to[i], .a = from[i], .b = run});
    }
}

Registers Compiler::duplicate(const Registers& from) {
    Registers to = allocate(static_cast<std::uint32_t>(from.size()));
    copy(to, from);
    return to;
}

Registers Compiler::value(const ir::Expr& expr) {
    switch (expr.kind) {
    case ExprKind::Constant: {
        Registers exact_value{constant(ir::to_number(expr.type.scalar, expr.index))};
        if (!expr.type.is_half || is_in_table_) {
            return exact_value;
        }
        locate(expr);
        return rounded(exact_value, expr.type);
    }
    case ExprKind::Operation: return expr.is_atomic() ? atomic(expr) : operation(expr);
    case ExprKind::Call: return call(expr);
    case ExprKind::Conditional: return conditional(expr);
    case ExprKind::Construct: {
        Registers cells;
        for (const ir::Expr& arg : expr.args) {
            std::ranges::copy(value(arg), std::back_inserter(cells));
        }
        cells.resize(module_.word_count(expr.type), cells.empty() ? zero_register : Register{cells[0]});
        return cells;
    }
    default: break;
    }
    // A half may come from the host with more digits, so it is rounded wherever it is read.
    Registers cells = load(place(expr), expr.type);
    if (!holds_half(module_, expr.type)) {
        return cells;
    }
    locate(expr);
    return rounded(cells, expr.type);
}

Registers Compiler::rounded(const Registers& cells, ir::Type type) {
    Registers result;
    if (type.is_half) {
        is_half_ = true;
        std::ranges::transform(cells, std::back_inserter(result),
                               [&](Register cell) { return real(ir::Op::Convert, cell); });
        is_half_ = false;
        return result;
    }
    if (!holds_half(module_, type)) {
        return cells;
    }
    for (std::uint32_t i = 0; i < module_.part_count(type); ++i) {
        const ir::Type part = module_.part_type(type, i);
        const Registers own = slice(cells, static_cast<std::uint32_t>(result.size()), module_.word_count(part));
        std::ranges::copy(rounded(own, part), std::back_inserter(result));
    }
    return result;
}

Compiler::Place Compiler::place(const ir::Expr& expr) {
    switch (expr.kind) {
    case ExprKind::Local: return {frame_->locals[expr.index]};
    case ExprKind::Index: return element(expr);
    case ExprKind::Global: {
        Registers& table = tables_[expr.index];
        if (table.empty()) {
            is_in_table_ = true;
            const Registers values = value(module_.globals[expr.index].value);
            is_in_table_ = false;
            table = allocate(expr.type);
            for (std::size_t i = 0; i < table.size(); ++i) {
                code_.initial[table[i]] = code_.initial[values[i]];
            }
        }
        return {table};
    }
    case ExprKind::Member: {
        Place whole = place(expr.args[0]);
        std::uint32_t first = 0;
        for (std::uint32_t i = 0; i < expr.index; ++i) {
            first += module_.word_count(module_.part_type(expr.args[0].type, i));
        }
        return {slice(whole.cells, first, module_.word_count(expr.type)), whole.offset, whole.buffer};
    }
    case ExprKind::Swizzle: {
        const Place whole = place(expr.args[0]);
        Place part{{}, whole.offset, whole.buffer};
        for (unsigned i = 0; i < expr.type.width; ++i) {
            part.cells.push_back(whole.cells[expr.component(i)]);
        }
        return part;
    }
    default: return {value(expr)};
    }
}

Compiler::Place Compiler::element(const ir::Expr& expr) {
    const ir::Type container = expr.args[0].type;
    const std::uint32_t stride = module_.word_count(expr.type);
    Place whole = place(expr.args[0]);
    if (expr.args[1].kind == ExprKind::Constant && !container.is_resource()) {
        return {slice(whole.cells, expr.args[1].index * stride, stride), whole.offset, whole.buffer};
    }
    const Register index = value(expr.args[1])[0];
    const Register offset = allocate(1)[0];
    locate(expr.at);
    if (container.is_resource()) {
        emit({.action = Action::BufferOffset, .to = offset, .a = whole.cells[0], .b = index, .c = stride});
        Registers words(stride);
        std::iota(words.begin(), words.end(), 0U);
        return {words, offset, whole.cells[0]};
    }
    if (!is_contiguous(whole.cells)) {
        whole = {duplicate(load(whole, container))};
    }
    emit({.action = Action::Offset,
          .to = offset,
          .a = whole.offset,
          .b = index,
          .c = stride,
          .count = module_.part_count(container)});
    return {slice(whole.cells, 0, stride), offset, whole.buffer};
}

Registers Compiler::load(const Place& source, ir::Type type) {
    if (source.offset == zero_register) {
        return source.cells;
    }
    Registers cells = allocate(type);
    for (std::size_t i = 0; i < cells.size(); ++i) {
        emit(source.buffer
                 ? Instruction{.action = Action::BufferLoad,
                               .to = cells[i],
                               .a = *source.buffer,
                               .b = source.offset,
                               .c = source.cells[i]}
                 : Instruction{.action = Action::Load, .to = cells[i], .a = source.cells[i], .b = source.offset});
    }
    return cells;
}

void Compiler::store(const Place& target, const Registers& from) {
    const auto [first, last] = std::ranges::minmax(target.cells);
    const auto may_change = [&, first = first, last = last](Register cell) {
        return target.offset != zero_register || (cell >= first && cell <= last);
    };
    // As in v = v.yx.
    const Registers source = from.size() > 1 && std::ranges::any_of(from, may_change) ? duplicate(from) : from;
    if (target.offset == zero_register) {
        return copy(target.cells, source);
    }
    for (std::size_t i = 0; i < source.size(); ++i) {
        emit(target.buffer
                 ? Instruction{.action = Action::BufferStore,
                               .to = source[i],
                               .a = *target.buffer,
                               .b = target.offset,
                               .c = target.cells[i]}
                 : Instruction{.action = Action::Store, .to = target.cells[i], .a = source[i], .b = target.offset});
    }
}

Registers Compiler::call(const ir::Expr& expr) {
    std::vector<Registers> args;
    args.reserve(expr.args.size());
    for (const ir::Expr& arg : expr.args) {
        args.push_back(value(arg));
    }
    const Frame& callee = frames_[expr.index];
    for (std::size_t i = 0; i < args.size(); ++i) {
        copy(callee.locals[i], args[i]);
    }
    locate(expr.at);
    std::uint32_t argument_count = 0;
    for (const Registers& argument : args) {
        argument_count += static_cast<std::uint32_t>(argument.size());
    }
    emit({.action = Action::Call,
          .to = callee.start,
          .a = args.empty() ? zero_register : callee.locals[0][0],
          .b = argument_count,
          .c = module_.functions[expr.index].has(ir::Mark::Accept) ? 1U : 0U});
    for (std::size_t i = 0; i < args.size(); ++i) {
        if (module_.functions[expr.index].locals[i].is_reference) {
            store(place(expr.args[i]), callee.locals[i]);
        }
    }
    return duplicate(callee.result);
}

Registers Compiler::atomic(const ir::Expr& expr) {
    const Register first = value(expr.args[1])[0];
    const Registers operands = duplicate({first, expr.args.size() > 2 ? value(expr.args[2])[0] : zero_register});
    const Place cell = place(expr.args[0]);
    Registers old = allocate(1);
    locate(expr);
    emit({.action = Action::Atomic,
          .op = expr.op,
          .operand = expr.type.scalar,
          .to = old[0],
          .a = cell.buffer.value(),
          .b = cell.offset,
          .c = cell.cells[0],
          .count = operands[0]});
    return old;
}

Registers Compiler::conditional(const ir::Expr& expr) {
    Registers result = allocate(expr.type);
    const std::uint32_t to_else = emit({.action = Action::JumpUnless, .a = value(expr.args[0])[0]});
    visit(expr.at, "made this condition true", to_else);
    copy(result, value(expr.args[1]));
    const std::uint32_t to_end = emit({Action::Jump});
    land({to_else});
    visit(expr.at, "made this condition false", to_else);
    copy(result, value(expr.args[2]));
    land({to_end});
    return result;
}

} // namespace vfxgen::error_model
