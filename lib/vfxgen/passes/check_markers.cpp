#include "vfxgen/passes/check_markers.hpp"

#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

#include <cmath>

namespace vfxgen::passes {
namespace {

using namespace ir;

void check_texture_markers(const Entity& entity, Type type, Diagnostics& diagnostics) {
    for (const Mark mark : {Mark::SceneColor, Mark::Mirror, Mark::Srgb}) {
        if (entity.has(mark) && type.kind != TypeKind::Texture) {
            diagnostics.error(entity.at, fmt::format("{} belongs on a texture; remove it", macro_name(mark)));
        }
    }
}

void refuse_keyword(const Entity& entity, Diagnostics& diagnostics) {
    if (entity.has(Mark::Keyword)) {
        diagnostics.error(entity.at, "VFX_KEYWORD belongs on a bool or enum field of a uniform block; move it there");
    }
}

void check_value(const Module& module, const Entity& entity, Type type, Diagnostics& diagnostics) {
    check_texture_markers(entity, type, diagnostics);
    while (type.is_array() || type.kind == TypeKind::Buffer) {
        type = module.array(type).element;
    }
    if (entity.has(Mark::Accept)) {
        diagnostics.error(entity.at, "VFX_ACCEPT belongs on a function or stage; move it there");
    }
    const Range* range = entity.range();
    if (entity.has(ir::Mark::Unit) && (range != nullptr || !type.is_vector() || type.scalar != Scalar::Float)) {
        diagnostics.error(entity.at, "VFX_UNIT needs a float vector without a range; remove a marker");
    }
    if (range == nullptr) {
        return;
    }
    const double lo = type.holds(Scalar::Uint) ? std::max(range->lo, 0.0) : range->lo;
    const double hi = range->hi;
    const bool is_whole = type.is_numeric() && type.scalar != Scalar::Float;
    if (is_whole ? std::ceil(lo) > std::floor(hi) : lo > hi) {
        diagnostics.error(
            entity.at,
            fmt::format("no {} lies in the range [{:g}, {:g}]; give the lower end first, and room for a value",
                        module.type_name(type), range->lo, hi));
    }
}

} // namespace

void check_markers(const Module& module) {
    Diagnostics diagnostics(module);
    for (const Struct& record : module.structs) {
        for (const Field& field : record.fields) {
            check_value(module, field, field.type, diagnostics);
            if (field.type != bool_type && !(field.type.is_scalar() && field.has(Mark::Enum))) {
                refuse_keyword(field, diagnostics);
            }
        }
        refuse_keyword(record, diagnostics);
    }
    for (const Function& function : module.functions) {
        refuse_keyword(function, diagnostics);
        for (const Variable& local : function.locals) {
            refuse_keyword(local, diagnostics);
        }
        for (const Variable& parameter : function.parameters()) {
            check_value(module, parameter, parameter.type, diagnostics);
            if (function.has(ir::Mark::Export) && parameter.type.is_resource()) {
                diagnostics.error(parameter.at,
                                  "an exported function cannot take a texture or buffer; pass the value read from it");
            }
        }
        if (const auto* accuracy = function.value_of<double>(Mark::Accuracy); accuracy != nullptr && *accuracy < 0) {
            diagnostics.error(function.at, "VFX_ACCURACY is the error that you accept, so it cannot be negative");
        }
        if (const std::string* reason = function.name_in(Mark::Accept); reason != nullptr && trim(*reason).empty()) {
            diagnostics.error(function.at, "VFX_ACCEPT needs a reason, which the reports quote; say why");
        }
    }
    diagnostics.throw_if_errors();
}

} // namespace vfxgen::passes
