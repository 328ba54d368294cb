// The types, constants and globals of a module, each declared when it is first used.
#pragma once

#include "vfxgen/targets/spirv/assembler.hpp"
#include "vfxgen/targets/spirv/writer.hpp"

#include <set>

namespace vfxgen::spirv {

class Declarations {
public:
    Declarations(const ir::Shader& shader, const WriterOptions& options, Assembler& out)
        : module_(shader.module), options_(options), out_(out) {}

    Id type(ir::Type type);
    Id constant(const ir::Expr& value, const std::string& name = "");
    /// A scalar constant that prints as the text.
    Id spelled_constant(const ir::Expr& value, const std::string& spelling);
    Id integer(std::uint32_t value) { return out_.unique(spv::OpConstant, type(ir::int_type), {value}); }
    Id global(std::uint32_t index);
    Id keyword(std::uint32_t index);
    /// A texture without its sampler.
    Id image_type(ir::Type texture);
    void note_image_query() { queries_images_ = true; }
    static spv::StorageClass storage_of(const ir::Global& global);

    /// Marks a value, variable or function as one in half, if its type cannot say so.
    void relax(Id id, ir::Type type);

    /// The globals that the entry point must list.
    const Words& interface() const { return interface_; }
    bool writes_depth() const { return writes_depth_; }
    bool queries_images() const { return queries_images_; }
    bool has_half_type() const { return has_half_type_; }

private:
    Id declare_type(ir::Type type);
    Id half_constant(const ir::Expr& value);
    void lay_out(ir::Type type);
    void lay_out_member(Id owner, std::uint32_t member, const ir::Field& field);
    Id block_type(const ir::Global& global);
    void decorate_varying(Id id, const ir::Global& global);

    const ir::Module& module_;
    const WriterOptions& options_;
    Assembler& out_;
    std::map<ir::Type, Id> types_;
    std::set<ir::Type> laid_out_;
    std::set<Id> blocks_;
    std::set<Id> named_constants_;
    std::map<std::string, Id> spelled_constants_;
    std::map<ir::Word, Id> half_scalars_;
    std::map<std::uint32_t, Id> globals_;
    Words interface_;
    bool writes_depth_ = false;
    bool queries_images_ = false;
    bool has_half_type_ = false;
};

} // namespace vfxgen::spirv
