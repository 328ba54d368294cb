#pragma once

#include "vfxgen/frontend/context.hpp"

namespace vfxgen::frontend {

/// Maps C++ types and constant values to the IR's.
class Types {
public:
    explicit Types(Context& context) : context_(context) {}

    /// Ignores references and qualifiers. Refuses, at `at`, a type that shaders lack.
    ir::Type lower(clang::QualType type, clang::SourceLocation at);

    /// The position of a field in the IR's struct, where base classes come first.
    std::uint32_t field_index(const clang::FieldDecl& field) const { return field_indices_.at(&field); }

    /// The constant that `value` stands for, if it is fully known.
    std::optional<ir::Expr> constant(const clang::APValue& value, ir::Type type, clang::SourceLocation at);

    /// Adds the marker that tells inputs of an enum type to stay among its enumerators.
    void mark_enumeration(ir::Entity& entity, clang::QualType type);

    /// The position in the module of the enum that `type` is, if it is one with constants.
    std::optional<std::uint32_t> enumeration(clang::QualType type);

private:
    ir::Type lower_native(const clang::CXXRecordDecl& record, llvm::StringRef kind, clang::SourceLocation at);
    ir::Type lower_record(const clang::CXXRecordDecl& record, clang::SourceLocation at);
    ir::Type lower_closure(const clang::CXXRecordDecl& closure, clang::SourceLocation at);
    ir::Type add_struct(ir::Struct definition);
    ir::Type lower_array(clang::QualType element, std::uint64_t count, clang::SourceLocation at);
    ir::Type lower_buffer(clang::QualType element, bool writable, clang::SourceLocation at);
    ir::Type lower_stored(clang::QualType type, clang::SourceLocation at);
    ir::Field lower_field(const clang::FieldDecl& field);
    void check_record(const clang::CXXRecordDecl& record, clang::SourceLocation at);
    std::uint32_t size_of(clang::QualType type) const;

    Context& context_;
    std::map<const clang::CXXRecordDecl*, std::optional<ir::Type>> records_;
    std::map<const clang::FieldDecl*, std::uint32_t> field_indices_;
    std::map<const clang::EnumDecl*, std::size_t> enumerations_;
};

/// The scalar for a 32-bit arithmetic type, a bool or an enum.
std::optional<ir::Scalar> scalar_of(clang::QualType type);

/// Whether the type is one that shaders have natively, such as a vector.
bool is_native(clang::QualType type);

/// Whether a const object of this type can still change.
bool has_mutable_field(clang::QualType type);

/// The lambda's class, if `type` is one or refers to one.
const clang::CXXRecordDecl* closure_of(clang::QualType type);

std::string name_of(const clang::LambdaCapture& capture);

} // namespace vfxgen::frontend
