#include "vfxgen/run/readers/atomic_log.hpp"

#include "vfxgen/run/readers/binary.hpp"
#include "vfxgen/run/readers/capture.hpp"
#include "vfxgen/targets/spirv/assembler.hpp"

#include <spirv/unified1/spirv.hpp>

#include <algorithm>
#include <map>
#include <utility>

namespace vfxgen::readers {
namespace {

class AtomicLogger {
public:
    using Id = spirv::Id;

    explicit AtomicLogger(const spirv::Binary& shader) : module_(shader), out_(module_.header[3]) {
        for (const auto& [op, words] : module_.instructions) {
            if (op == spv::OpTypeInt || op == spv::OpTypeBool || op == spv::OpTypeVector || op == spv::OpTypePointer) {
                out_.adopt(words[0], op, 0, {words.begin() + 1, words.end()});
                inner_types_[words[0]] = op == spv::OpTypeVector ? words[1] : words.back();
            } else if (op == spv::OpDecorate && words[1] == spv::DecorationBuiltIn &&
                       words[2] == spv::BuiltInGlobalInvocationId) {
                thread_ = words[0];
            } else if (op == spv::OpVariable && words[1] == thread_) {
                thread_scalar_ = inner_types_.at(inner_types_.at(words[0]));
            }
        }
        declare();
    }

    spirv::Binary run() {
        std::vector<spirv::Words> notes;
        for (const auto& [op, operands] : module_.instructions) {
            notes.push_back(changes_atomically(op) ? note(operands[0], operands[1]) : spirv::Words{});
        }
        spirv::Binary binary = module_.header;
        const auto flush = [&](spirv::Words& words) {
            std::ranges::copy(std::exchange(words, {}), std::back_inserter(binary));
        };
        for (std::size_t i = 0; i < notes.size(); ++i) {
            const auto& [op, operands] = module_.instructions[i];
            if (op >= spv::OpTypeVoid && op <= spv::OpTypeFunction) {
                flush(out_.section(spirv::Section::Decorations));
            } else if (op == spv::OpFunction) {
                flush(out_.section(spirv::Section::Declarations));
            }
            const bool lacks_thread = op == spv::OpEntryPoint && is_thread_new_;
            spirv::encode(binary, op, lacks_thread ? spirv::joined(operands, {thread_}) : operands);
            flush(notes[i]);
        }
        // The buffer's storage class came with SPIR-V 1.3.
        binary[1] = std::max(binary[1], 0x10300U);
        binary[3] = out_.new_id();
        return binary;
    }

private:
    Id add_variable(Id type, spv::StorageClass storage) {
        const Id pointer = out_.pointer(storage, type);
        const Id id = out_.new_id();
        out_.add(spirv::Section::Declarations, spv::OpVariable, {pointer, id, storage});
        return id;
    }

    void declare() {
        uint_ = out_.unique(spv::OpTypeInt, 0, {32, 0});
        const Id words = out_.new_id();
        const Id block = out_.new_id();
        out_.add(spirv::Section::Declarations, spv::OpTypeRuntimeArray, {words, uint_});
        out_.add(spirv::Section::Declarations, spv::OpTypeStruct, {block, words});
        out_.decorate(words, {spv::DecorationArrayStride, 4});
        out_.decorate(block, {spv::DecorationBlock});
        out_.add(spirv::Section::Decorations, spv::OpMemberDecorate, {block, 0, spv::DecorationOffset, 0});
        buffer_ = add_variable(block, spv::StorageClassStorageBuffer);
        out_.decorate(buffer_, {spv::DecorationDescriptorSet, 0});
        out_.decorate(buffer_, {spv::DecorationBinding, capture_slot});
        is_thread_new_ = thread_ == 0;
        if (is_thread_new_) {
            thread_scalar_ = uint_;
            thread_ = add_variable(out_.unique(spv::OpTypeVector, 0, {uint_, 3}), spv::StorageClassInput);
            out_.decorate(thread_, {spv::DecorationBuiltIn, spv::BuiltInGlobalInvocationId});
        }
    }

    Id number(std::uint32_t value) { return out_.unique(spv::OpConstant, uint_, {value}); }

    Id compute(spv::Op op, Id type, const spirv::Words& operands) {
        const Id id = out_.new_id();
        out_.add(spirv::Section::Code, op, spirv::joined({type, id}, operands));
        return id;
    }

    Id as_uint(Id type, Id value) { return type == uint_ ? value : compute(spv::OpBitcast, uint_, {value}); }
    Id sum(Id a, Id b) { return compute(spv::OpIAdd, uint_, {a, b}); }
    Id word_at(Id index) {
        return compute(spv::OpAccessChain, out_.pointer(spv::StorageClassStorageBuffer, uint_),
                       {buffer_, number(0), index});
    }
    Id load(Id index) { return compute(spv::OpLoad, uint_, {word_at(index)}); }

    /// A thread that runs out of room keeps counting, and overwrites its last value.
    spirv::Words note(Id type, Id old) {
        const Id x =
            compute(spv::OpAccessChain, out_.pointer(spv::StorageClassInput, thread_scalar_), {thread_, number(0)});
        const Id thread = compute(
            spv::OpISub, uint_, {as_uint(thread_scalar_, compute(spv::OpLoad, thread_scalar_, {x})), load(number(0))});
        const Id room = load(number(1));
        const Id own = sum(number(atomic_log_header), compute(spv::OpIMul, uint_, {thread, sum(room, number(1))}));
        const Id count = sum(load(own), number(1));
        const Id fits = compute(spv::OpULessThan, out_.unique(spv::OpTypeBool, 0, {}), {count, room});
        const Id place = sum(own, compute(spv::OpSelect, uint_, {fits, count, room}));
        out_.add(spirv::Section::Code, spv::OpStore, {word_at(place), as_uint(type, old)});
        out_.add(spirv::Section::Code, spv::OpStore, {word_at(own), count});
        return std::exchange(out_.section(spirv::Section::Code), {});
    }

    Disassembly module_;
    spirv::Assembler out_;
    std::map<Id, Id> inner_types_; ///< Of pointers and vectors.
    Id thread_ = 0;
    Id thread_scalar_ = 0;
    bool is_thread_new_ = false;
    Id uint_ = 0;
    Id buffer_ = 0;
};

} // namespace

spirv::Binary log_atomics(const spirv::Binary& shader) { return AtomicLogger(shader).run(); }

} // namespace vfxgen::readers
