#include "vfxgen/run/readers/signed_atomics.hpp"

#include "vfxgen/run/readers/binary.hpp"

#include <set>
#include <utility>

namespace vfxgen::readers {
namespace {

class SignedAtomicMender {
public:
    explicit SignedAtomicMender(const spirv::Binary& shader) : module_(shader) {}

    spirv::Binary run() {
        for (Instruction each : std::exchange(module_.instructions, {})) {
            note(each);
            if (changes_atomically(each.op) && !int_pointers_.contains(each.operands[2])) {
                add_unsigned(std::move(each));
            } else {
                module_.instructions.push_back(std::move(each));
            }
        }
        return module_.assemble();
    }

private:
    void note(const Instruction& each) {
        const spirv::Words& operands = each.operands;
        if (each.op == spv::OpTypeInt) {
            (operands[2] == 1 ? int_type_ : uint_type_) = operands[0];
        } else if (each.op == spv::OpTypePointer && operands[2] == int_type_) {
            int_pointer_types_.insert(operands[0]);
        } else if (operands.size() >= 2 && operands[0] == int_type_) {
            ints_.insert(operands[1]);
        } else if (operands.size() >= 2 && int_pointer_types_.contains(operands[0])) {
            int_pointers_.insert(operands[1]);
        }
    }

    void add_unsigned(Instruction atomic) {
        spirv::Words& operands = atomic.operands;
        // The values come last: two of them for a compare and exchange.
        for (spirv::Id& value : std::span(operands).last(atomic.op == spv::OpAtomicCompareExchange ? 2 : 1)) {
            if (ints_.contains(value)) {
                const spirv::Id bits = module_.header[3]++;
                module_.instructions.push_back({spv::OpBitcast, {uint_type_, bits, std::exchange(value, bits)}});
                atomic.op = atomic.op == spv::OpAtomicUMin   ? spv::OpAtomicSMin
                            : atomic.op == spv::OpAtomicUMax ? spv::OpAtomicSMax
                                                             : atomic.op;
            }
        }
        const spirv::Id old = operands[1];
        const bool gives_int = std::exchange(operands[0], uint_type_) == int_type_;
        const spirv::Id bits = operands[1] = gives_int ? module_.header[3]++ : old;
        module_.instructions.push_back(std::move(atomic));
        if (gives_int) {
            module_.instructions.push_back({spv::OpBitcast, {int_type_, old, bits}});
        }
    }

    Disassembly module_;
    spirv::Id int_type_ = 0;
    spirv::Id uint_type_ = 0;
    std::set<spirv::Id> ints_;
    std::set<spirv::Id> int_pointer_types_;
    std::set<spirv::Id> int_pointers_;
};

} // namespace

spirv::Binary mend_signed_atomics(const spirv::Binary& shader) { return SignedAtomicMender(shader).run(); }

} // namespace vfxgen::readers
