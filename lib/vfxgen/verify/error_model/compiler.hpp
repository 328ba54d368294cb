// Turns the IR into Code. The members are defined in compile_*.cpp.
#pragma once

#include "vfxgen/verify/error_model/code.hpp"

#include <map>
#include <span>

namespace vfxgen::error_model {

/// Where each scalar of a value is.
using Registers = std::vector<Register>;

class Compiler {
public:
    explicit Compiler(const ir::Module& module) : module_(module), frames_(module.functions.size()) {}

    Code compile(std::uint32_t entry);

private:
    struct Frame {
        std::uint32_t start = 0;
        std::vector<Registers> locals;
        Registers result;
    };
    /// Registers, or words of a buffer, moved by an offset that is known at run time.
    struct Place {
        Registers cells;
        Register offset = zero_register;
        std::optional<Register> buffer{};
    };
    /// Jumps that still need their destination.
    using Jumps = std::vector<std::uint32_t>;

    // compile_statements.cpp
    void function(std::uint32_t index);
    void block(const ir::Block& statements);
    void statement(const ir::Stmt& stmt);
    void loop(const ir::Stmt& stmt);
    void choice(const ir::Stmt& stmt);
    void visit(ir::Location at, std::string way, std::uint32_t decision);
    std::uint32_t emit(Instruction instruction);
    std::uint32_t here() const { return static_cast<std::uint32_t>(code_.instructions.size()); }
    void land(const Jumps& jumps);
    void locate(ir::Location at, ir::Op op = ir::Op::Add);
    /// Also says whether the instructions that follow give halves.
    void locate(const ir::Expr& expr);

    // compile_values.cpp
    Registers allocate(std::uint32_t count);
    Registers allocate(ir::Type type) { return allocate(type.is_resource() ? 1 : module_.word_count(type)); }
    Register constant(double number);
    void copy(const Registers& to, const Registers& from);
    Registers duplicate(const Registers& from);
    Registers value(const ir::Expr& expr);
    Registers rounded(const Registers& cells, ir::Type type);
    Place place(const ir::Expr& expr);
    Place element(const ir::Expr& expr);
    Registers load(const Place& source, ir::Type type);
    void store(const Place& target, const Registers& from);
    Registers call(const ir::Expr& expr);
    Registers atomic(const ir::Expr& expr);
    Registers conditional(const ir::Expr& expr);

    // compile_operations.cpp
    Registers operation(const ir::Expr& expr);
    Registers texture_read(const ir::Expr& expr, const std::vector<Registers>& args);
    Registers geometric(const ir::Expr& expr, const std::vector<Registers>& args);
    Registers product(const ir::Expr& expr, const Registers& a, const Registers& b);
    Register real(ir::Op op, Register a, Register b = zero_register, Register c = zero_register);
    Register dot(const Registers& a, const Registers& b);
    Register determinant(const Registers& cells, std::size_t side);
    Registers refract(const Registers& incident, const Registers& normal, Register eta);

    const ir::Module& module_;
    Code code_;
    std::vector<Frame> frames_;
    Frame* frame_ = nullptr;
    const ir::Function* function_ = nullptr;
    const ir::Expr* whole_ = nullptr; ///< The value of the current statement.
    bool is_half_ = false;
    bool is_in_table_ = false; ///< No instruction may compute the value.
    std::map<std::uint64_t, Register> constants_;
    std::map<std::uint32_t, Registers> tables_;
    std::uint32_t site_ = 0;
    Jumps breaks_;
    Jumps continues_;
};

} // namespace vfxgen::error_model
