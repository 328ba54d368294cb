#include "vfxgen/ir/access.hpp"
#include "vfxgen/ir/flow.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/names.hpp"
#include "vfxgen/targets/spirv/function_writer.hpp"

#include <utility>

namespace vfxgen::spirv {

using namespace spv;
using ir::ExprKind;
using ir::StmtKind;

namespace {

/// Whether a component after the first is computed from the swizzle's variable. SPIRV-Cross loses track of what the
/// arguments of a call read, and would print the call after the first component has been stored.
bool rereads(const ir::Expr& swizzle, const std::vector<ir::Expr>& components) {
    const ir::Expr& root = ir::root_of(swizzle);
    const auto is_root = [&](const ir::Expr& expr) { return expr.kind == root.kind && expr.index == root.index; };
    return std::any_of(components.begin() + 1, components.end(),
                       [&](const ir::Expr& component) { return ir::any_expr(component, is_root); });
}

} // namespace

FunctionWriter::FunctionWriter(ModuleContext& context, std::uint32_t index)
    : context_(context), module_(context.module), out_(context.out), declarations_(context.declarations), index_(index),
      function_(module_.functions[index]), locals_(function_.locals.size()), is_value_(function_.locals.size()) {
    for (const ir::Variable& local : function_.locals) {
        taken_names_.insert(local.name);
    }
}

void FunctionWriter::write() {
    bind_parameters();
    block(function_.body, 0);
    if (is_open_) {
        end(function_.result.is_void() ? OpReturn : OpUnreachable, {});
    }
    Words& section = out_.section(Section::Code);
    encode(section, OpLabel, {out_.new_id()});
    section.insert(section.end(), variables_.begin(), variables_.end());
    section.insert(section.end(), code_.begin(), code_.end());
    encode(section, OpFunctionEnd, {});
}

/// A parameter needs a variable if it is written, or indexed at run time.
void FunctionWriter::find_parameters_in_memory() {
    for (std::uint32_t i = 0; i < function_.parameter_count; ++i) {
        is_value_[i] = !function_.locals[i].is_reference;
    }
    for (const ir::Region& write : ir::later_writes(module_.functions, function_.body)) {
        is_value_[write.variable] = false;
    }
    ir::walk_exprs(function_.body, [&](const ir::Expr& expr) {
        const bool is_indexed =
            expr.kind == ExprKind::Index && expr.args[1].kind != ExprKind::Constant && !expr.args[0].type.is_vector();
        if (is_indexed && ir::root_of(expr).kind == ExprKind::Local) {
            is_value_[ir::root_of(expr).index] = false;
        }
    });
}

/// SPIRV-Cross copies arrays in a way of its own, and declares a scalar that a loop's step uses in the loop's header.
bool FunctionWriter::may_print_as_parameter(std::uint32_t parameter) const {
    const ir::Type type = function_.locals[parameter].type;
    bool is_in_step = false;
    ir::walk_stmts(function_.body, [&](const ir::Stmt& stmt) {
        if (stmt.kind == StmtKind::Loop) {
            ir::walk_exprs(stmt.blocks[1], [&](const ir::Expr& expr) {
                is_in_step = is_in_step || (expr.kind == ExprKind::Local && expr.index == parameter);
            });
        }
    });
    return !type.is_array() && !(type.is_scalar() && is_in_step);
}

void FunctionWriter::bind_parameters() {
    Words types{declarations_.type(function_.result)};
    for (std::uint32_t i = 0; i < function_.parameter_count; ++i) {
        const ir::Variable& parameter = function_.locals[i];
        const Id type = declarations_.type(parameter.type);
        types.push_back(parameter.is_reference ? out_.pointer(StorageClassFunction, type) : type);
    }
    const Id id = context_.function_ids[index_] = out_.new_id();
    out_.name(id, function_.name);
    declarations_.relax(id, function_.result);
    out_.add(Section::Code, OpFunction, {types[0], id, FunctionControlMaskNone, out_.unique(OpTypeFunction, 0, types)});

    if (const std::string* spelling = function_.name_in(ir::Mark::External)) {
        context_.options.hints->spellings[id] = *spelling;
        context_.options.hints->external_functions.insert(id);
    }

    find_parameters_in_memory();
    for (std::uint32_t i = 0; i < function_.parameter_count; ++i) {
        const ir::Variable& parameter = function_.locals[i];
        const Id incoming = locals_[i] = out_.new_id();
        out_.name(incoming, parameter.name);
        declarations_.relax(incoming, parameter.type);
        out_.add(Section::Code, OpFunctionParameter, {types[i + 1], incoming});
        if (!parameter.is_reference && !is_value_[i]) {
            locals_[i] = variable(parameter.type, parameter.name + "_copy");
            encode(code_, OpStore, {locals_[i], incoming});
            if (context_.options.is_for_printing() && may_print_as_parameter(i)) {
                context_.options.hints->copied_parameters[locals_[i]] = incoming;
            }
        }
    }
}

void FunctionWriter::begin(Id label) {
    encode(code_, OpLabel, {label});
    is_open_ = true;
}

void FunctionWriter::end(Op op, const Words& operands) {
    encode(code_, op, operands);
    is_open_ = false;
}

void FunctionWriter::block(const ir::Block& statements, Id next) {
    for (auto stmt = statements.begin(); is_open_ && stmt != statements.end(); ++stmt) {
        statement(*stmt);
    }
    if (is_open_ && next != 0) {
        ir::falls_off(statements) ? end(OpBranch, {next}) : end(OpUnreachable, {});
    }
}

void FunctionWriter::statement(const ir::Stmt& stmt) {
    switch (stmt.kind) {
    case StmtKind::Declare:
    case StmtKind::Assign: return store(stmt.exprs[0], stmt.exprs[1]);
    case StmtKind::Call: value(stmt.exprs[0]); return;
    case StmtKind::If: return branch(stmt);
    case StmtKind::Loop: return loop(stmt);
    case StmtKind::Switch: return choice(stmt);
    case StmtKind::Break: return end(OpBranch, {break_label_});
    case StmtKind::Continue: return end(OpBranch, {continue_label_});
    case StmtKind::Return: return end(stmt.exprs.empty() ? OpReturn : OpReturnValue, values(stmt.exprs));
    case StmtKind::Discard: return end(OpKill, {});
    case StmtKind::EmitVertex: return encode(code_, OpEmitVertex, {});
    case StmtKind::Barrier:
        return encode(code_, OpControlBarrier,
                      {number(ScopeWorkgroup), number(ScopeWorkgroup),
                       number(MemorySemanticsAcquireReleaseMask | MemorySemanticsWorkgroupMemoryMask)});
    }
}

void FunctionWriter::store(const ir::Expr& place, const ir::Expr& source) {
    if (place.kind != ExprKind::Swizzle || place.type.is_scalar()) {
        const Id stored = value(source);
        const bool may_need_temporary = source.kind == ExprKind::Call || source.is_atomic() ||
                                        (source.kind == ExprKind::Construct && !ir::is_constant(source));
        if (context_.options.is_for_printing() && place.kind == ExprKind::Local && may_need_temporary) {
            // SPIRV-Cross keeps other names apart by itself, but not that of an array which a call returns.
            const std::string name = function_.locals[place.index].name + "_value";
            out_.name(stored, place.type.is_array() ? passes::claim_among(taken_names_, name) : name);
        }
        return encode(code_, OpStore, {address(locate(place), place.type), stored});
    }
    // In a buffer, only a store for each component is sure to leave the others alone.
    const bool is_one_statement = context_.options.is_for_printing() && ir::root_of(place).kind == ExprKind::Local;
    is_one_statement ? store_swizzle(place, source) : store_components(place, source);
}

void FunctionWriter::store_swizzle(const ir::Expr& place, const ir::Expr& source) {
    Hints::SwizzleStore hint{"", value(source)};
    for (unsigned i = 0; i < place.type.width; ++i) {
        hint.components += "xyzw"[place.component(i)];
    }
    const Id vector = address(locate(place.args[0]), place.args[0].type);
    const Id unchanged = compute(OpLoad, place.args[0].type, {vector});
    encode(code_, OpStore, {vector, unchanged});
    context_.options.hints->swizzle_stores[unchanged] = std::move(hint);
}

void FunctionWriter::store_components(const ir::Expr& place, const ir::Expr& source) {
    // The components come from where they already are, or they would print as `v.xy.x`.
    const ir::Type scalar = ir::with_width(place.type, 1);
    const bool is_swizzle = source.kind == ExprKind::Swizzle;
    const bool is_spelled_out =
        source.kind == ExprKind::Construct && !source.args.empty() &&
        std::ranges::all_of(source.args, [](const ir::Expr& arg) { return arg.type.is_scalar(); }) &&
        !rereads(place, source.args);
    Words parts = is_spelled_out ? values(source.args) : Words{};
    const Id whole = is_spelled_out ? parts[0] : value(is_swizzle ? source.args[0] : source);
    for (auto i = static_cast<unsigned>(parts.size()); i < place.type.width; ++i) {
        parts.push_back(is_spelled_out
                            ? whole
                            : compute(OpCompositeExtract, scalar, {whole, is_swizzle ? source.component(i) : i}));
    }
    const Pointer vector = locate(place.args[0]);
    for (unsigned i = 0; i < place.type.width; ++i) {
        const Pointer component{vector.base, vector.storage,
                                joined(vector.indices, {declarations_.integer(place.component(i))})};
        encode(code_, OpStore, {address(component, scalar), parts[i]});
    }
}

void FunctionWriter::branch(const ir::Stmt& stmt) {
    const Id condition = value(stmt.exprs[0]);
    const Id then_label = out_.new_id();
    const Id merge = out_.new_id();
    const Id else_label = stmt.blocks[1].empty() ? merge : out_.new_id();
    encode(code_, OpSelectionMerge,
           {merge, stmt.keeps_branch ? SelectionControlDontFlattenMask : SelectionControlMaskNone});
    end(OpBranchConditional, {condition, then_label, else_label});
    begin(then_label);
    block(stmt.blocks[0], merge);
    if (else_label != merge) {
        begin(else_label);
        block(stmt.blocks[1], merge);
    }
    begin(merge);
}

void FunctionWriter::loop(const ir::Stmt& stmt) {
    const Id header = out_.new_id();
    const Id body = out_.new_id();
    const Id outer_break = std::exchange(break_label_, out_.new_id());
    const Id outer_continue = std::exchange(continue_label_, out_.new_id());
    end(OpBranch, {header});
    begin(header);
    encode(code_, OpLoopMerge, {break_label_, continue_label_, LoopControlMaskNone});
    if (stmt.exprs.empty()) {
        end(OpBranch, {body});
    } else {
        const Id test = out_.new_id();
        end(OpBranch, {test});
        begin(test);
        end(OpBranchConditional, {value(stmt.exprs[0]), body, break_label_});
    }
    begin(body);
    block(stmt.blocks[0], continue_label_);
    begin(std::exchange(continue_label_, outer_continue));
    block(stmt.blocks[1], header);
    begin(std::exchange(break_label_, outer_break));
}

void FunctionWriter::choice(const ir::Stmt& stmt) {
    const Id outer_break = std::exchange(break_label_, out_.new_id());
    Words operands{value(stmt.exprs[0]), break_label_};
    Words labels;
    for (const std::vector<ir::Word>& cases : stmt.labels) {
        labels.push_back(out_.new_id());
        operands[1] = cases.empty() ? labels.back() : operands[1];
        for (const ir::Word each : cases) {
            operands.insert(operands.end(), {each, labels.back()});
        }
    }
    encode(code_, OpSelectionMerge, {break_label_, SelectionControlMaskNone});
    end(OpSwitch, operands);
    for (std::size_t i = 0; i < labels.size(); ++i) {
        begin(labels[i]);
        block(stmt.blocks[i], break_label_);
    }
    begin(std::exchange(break_label_, outer_break));
}

} // namespace vfxgen::spirv
