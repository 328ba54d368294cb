// Prints a function that has barriers so that one call runs a whole group, with no threads or coroutines.
//
// The code between two barriers becomes a loop over the lanes, and what lives across a barrier an array. All lanes
// take the same way to a barrier, as the pipeline has checked, so lane 0 steers the branches and loops around one.
#pragma once

#include "vfxgen/ir/teamwork.hpp"
#include "vfxgen/targets/cpp/cpp_code.hpp"

#include <map>

namespace vfxgen::cpp {

/// `group.each([&](int lane) { body })`, with the body on lines of its own.
std::string each_lane(const std::string& group, const std::string& lane, const std::string& body,
                      const std::string& indent);

class GroupCode {
public:
    GroupCode(const targets::Unit& unit, CppCode& code);

    /// One template for each function with barriers. It takes a vfx::host::Group, and then the function's parameters.
    std::vector<std::string> print();
    const std::string& name_of(std::uint32_t function) const { return names_.at(function); }
    /// Whether the parameter is an array of values. Resources, and a stage's blocks that it does not change, are not.
    bool is_for_each_lane(std::uint32_t function, std::uint32_t parameter) const;

private:
    std::string function(std::uint32_t index);
    std::string block(const ir::Block& statements, const std::string& indent);
    /// A statement that the group takes as one.
    std::string joint_statement(const ir::Stmt& stmt, const std::string& indent);
    std::string joint_call(const ir::Stmt& stmt, const std::string& indent);
    /// Statements that each lane runs by itself.
    std::string region(ir::Block statements, const std::string& indent);
    std::string for_each_lane(ir::Block statements, const std::string& indent);
    /// Makes the local an array, and returns its declaration.
    std::string spread(std::uint32_t local, const std::string& indent);
    std::string array_of(const ir::Entity& entity, ir::Type type);
    ir::Function with_lane(const std::string& lane) const;
    std::string leave(const std::string& indent) const;

    const ir::Module& module_;
    CppCode& code_;
    std::vector<ir::Teamwork> teamwork_;
    std::set<std::string> taken_;
    std::string group_;
    std::string lane_;
    std::string size_;
    std::map<std::uint32_t, std::string> names_;

    ir::Function function_;
    std::set<std::uint32_t> arrays_; ///< Of its locals.
    std::optional<ir::Expr> result_;
};

} // namespace vfxgen::cpp
