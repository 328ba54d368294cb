// A call as two flat lists of scalars, which is how every target is fed and read.
#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::ir {

/// A named value within a list of scalars.
struct Slot {
    Entity entity;
    Type type;
    std::uint32_t first = 0;
};

/// Values laid end to end.
struct Record {
    std::vector<Slot> slots{};
    std::vector<Scalar> scalars{};

    void add(const Module& module, const Entity& entity, Type type);
    std::size_t size() const { return scalars.size(); }
};

/// The parameters, without textures and buffers.
Record inputs_of(const Module& module, const Function& function);
/// The result, then each parameter that the caller passes by non-const reference.
Record outputs_of(const Module& module, const Function& function);

bool is_output(const Variable& parameter);
std::vector<std::uint32_t> exported_functions(const Module& module);

/// The name that the user wrote.
inline const std::string& written_name(const Entity& entity) {
    return entity.source_name.empty() ? entity.name : entity.source_name;
}

/// The functions that `roots` call, directly or not, and the roots themselves, by index.
std::vector<bool> reachable_from(const Module& module, const std::vector<std::uint32_t>& roots);

/// Drops the functions that no export or stage calls.
void drop_uncalled(Module& module);
/// Puts a function before all others, so that any may call it as function 0.
void prepend_function(Module& module, Function function);

/// Calls `visit` with `type` and every type inside it, innermost first.
template <class Visit> void walk_type(const Module& module, Type type, const Visit& visit) {
    if (type.is_struct()) {
        for (const Field& field : module.struct_of(type).fields) {
            walk_type(module, field.type, visit);
        }
    } else if (type.is_array() || type.kind == TypeKind::Buffer) {
        walk_type(module, module.array(type).element, visit);
    }
    visit(type);
}

} // namespace vfxgen::ir
