// Writes one function in the shapes that SPIRV-Cross turns back into plain ifs and for loops.
#pragma once

#include "vfxgen/targets/spirv/declarations.hpp"
#include <set>

namespace vfxgen::spirv {

struct ModuleContext {
    const ir::Module& module;
    const WriterOptions& options;
    Assembler& out;
    Declarations& declarations;
    Id std450;
    Words function_ids;
};

class FunctionWriter {
public:
    FunctionWriter(ModuleContext& context, std::uint32_t index);
    void write();

private:
    struct Pointer {
        Id base = 0;
        spv::StorageClass storage = spv::StorageClassFunction;
        Words indices{};
    };

    // statements.cpp
    void find_parameters_in_memory();
    bool may_print_as_parameter(std::uint32_t parameter) const;
    void bind_parameters();
    void block(const ir::Block& statements, Id next);
    void statement(const ir::Stmt& stmt);
    void store(const ir::Expr& place, const ir::Expr& source);
    void store_swizzle(const ir::Expr& place, const ir::Expr& source);
    void store_components(const ir::Expr& place, const ir::Expr& source);
    void branch(const ir::Stmt& stmt);
    void loop(const ir::Stmt& stmt);
    void choice(const ir::Stmt& stmt);
    void begin(Id label);
    void end(spv::Op op, const Words& operands);

    // expressions.cpp
    Id value(const ir::Expr& expr);
    Words values(const std::vector<ir::Expr>& exprs);
    bool in_memory(const ir::Expr& expr) const;
    Pointer locate(const ir::Expr& place);
    Id address(const Pointer& pointer, ir::Type pointee);
    std::optional<Id> spelled_value(const ir::Expr& expr);
    std::optional<Id> vector_times_scalar(const ir::Expr& expr);
    Id part(const ir::Expr& expr);
    Id construct(const ir::Expr& expr);
    Id select(const ir::Expr& expr);
    Id convert(const ir::Expr& expr);
    Id operation(const ir::Expr& expr);
    Id read_texture(const ir::Expr& expr);
    Id atomic(const ir::Expr& expr);
    Id number(std::uint32_t value);

    Id variable(ir::Type type, const std::string& name, Id initialiser = 0);
    Id local(std::uint32_t index);
    Id compute(spv::Op op, ir::Type type, const Words& operands);

    ModuleContext& context_;
    const ir::Module& module_;
    Assembler& out_;
    Declarations& declarations_;
    std::uint32_t index_;
    const ir::Function& function_;
    Words locals_;
    std::vector<bool> is_value_; ///< Parameters that are used as they came, without a variable.
    std::map<std::uint32_t, Id> tables_;
    std::set<std::string> taken_names_;
    Words variables_;
    Words code_;
    bool is_open_ = true; ///< Whether the current block still lacks its terminator.
    Id break_label_ = 0;
    Id continue_label_ = 0;
};

} // namespace vfxgen::spirv
