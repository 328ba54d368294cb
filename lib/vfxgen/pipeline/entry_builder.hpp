// The parts that entry points are made of.
#pragma once

#include "vfxgen/pipeline/entry.hpp"
#include "vfxgen/pipeline/stored_access.hpp"

#include <functional>
#include <map>

namespace vfxgen::pipeline {

/// Builds one function on a copy of a module, and the globals that it needs.
class EntryBuilder {
public:
    EntryBuilder(const ir::Module& module, const Pipeline& pipeline, Api api);

    ir::Module& module() { return module_; }
    ir::Function& function() { return function_; }
    ir::Expr let(const std::string& name, ir::Expr value);

    /// Calls a stage. `given` holds the value for each role but Resource.
    ir::Expr call(const StageFunction& stage, const std::function<ir::Expr(Role)>& given);

    /// The value of a built-in role in the stage that has it. The integers are uints.
    ir::Expr built_in(Role role);
    /// In pixels, from the block that `turns_rows` needs.
    ir::Expr target_height();
    std::vector<ir::Expr> add_attributes(const std::vector<streams::Attribute>& attributes);
    /// The user's struct of streams, from a value for each attribute of the packing.
    ir::Expr unpack_streams(std::span<const ir::Expr> attributes);
    ir::Expr add_raw_buffer(const std::string& name, ir::Type element, std::uint32_t slot);

    /// A global for each varying. A geometry stage has three of each input.
    std::vector<ir::Expr> add_varyings(const Interface& interface, ir::Storage storage, std::uint32_t copies = 1);
    void write_varyings(const Interface& interface, const std::vector<ir::Expr>& outputs, const ir::Expr& vertex,
                        ir::Block& block) const;

    /// Ends the function, and starts another that may call it.
    std::uint32_t end_function(const std::string& name);
    ir::Shader finish(ir::Stage stage, std::uint32_t size);
    /// The same, but each block that is read in place is still a global of the user's type.
    ir::Shader finish_without_layouts(ir::Stage stage, std::uint32_t size);

private:
    ir::Expr resource(std::uint32_t slot, ir::Type parameter_type);
    FixedMembers add_keywords(ir::Module& module, std::uint32_t slot) const;
    ir::Expr add_input(const char* name, ir::Type type, ir::Builtin builtin);
    ir::Expr unpack_field(std::span<const ir::Expr> attributes, std::uint32_t field) const;
    ir::Expr draw_start(std::uint32_t member);
    ir::Expr pass_index();
    ir::Expr add_shared(const ir::Variable& parameter);

    ir::Module module_;
    const Pipeline& pipeline_;
    Api api_;
    ir::Function function_;
    std::map<std::uint32_t, ir::Expr> resources_; ///< By slot.
    std::map<Role, ir::Expr> built_ins_;
};

} // namespace vfxgen::pipeline
