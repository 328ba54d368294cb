// A host program that uses the library's names and the generated ones.
#include <embers.embed.hpp>
#include <embers.gen.hpp>
#include <vfx/kernels.hpp>

#include <cstdio>
#include <iterator>

namespace library {
using vfx::Alignment, vfx::Basis, vfx::Billboard, vfx::BoxPoint, vfx::Camera, vfx::D3DCOLORtoUBYTE4, vfx::Finish,
    vfx::Flipbook, vfx::FlipbookFrames, vfx::Fog, vfx::FogMode, vfx::Hit, vfx::Light, vfx::Object, vfx::Ray,
    vfx::Sprite, vfx::Stretch, vfx::Surface, vfx::Tiling, vfx::View, vfx::abs, vfx::acos, vfx::alignment_basis,
    vfx::all, vfx::any, vfx::apply_fog, vfx::asfloat, vfx::asin, vfx::asint, vfx::asuint, vfx::atan, vfx::atan2,
    vfx::billboard_basis, vfx::billboard_corner, vfx::bob_translate, vfx::box_distance, vfx::box_point,
    vfx::capsule_distance, vfx::ceil, vfx::clamp, vfx::classic_offset, vfx::clip_to_box, vfx::cos, vfx::cosh,
    vfx::countbits, vfx::cross, vfx::cylinder_distance, vfx::decode_origin, vfx::degrees, vfx::determinant,
    vfx::dissolve_curl, vfx::dissolve_direction, vfx::dissolve_fade, vfx::dissolve_life, vfx::distance, vfx::dot,
    vfx::dst, vfx::exp, vfx::exp2, vfx::eye_depth, vfx::f16tof32, vfx::f32tof16, vfx::faceforward, vfx::field_normal,
    vfx::firstbithigh, vfx::firstbitlow, vfx::flipbook_blend, vfx::flipbook_frames, vfx::flipbook_uv, vfx::floor,
    vfx::fma, vfx::fmod, vfx::fog_visibility, vfx::frac, vfx::freeform_frame, vfx::freeform_offset,
    vfx::freeform_stretch, vfx::frexp, vfx::from_basis, vfx::gradient_noise, vfx::hash_float, vfx::hash_float2,
    vfx::hash_float3, vfx::hash_uint, vfx::hash_uint2, vfx::hash_uint3, vfx::isfinite, vfx::isinf, vfx::isnan,
    vfx::ldexp, vfx::length, vfx::lerp, vfx::level_side, vfx::link_distance, vfx::lit, vfx::log, vfx::log10, vfx::log2,
    vfx::look_basis, vfx::mad, vfx::mapped_normal, vfx::march, vfx::march_box, vfx::max, vfx::min, vfx::modf,
    vfx::msad4, vfx::mul, vfx::normalize, vfx::normalize_or, vfx::pow, vfx::pulse_scale, vfx::quat_conjugate,
    vfx::quat_from_axis_angle, vfx::quat_from_basis, vfx::quat_multiply, vfx::quat_rotate, vfx::quat_to_basis,
    vfx::radians, vfx::rcp, vfx::reflect, vfx::refract, vfx::reversebits, vfx::roll_clockwise, vfx::round, vfx::rsqrt,
    vfx::saturate, vfx::scene_eye_depth, vfx::select, vfx::shade, vfx::sign, vfx::sin, vfx::sincos, vfx::sine_wave,
    vfx::sinh, vfx::skinned_axes, vfx::smooth_intersection, vfx::smooth_subtraction, vfx::smooth_union, vfx::smoothstep,
    vfx::soft_fade, vfx::sphere_distance, vfx::sqrt, vfx::step, vfx::stored_depth, vfx::stretched_corner, vfx::swing_y,
    vfx::tan, vfx::tanh, vfx::tile_uv, vfx::to_clip, vfx::torus_distance, vfx::trace_box, vfx::transform_direction,
    vfx::transform_normal, vfx::transform_point, vfx::transpose, vfx::trunc, vfx::unit_float, vfx::value_noise,
    vfx::view_depth, vfx::view_ray, vfx::world_normal;
} // namespace library

int main() {
    namespace host = embers::host;
    const embers::Look look{.shape = embers::Shape_Round};
    const host::Look stored = host::pack(look);
    const host::Vertex vertex = host::pack_vertex({.center = {1, 2, 3}, .velocity = {4, 5, 6}});
    std::printf("%g %g %g\n", embers::width(look, 1), stored.tint.y, vertex.texcoord1.x);
    std::printf("%u %u %zu %zu\n", host::Slot::look, host::Slot::streak, sizeof(host::Camera),
                std::size(host::attributes));
    std::printf("%x %.8s\n", vfx::embedded::embers::place_spv[0], vfx::embedded::embers::paint_glsl);
}
