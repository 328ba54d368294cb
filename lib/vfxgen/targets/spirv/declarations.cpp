#include "vfxgen/targets/spirv/declarations.hpp"

#include "vfxgen/ir/build.hpp"

#include <fmt/core.h>

#include <bit>

namespace vfxgen::spirv {

using namespace spv;
using ir::Scalar;
using ir::TypeKind;

void Declarations::relax(Id id, ir::Type type) {
    if (type.is_half && !options_.has_half_type) {
        out_.decorate(id, {DecorationRelaxedPrecision});
    }
}

Id Declarations::type(ir::Type type) {
    type.is_half = type.is_half && options_.has_half_type;
    if (const auto known = types_.find(type); known != types_.end()) {
        return known->second;
    }
    return types_[type] = declare_type(type);
}

Id Declarations::image_type(ir::Type texture) {
    const ir::TextureShape shape = ir::shape_of(texture);
    const Dim dimensions = shape == ir::TextureShape::Volume ? Dim3D
                           : shape == ir::TextureShape::Cube ? DimCube
                                                             : Dim2D;
    const std::uint32_t is_arrayed = shape == ir::TextureShape::Array ? 1 : 0;
    return out_.unique(OpTypeImage, 0, {type(ir::float_type), dimensions, 0, is_arrayed, 0, 1, ImageFormatUnknown});
}

Id Declarations::declare_type(ir::Type declared) {
    switch (declared.kind) {
    case TypeKind::Void: return out_.unique(OpTypeVoid, 0, {});
    case TypeKind::Matrix: return out_.unique(OpTypeMatrix, 0, {type(module_.part_type(declared, 0)), declared.rows});
    case TypeKind::Texture: return out_.unique(OpTypeSampledImage, 0, {image_type(declared)});
    case TypeKind::Numeric:
        if (declared.is_vector()) {
            return out_.unique(OpTypeVector, 0, {type(ir::with_width(declared, 1)), declared.width});
        }
        has_half_type_ = has_half_type_ || declared.is_half;
        return declared.scalar == Scalar::Bool ? out_.unique(OpTypeBool, 0, {})
               : declared.scalar == Scalar::Float
                   ? out_.unique(OpTypeFloat, 0, {declared.is_half ? 16U : 32U})
                   : out_.unique(OpTypeInt, 0, {32, declared.scalar == Scalar::Int ? 1U : 0U});
    default: break;
    }
    Words parts;
    const std::uint32_t part_types = declared.is_struct() ? module_.part_count(declared) : 1;
    for (std::uint32_t i = 0; i < part_types; ++i) {
        parts.push_back(type(module_.part_type(declared, i)));
    }
    if (declared.is_array()) {
        parts.push_back(integer(module_.part_count(declared)));
    }
    const Id id = out_.new_id();
    out_.add(Section::Declarations,
             declared.is_struct()  ? OpTypeStruct
             : declared.is_array() ? OpTypeArray
                                   : OpTypeRuntimeArray,
             joined({id}, parts));
    if (declared.is_struct()) {
        const ir::Struct& record = module_.struct_of(declared);
        out_.name(id, record.name);
        for (std::uint32_t i = 0; i < record.fields.size(); ++i) {
            out_.add(Section::Names, OpMemberName, joined({id, i}, string_words(record.fields[i].name)));
            // In a block or buffer this leaves the member its 32 bits.
            if (record.fields[i].has(ir::Mark::Half) && record.fields[i].type.is_numeric() && !options_.has_half_type) {
                out_.add(Section::Decorations, OpMemberDecorate, {id, i, DecorationRelaxedPrecision});
            }
        }
    }
    return id;
}

/// Its digits are in the hints. Its own bits only keep SPIRV-Cross from taking it for 0 or 1, which it would fold.
Id Declarations::half_constant(const ir::Expr& value) {
    constexpr std::uint32_t half_of_two = 0x4000;
    const ir::Type scalar = ir::with_width(value.type, 1);
    const std::vector<ir::Word> words = ir::constant_words(module_, value);
    Words parts;
    std::vector<float> numbers;
    for (const ir::Word bits : words) {
        numbers.push_back(std::bit_cast<float>(bits));
        Id& id = half_scalars_[bits];
        if (id == 0) {
            id = out_.new_id();
            out_.add(Section::Declarations, OpConstant, {type(scalar), id, bits == 0 ? 0 : half_of_two});
            options_.hints->half_constants[id] = {numbers.back()};
        }
        parts.push_back(id);
    }
    const Id id = value.type.is_scalar() ? parts[0] : out_.unique(OpConstantComposite, type(value.type), parts);
    options_.hints->half_constants[id] = std::move(numbers);
    return id;
}

Id Declarations::constant(const ir::Expr& value, const std::string& name) {
    if (value.type.is_half && options_.has_half_type) {
        return half_constant(value);
    }
    const Id result_type = type(value.type);
    if (value.type.is_scalar()) {
        const ir::Word bits = value.kind == ir::ExprKind::Constant ? value.index : 0;
        return value.type.scalar == Scalar::Bool
                   ? out_.unique(bits != 0 ? OpConstantTrue : OpConstantFalse, result_type, {})
                   : out_.unique(OpConstant, result_type, {bits});
    }
    Words parts;
    if (value.type.is_vector()) {
        for (const ir::Word bits : ir::constant_words(module_, value)) {
            parts.push_back(constant(ir::constant_bits(value.type.scalar, bits)));
        }
    }
    for (auto i = static_cast<std::uint32_t>(parts.size()); i < module_.part_count(value.type); ++i) {
        parts.push_back(value.args.empty() ? constant(ir::zero(module_.part_type(value.type, i)))
                                           : constant(value.args[i]));
    }
    const Id id = out_.unique(OpConstantComposite, result_type, parts);
    // HLSL and MSL declare these at file scope, where a numbered name could clash with another file's.
    if ((value.type.is_array() || value.type.is_struct()) && named_constants_.insert(id).second) {
        out_.name(id, name.empty() ? fmt::format("{}constant{}", options_.prefix, named_constants_.size()) : name);
    }
    return id;
}

Id Declarations::spelled_constant(const ir::Expr& value, const std::string& spelling) {
    Id& id = spelled_constants_[spelling];
    if (id == 0) {
        id = out_.new_id();
        out_.add(Section::Declarations, OpConstant, {type(value.type), id, value.index});
        options_.hints->spellings[id] = spelling;
    }
    return id;
}

void Declarations::lay_out(ir::Type stored) {
    if (stored.is_numeric() || stored.is_matrix() || !laid_out_.insert(stored).second) {
        return;
    }
    if (!stored.is_struct()) {
        out_.decorate(type(stored), {DecorationArrayStride, module_.array(stored).stride});
        lay_out(module_.array(stored).element);
        return;
    }
    for (std::uint32_t i = 0; i < module_.part_count(stored); ++i) {
        lay_out_member(type(stored), i, module_.struct_of(stored).fields[i]);
    }
}

void Declarations::lay_out_member(Id owner, std::uint32_t member, const ir::Field& field) {
    out_.add(Section::Decorations, OpMemberDecorate, {owner, member, DecorationOffset, field.offset});
    if (field.matrix_stride != 0) {
        out_.add(Section::Decorations, OpMemberDecorate,
                 {owner, member, options_.rows_in_ir ? DecorationRowMajor : DecorationColMajor});
        out_.add(Section::Decorations, OpMemberDecorate, {owner, member, DecorationMatrixStride, field.matrix_stride});
    }
    lay_out(field.type);
}

Id Declarations::block_type(const ir::Global& global) {
    Id block = type(global.type);
    if (global.type.kind == TypeKind::Buffer) {
        const Id items = std::exchange(block, out_.new_id());
        out_.add(Section::Declarations, OpTypeStruct, {block, items});
        out_.name(block, global.name + "_Buffer");
        out_.add(Section::Names, OpMemberName, joined({block, 0}, string_words("items")));
        lay_out_member(block, 0, {{}, global.type});
        if (!module_.array(global.type).writable) {
            out_.add(Section::Decorations, OpMemberDecorate, {block, 0, DecorationNonWritable});
        }
    } else {
        lay_out(global.type);
    }
    if (blocks_.insert(block).second) {
        out_.decorate(block, {DecorationBlock});
    }
    return block;
}

StorageClass Declarations::storage_of(const ir::Global& global) {
    switch (global.storage) {
    case ir::Storage::Keyword:
    case ir::Storage::Constant: return StorageClassFunction;
    case ir::Storage::Input: return StorageClassInput;
    case ir::Storage::Output: return StorageClassOutput;
    case ir::Storage::Resource: break;
    }
    switch (ir::resource_kind(global.type)) {
    case ir::ResourceKind::Uniform: return StorageClassUniform;
    case ir::ResourceKind::Buffer: return StorageClassStorageBuffer;
    case ir::ResourceKind::Texture: break;
    }
    return StorageClassUniformConstant;
}

void Declarations::decorate_varying(Id id, const ir::Global& global) {
    constexpr std::array builtins{BuiltInMax,           BuiltInPosition,
                                  BuiltInFragCoord,     BuiltInFragDepth,
                                  BuiltInFrontFacing,   BuiltInVertexIndex,
                                  BuiltInInstanceIndex, BuiltInGlobalInvocationId,
                                  BuiltInPrimitiveId,   BuiltInLocalInvocationIndex,
                                  BuiltInWorkgroupId};
    writes_depth_ = writes_depth_ || global.builtin == ir::Builtin::FragDepth;
    if (global.builtin != ir::Builtin::None) {
        out_.decorate(id, {DecorationBuiltIn, builtins[static_cast<std::size_t>(global.builtin)]});
        return;
    }
    out_.decorate(id, {DecorationLocation, global.slot});
    for (const auto& [marker, decoration] : {std::pair(ir::Mark::Flat, DecorationFlat),
                                             {ir::Mark::NoPerspective, DecorationNoPerspective},
                                             {ir::Mark::Centroid, DecorationCentroid}}) {
        if (global.has(marker)) {
            out_.decorate(id, {decoration});
        }
    }
}

Id Declarations::keyword(std::uint32_t index) {
    Id& id = globals_[index];
    if (id == 0) {
        const ir::Global& global = module_.globals[index];
        id = out_.new_id();
        out_.add(Section::Declarations, OpSpecConstant, {type(global.type), id, global.value.index});
        out_.name(id, global.name);
        // With a number, SPIRV-Cross would print macros of its own.
        if (!options_.is_for_printing()) {
            out_.decorate(id, {DecorationSpecId, global.slot});
        }
    }
    return id;
}

Id Declarations::global(std::uint32_t index) {
    if (const auto known = globals_.find(index); known != globals_.end()) {
        return known->second;
    }
    const ir::Global& global = module_.globals[index];
    const bool is_varying = global.storage == ir::Storage::Input || global.storage == ir::Storage::Output;
    const bool is_block = global.storage == ir::Storage::Resource && global.type.kind != TypeKind::Texture;
    const bool is_shared = module_.is_shared(global.type);
    const StorageClass storage = is_shared ? StorageClassWorkgroup : storage_of(global);
    const Id pointee = is_shared  ? type(module_.array(global.type).element)
                       : is_block ? block_type(global)
                                  : type(global.type);
    const Id pointer = out_.pointer(storage, pointee);
    const Id id = out_.new_id();
    out_.add(Section::Declarations, OpVariable, {pointer, id, storage});
    out_.name(id, global.name);
    relax(id, global.type);
    if (is_varying) {
        decorate_varying(id, global);
    } else if (!is_shared) {
        out_.decorate(id, {DecorationDescriptorSet, 0});
        out_.decorate(id, {DecorationBinding, global.slot});
    }
    if (is_varying || options_.is_for_printing()) {
        interface_.push_back(id);
    }
    return globals_[index] = id;
}

} // namespace vfxgen::spirv
