// Prints the IR as C++ in the vfx language, so that the output is itself a valid source.
#pragma once

#include "vfxgen/targets/unit.hpp"

#include <set>

namespace vfxgen::cpp {

class CppCode {
public:
    explicit CppCode(const targets::Unit& unit) : unit_(unit), module_(unit.module) {}

    std::string type(ir::Type type, bool is_half = false);
    /// The type of a variable, field or result.
    std::string type(const ir::Entity& entity, ir::Type declared) { return type(declared, entity.has(ir::Mark::Half)); }
    std::string expression(const ir::Expr& expr);
    std::string constant(ir::Type type, const std::vector<ir::Word>& words);
    /// The statements of a function, one level deep unless `indent` says otherwise.
    std::string body(const ir::Function& function, const std::string& indent = "    ");
    std::string expression(const ir::Function& function, const ir::Expr& expr);

    /// Notes that the code uses this name of namespace vfx.
    std::string library(std::string_view name);
    const std::set<std::string>& library_names() const { return library_names_; }

private:
    std::string operand(const ir::Expr& expr, int precedence);
    std::string arguments(const std::vector<ir::Expr>& exprs);
    std::string construct(const ir::Expr& expr);
    bool is_in_half(const ir::Expr& expr) const;
    std::string operation(const ir::Expr& expr);
    std::string infix(const ir::Expr& expr);
    std::string simple_statement(const ir::Stmt& stmt);
    std::string block(const ir::Block& statements, const std::string& indent);
    std::string branch(const ir::Stmt& stmt, const std::string& indent);
    std::string loop(const ir::Stmt& stmt, const std::string& start, const std::string& indent);
    std::string choice(const ir::Stmt& stmt, const std::string& indent);
    bool has_defaults(ir::Type type) const;
    bool counts_for(const ir::Stmt& declaration, const ir::Stmt& next) const;

    const targets::Unit& unit_;
    const ir::Module& module_;
    const ir::Function* function_ = nullptr;
    std::vector<bool> is_changed_;
    std::vector<bool> is_read_;
    std::vector<std::size_t> mentions_;
    std::set<std::string> library_names_;
};

/// `head`, the parts and `tail` on one line, or on as many as they need.
std::string wrapped(const std::string& head, const std::vector<std::string>& parts, const std::string& tail);

/// Which locals the function reads.
std::vector<bool> read_locals(const ir::Function& function);

} // namespace vfxgen::cpp
