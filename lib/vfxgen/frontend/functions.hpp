#pragma once

#include "vfxgen/frontend/overlaps.hpp"
#include "vfxgen/frontend/types.hpp"

namespace vfxgen::frontend {

/// What a call needs to know about a lowered function.
struct Callee {
    std::uint32_t index = 0;
    std::vector<bool> shares_argument{}; ///< Per IR parameter: whether C++ passes it by reference.
    std::size_t inlined_size = 0;
    bool speculatable = false; ///< Cheap and harmless to evaluate when its result is not wanted.
    bool has_barriers = false;
};

/// The named function that each of some parameters stands for, as in `march(sphere)`.
using PassedFunctions = std::map<const clang::ParmVarDecl*, const clang::FunctionDecl*>;

/// What selects one of the copies of a function.
struct Variant {
    PassedFunctions passed{};
    Overlaps overlaps{};

    auto operator<=>(const Variant&) const = default;
};

/// Lowers each variant of a function once, when it is first needed.
class Functions {
public:
    explicit Functions(Context& context) : context_(context), types_(context) {}

    /// `called_at` is invalid for a function that nothing calls.
    const Callee& lower(const clang::FunctionDecl& function, clang::SourceLocation called_at,
                        const Variant& variant = {});
    const Callee& callee(std::uint32_t index) const { return *by_index_[index]; }

    Context& context() { return context_; }
    Types& types() { return types_; }

    /// Names a constant table once for the whole module. Other constants come back as they are.
    ir::Expr share_constant(const clang::VarDecl& variable, ir::Expr value);
    std::optional<ir::Expr> shared_constant(const clang::VarDecl& variable);

    bool is_speculatable(const ir::Expr& expr) const;

private:
    enum class State { Lowering, Done, Refused };
    struct Entry {
        State state = State::Lowering;
        Callee callee;
    };

    void measure(const ir::Function& function, Callee& callee);

    Context& context_;
    Types types_;
    std::map<std::pair<const clang::FunctionDecl*, Variant>, Entry> entries_;
    std::vector<const Callee*> by_index_;
    std::map<const clang::VarDecl*, std::uint32_t> constants_;
};

} // namespace vfxgen::frontend
