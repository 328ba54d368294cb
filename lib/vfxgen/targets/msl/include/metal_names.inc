// The names that <metal_stdlib> declares and vfxgen has no use for, by the headers of Metal 3.1 and with a few that came
// later. The pass that renames and our own <metal_stdlib> both read this list, each with its own macros. Names that
// start with an underscore, and those of vectors and matrices, are not here.
// clang-format off

// Those that "metal_types" defines, and that no other target reserves.
VFX_MODELLED_NAMES(gradient2d, gradient3d, gradientcube)
VFX_MODELLED_NAMES(atomic_compare_exchange_weak_explicit, atomic_exchange_explicit, atomic_fetch_add_explicit,
    atomic_fetch_and_explicit, atomic_fetch_max_explicit, atomic_fetch_min_explicit, atomic_fetch_or_explicit,
    atomic_fetch_xor_explicit, mem_flags, memory_order, memory_order_relaxed, threadgroup_barrier)

// Types outside any namespace.
VFX_GLOBAL_TYPES(bfloat, complex, imaginary, int16_t, int64_t, int8_t, intptr_t, llong, nullptr_t, ptrdiff_t, quad,
    uchar, uint16_t, uint64_t, uint8_t, uintptr_t, ullong, ulong, ushort)

// In `namespace metal`: types, enumerators, constants and namespaces.
VFX_LIBRARY_NAMES(access, address, array_ref, atomic, atomic_bool, atomic_float, atomic_int, atomic_uint, atomic_ulong,
    bool_constant, border_color, command_buffer, compare_func, component, compute_command, compute_pipeline_state,
    conditional, conditional_t, coord, decay, decay_t, denorm_absent, denorm_indeterminate, denorm_present, depth2d,
    depth2d_array, depth2d_ms, depth2d_ms_array, depthcube, depthcube_array, divides, enable_if, enable_if_t,
    false_type, filter, float_denorm_style, float_round_style, imageblock,
    imageblock_data_rate, imageblock_layout, imageblock_layout_explicit, imageblock_layout_implicit,
    imageblock_layout_t, imageblock_slice, initializer_list, integral_constant, interpolant, interpolation,
    is_arithmetic, is_class, is_color_texture_atomic_channel, is_color_texture_channel,
    is_color_texture_imageblock_slice_storage_valid, is_const, is_convertible, is_depth_texture_channel, is_enum,
    is_explicit_layout_imageblock_slice_storage, is_explicit_layout_imageblock_slice_storage_v,
    is_explicit_layout_imageblock_struct, is_explicit_layout_imageblock_struct_v, is_floating_point, is_function,
    is_implicit_layout_imageblock_slice_storage, is_implicit_layout_imageblock_slice_storage_v,
    is_implicit_layout_imageblock_struct, is_implicit_layout_imageblock_struct_v, is_integral, is_lvalue_reference,
    is_metal_buffer, is_metal_buffer_pointee, is_pixel_data, is_pixel_data_v, is_pointer, is_same, is_scalar, is_signed,
    is_simdgroup_matrix_element, is_uniform, is_uniform_v, is_unsigned, is_vector, lod_clamp, mag_filter, make_scalar,
    make_scalar_t, make_signed, make_signed_t, make_unsigned, make_unsigned_t, max_anisotropy,
    memory_coherence, memory_coherence_device, memory_coherence_threadgroup, mesh,
    mesh_grid_properties, min_filter, min_lod_clamp, minus, mip_filter, MTLAccelerationStructureInstanceDescriptor,
    MTLAccelerationStructureInstanceDescriptorType, MTLAccelerationStructureInstanceDescriptorTypeIndirect,
    MTLAccelerationStructureInstanceDescriptorTypeIndirectMotion,
    MTLAccelerationStructureInstanceOptionDisableTriangleCulling, MTLAccelerationStructureInstanceOptionNone,
    MTLAccelerationStructureInstanceOptionNonOpaque, MTLAccelerationStructureInstanceOptionOpaque,
    MTLAccelerationStructureInstanceOptions,
    MTLAccelerationStructureInstanceOptionTriangleFrontFacingWindingCounterClockwise,
    MTLAccelerationStructureMotionInstanceDescriptor, MTLAccelerationStructureUserIDInstanceDescriptor,
    MTLDispatchThreadgroupsIndirectArguments, MTLDispatchThreadsIndirectArguments,
    MTLDrawIndexedPrimitivesIndirectArguments, MTLDrawPatchIndirectArguments, MTLDrawPrimitivesIndirectArguments,
    MTLIndirectAccelerationStructureInstanceDescriptor, MTLIndirectAccelerationStructureMotionInstanceDescriptor,
    MTLIndirectCommandBufferExecutionRange, MTLMotionBorderMode, MTLMotionBorderModeClamp, MTLMotionBorderModeVanish,
    MTLPackedFloat3, MTLQuadTessellationFactorsHalf, MTLResourceID, MTLTriangleTessellationFactorsHalf, multiplies,
    numeric_limits, packed_vec, patch_control_point, plus, primitive_type, quad_vote, r16snorm, r16unorm, r8snorm,
    r8unorm, r_address, rasterization_rate_map_data, rasterization_rate_map_decoder, raytracing, reduction,
    remove_const, remove_const_t, remove_cv, remove_cv_t, remove_reference, remove_reference_t, remove_uniform,
    remove_uniform_t, remove_volatile, remove_volatile_t, render_command, render_pipeline_state, rg11b10f, rg16snorm,
    rg16unorm, rg8snorm, rg8unorm, rgb10a2, rgb9e5, rgba16snorm, rgba16unorm, rgba8snorm, rgba8unorm,
    round_indeterminate, round_to_nearest, round_toward_infinity, round_toward_neg_infinity, round_toward_zero,
    s_address, simd_vote, simdgroup_bfloat8x8, simdgroup_float8x8, simdgroup_half8x8, simdgroup_matrix, sparse_color,
    srgba8unorm, t_address, texture1d, texture1d_array, texture2d_ms, texture2d_ms_array,
    texture_buffer, texturecube_array, topology, true_type, underlying_type, underlying_type_t, uniform,
    vec_elements, visible_function_table, winding)

// Function templates, and functions that take one of Metal's own types.
VFX_LIBRARY_TEMPLATES(atomic_fetch_sub_explicit, atomic_load_explicit, atomic_max_explicit,
    atomic_min_explicit, atomic_store_explicit, bezier, bezier_derivative, bezier_second_derivative, bspline,
    bspline_derivative, bspline_second_derivative, catmull_rom, catmull_rom_derivative, catmull_rom_second_derivative,
    declval, frexp, hermite, hermite_derivative, hermite_second_derivative, is_null_texture,
    is_null_visible_function_table, ldexp, make_array_ref, make_filled_matrix, make_filled_simdgroup_matrix,
    make_uniform, modf, move, pack_half_to_snorm2x16, pack_half_to_snorm4x8, pack_half_to_srgb_unorm4x8,
    pack_half_to_unorm10a2, pack_half_to_unorm2x16, pack_half_to_unorm4x8, pack_half_to_unorm565, quad_and,
    quad_broadcast, quad_broadcast_first, quad_max, quad_min, quad_or, quad_prefix_exclusive_product,
    quad_prefix_exclusive_sum, quad_prefix_inclusive_product, quad_prefix_inclusive_sum, quad_product, quad_shuffle,
    quad_shuffle_and_fill_down, quad_shuffle_and_fill_up, quad_shuffle_down, quad_shuffle_rotate_down,
    quad_shuffle_rotate_up, quad_shuffle_up, quad_shuffle_xor, quad_sum, quad_xor, simd_and, simd_broadcast,
    simd_broadcast_first, simd_max, simd_min, simd_or, simd_prefix_exclusive_product, simd_prefix_exclusive_sum,
    simd_prefix_inclusive_product, simd_prefix_inclusive_sum, simd_product, simd_shuffle, simd_shuffle_and_fill_down,
    simd_shuffle_and_fill_up, simd_shuffle_down, simd_shuffle_rotate_down, simd_shuffle_rotate_up, simd_shuffle_up,
    simd_shuffle_xor, simd_sum, simd_xor, simdgroup_barrier, simdgroup_load, simdgroup_multiply,
    simdgroup_multiply_accumulate, simdgroup_store, sincos)

// Functions of scalars and vectors, after their parameters: the kind of scalar, how many have that one type, and how
// many of type uint follow.
VFX_LIBRARY_FUNCTIONS(Bool, 1, 0, quad_all, quad_any, quad_ballot, simd_all, simd_any, simd_ballot)
VFX_LIBRARY_FUNCTIONS(Integer, 1, 0, clz, ctz, get_sample_position, unpack_snorm2x16_to_float, unpack_snorm2x16_to_half,
    unpack_snorm4x8_to_float, unpack_snorm4x8_to_half, unpack_unorm10a2_to_float, unpack_unorm10a2_to_half,
    unpack_unorm2x16_to_float, unpack_unorm2x16_to_half, unpack_unorm4x8_srgb_to_float, unpack_unorm4x8_srgb_to_half,
    unpack_unorm4x8_to_float, unpack_unorm4x8_to_half, unpack_unorm565_to_float, unpack_unorm565_to_half)
VFX_LIBRARY_FUNCTIONS(Integer, 1, 2, extract_bits)
VFX_LIBRARY_FUNCTIONS(Integer, 2, 0, absdiff, addsat, hadd, mul24, mulhi, rhadd, rotate, subsat)
VFX_LIBRARY_FUNCTIONS(Integer, 2, 2, insert_bits)
VFX_LIBRARY_FUNCTIONS(Integer, 3, 0, mad24, madhi, madsat, max3, median3, min3)
VFX_LIBRARY_FUNCTIONS(Real, 0, 0, get_num_samples, quad_active_threads_mask, quad_is_first, quad_is_helper_thread,
    simd_active_threads_mask, simd_is_first, simd_is_helper_thread)
VFX_LIBRARY_FUNCTIONS(Real, 1, 0, acosh, asinh, atanh, cospi, exp10, ilogb, isfinite, isnormal, pack_float_to_snorm2x16,
    pack_float_to_snorm4x8, pack_float_to_srgb_unorm4x8, pack_float_to_unorm10a2, pack_float_to_unorm2x16,
    pack_float_to_unorm4x8, pack_float_to_unorm565, signbit, sinpi, tanpi)
VFX_LIBRARY_FUNCTIONS(Real, 2, 0, copysign, distance_squared, divide, fdim, isordered, isunordered, nextafter)
VFX_LIBRARY_FUNCTIONS(Real, 3, 0, faceforward, fmax3, fmedian3, fmin3, max3, median3, min3)

// Macros, but for those that start with M_ or METAL_.
VFX_MACROS(BFLT_DECIMAL_DIG, BFLT_DIG, BFLT_EPSILON, BFLT_MANT_DIG, BFLT_MAX, BFLT_MAX_10_EXP, BFLT_MAX_EXP, BFLT_MIN,
    BFLT_MIN_10_EXP, BFLT_MIN_EXP, BFLT_RADIX, CHAR_BIT, CHAR_MAX, CHAR_MIN, FLT_DECIMAL_DIG, FLT_DIG, FLT_EPSILON,
    FLT_MANT_DIG, FLT_MAX, FLT_MAX_10_EXP, FLT_MAX_EXP, FLT_MIN, FLT_MIN_10_EXP, FLT_MIN_EXP, FLT_RADIX, FP_ILOGB0,
    FP_ILOGBNAN, HALF_DECIMAL_DIG, HALF_DIG, HALF_EPSILON, HALF_MANT_DIG, HALF_MAX, HALF_MAX_10_EXP, HALF_MAX_EXP,
    HALF_MIN, HALF_MIN_10_EXP, HALF_MIN_EXP, HALF_RADIX, HUGE_VALBF, HUGE_VALF, HUGE_VALH, INFINITY, INT_MAX, INT_MIN,
    LONG_MAX, LONG_MIN, MAXBFLOAT, MAXFLOAT, MAXHALF, NAN, SCHAR_MAX, SCHAR_MIN, SHRT_MAX, SHRT_MIN, UCHAR_MAX,
    UINT_MAX, ULONG_MAX, USHRT_MAX, assert, is_function_constant_defined)
