#include "vfxgen/run/readers/capture.hpp"

#include "vfxgen/run/readers/binary.hpp"

#include <algorithm>
#include <utility>

namespace vfxgen::readers {
namespace {

using namespace spv;
using spirv::Id;
using spirv::Section;
using spirv::Words;

class Capture {
public:
    Capture(const spirv::Binary& shader, ir::Stage stage, const pipeline::Interface& outputs)
        : module_(shader), out_(module_.header[3]), is_geometry_(stage == ir::Stage::Geometry), outputs_(outputs) {
        for (const Instruction& instruction : module_.instructions) {
            note(instruction);
        }
        declare();
    }

    spirv::Binary run() {
        std::vector<Words> bodies;
        Id function = 0;
        for (const auto& [op, operands] : module_.instructions) {
            function = op == OpFunction ? operands[1] : function;
            bodies.push_back((is_geometry_ ? op == OpEmitVertex : op == OpReturn && function == entry_) ? store_vertex()
                                                                                                        : Words{});
        }
        spirv::Binary binary = module_.header;
        const auto flush = [&](Words& words) {
            std::ranges::copy(std::exchange(words, {}), std::back_inserter(binary));
        };
        for (std::size_t i = 0; i < bodies.size(); ++i) {
            const auto& [op, operands] = module_.instructions[i];
            if (op >= OpTypeVoid && op <= OpTypeFunction) {
                flush(out_.section(Section::Decorations));
            } else if (op == OpFunction) {
                flush(out_.section(Section::Declarations));
            }
            flush(bodies[i]);
            spirv::encode(binary, op, op == OpEntryPoint ? spirv::joined(operands, new_inputs_) : operands);
        }
        binary[3] = out_.new_id();
        return binary;
    }

private:
    struct Variable {
        Id id;
        Id type;
        StorageClass storage;
    };

    void note(const Instruction& instruction) {
        const auto& [op, words] = instruction;
        if (op == OpEntryPoint) {
            entry_ = words[1];
        } else if (op == OpDecorate && (words[1] == DecorationLocation || words[1] == DecorationBuiltIn)) {
            marks_[words[0]] = {words[1], words[2]};
        } else if (op == OpMemberDecorate && words[2] == DecorationBuiltIn && words[3] == BuiltInPosition) {
            position_members_[words[0]] = words[1];
        } else if (op == OpTypeInt || op == OpTypeFloat || op == OpTypeVector || op == OpTypePointer) {
            out_.adopt(words[0], op, 0, {words.begin() + 1, words.end()});
            pointees_[words[0]] = words.back();
        } else if (op == OpVariable && (words[2] == StorageClassInput || words[2] == StorageClassOutput)) {
            variables_.push_back({words[1], pointees_.at(words[0]), static_cast<StorageClass>(words[2])});
        }
    }

    Id type_of(ir::Type type) {
        const Id scalar = type.scalar == ir::Scalar::Float
                              ? out_.unique(OpTypeFloat, 0, {32})
                              : out_.unique(OpTypeInt, 0, {32, type.scalar == ir::Scalar::Int ? 1U : 0U});
        return type.is_scalar() ? scalar : out_.unique(OpTypeVector, 0, {scalar, type.width});
    }

    Id number(std::uint32_t value) { return out_.unique(OpConstant, uint_, {value}); }

    Id add_variable(Id type, StorageClass storage, const Words& initial = {}) {
        const Id pointer = out_.pointer(storage, type);
        const Id id = out_.new_id();
        out_.add(Section::Declarations, OpVariable, spirv::joined({pointer, id, storage}, initial));
        return id;
    }

    const Variable* find(StorageClass storage, Decoration decoration, std::uint32_t value) {
        const auto found = std::ranges::find_if(variables_, [&](const Variable& variable) {
            return variable.storage == storage && marks_[variable.id] == Words{decoration, value};
        });
        return found == variables_.end() ? nullptr : &*found;
    }

    Variable built_in(BuiltIn which) {
        if (const Variable* existing = find(StorageClassInput, DecorationBuiltIn, which)) {
            return *existing;
        }
        const Id type = type_of(ir::int_type);
        out_.decorate(new_inputs_.emplace_back(add_variable(type, StorageClassInput)), {DecorationBuiltIn, which});
        return {new_inputs_.back(), type, StorageClassInput};
    }

    void declare() {
        uint_ = type_of(ir::uint_type);
        const Id words = out_.new_id();
        const Id block = out_.new_id();
        out_.add(Section::Declarations, OpTypeRuntimeArray, {words, uint_});
        out_.add(Section::Declarations, OpTypeStruct, {block, words});
        out_.decorate(words, {DecorationArrayStride, 4});
        out_.decorate(block, {DecorationBlock});
        out_.add(Section::Decorations, OpMemberDecorate, {block, 0, DecorationOffset, 0});
        buffer_ = add_variable(block, StorageClassStorageBuffer);
        out_.decorate(buffer_, {DecorationDescriptorSet, 0});
        out_.decorate(buffer_, {DecorationBinding, capture_slot});
        group_ = built_in(is_geometry_ ? BuiltInPrimitiveId : BuiltInInstanceIndex);
        place_ = is_geometry_
                     ? Variable{add_variable(uint_, StorageClassPrivate, {number(0)}), uint_, StorageClassPrivate}
                     : built_in(BuiltInVertexIndex);
    }

    Id compute(Op op, Id type, const Words& operands) {
        const Id id = out_.new_id();
        out_.add(Section::Code, op, spirv::joined({type, id}, operands));
        return id;
    }

    Id load_index(const Variable& variable) {
        const Id value = compute(OpLoad, variable.type, {variable.id});
        return variable.type == uint_ ? value : compute(OpBitcast, uint_, {value});
    }

    Id word_at(Id index) {
        return compute(OpAccessChain, out_.pointer(StorageClassStorageBuffer, uint_), {buffer_, number(0), index});
    }

    /// The interface has been checked, so the output is there.
    Id load_output(const pipeline::Varying& varying) {
        const Id type = type_of(varying.leaf.type);
        const Variable* plain = varying.location ? find(StorageClassOutput, DecorationLocation, *varying.location)
                                                 : find(StorageClassOutput, DecorationBuiltIn, BuiltInPosition);
        if (plain != nullptr) {
            return compute(OpLoad, type, {plain->id});
        }
        for (const Variable& block : variables_) {
            if (block.storage == StorageClassOutput && position_members_.contains(block.type)) {
                return compute(OpLoad, type,
                               {compute(OpAccessChain, out_.pointer(StorageClassOutput, type),
                                        {block.id, number(position_members_[block.type])})});
            }
        }
        throw std::logic_error("an output to capture is missing");
    }

    Words store_vertex() {
        const Id place = load_index(place_);
        const Id group_start =
            compute(OpIMul, uint_, {load_index(group_), compute(OpLoad, uint_, {word_at(number(0))})});
        const Id first =
            compute(OpIMul, uint_, {compute(OpIAdd, uint_, {group_start, place}), number(outputs_.words + 1)});
        const auto store = [&](std::uint32_t word, Id value) {
            out_.add(Section::Code, OpStore, {word_at(compute(OpIAdd, uint_, {first, number(1 + word)})), value});
        };
        store(0, number(1));
        for (const pipeline::Varying& varying : outputs_.varyings) {
            const ir::Type type = varying.leaf.type;
            const Id value = load_output(varying);
            for (std::uint32_t i = 0; i < type.width; ++i) {
                const Id part = type.is_scalar()
                                    ? value
                                    : compute(OpCompositeExtract, type_of(ir::numeric(type.scalar)), {value, i});
                store(1 + varying.leaf.first_word + i,
                      type.scalar == ir::Scalar::Uint ? part : compute(OpBitcast, uint_, {part}));
            }
        }
        if (is_geometry_) {
            out_.add(Section::Code, OpStore, {place_.id, compute(OpIAdd, uint_, {place, number(1)})});
        }
        return std::exchange(out_.section(Section::Code), {});
    }

    Disassembly module_;
    spirv::Assembler out_;
    bool is_geometry_;
    const pipeline::Interface& outputs_;
    Id entry_ = 0;
    std::map<Id, Words> marks_; ///< The location or built-in of each variable.
    std::map<Id, std::uint32_t> position_members_;
    std::map<Id, Id> pointees_;
    std::vector<Variable> variables_;
    Words new_inputs_;
    Id uint_ = 0;
    Id buffer_ = 0;
    Variable group_{};
    Variable place_{};
};

} // namespace

spirv::Binary capture_outputs(const spirv::Binary& shader, ir::Stage stage, const pipeline::Interface& outputs) {
    return Capture(shader, stage, outputs).run();
}

} // namespace vfxgen::readers
