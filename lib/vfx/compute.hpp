// Threads that work together, and the frame that says when each compute stage runs.
#pragma once

#include "vfx.hpp"

// On a parameter of a compute stage.
/// The reference is to memory that the threads of a group share. It starts unset.
#define VFX_SHARED VFX_MARK("shared")
#define VFX_LOCAL_INDEX VFX_MARK("local_index")
#define VFX_GROUP_INDEX VFX_MARK("group_index")
/// Counts the repeats of VFX_REPEAT, from 0.
#define VFX_PASS_INDEX VFX_MARK("pass_index")

// On a compute stage. Stages run in the order of the source.
/// It runs once, before the first step.
#define VFX_START VFX_MARK("start")
/// It runs over at least this many threads, in whole groups.
#define VFX_THREADS(count) VFX_MARK("threads", count)
/// It runs this many times in a row.
#define VFX_REPEAT(count) VFX_MARK("repeat", count)
/// The first element of the buffer with this name gives the count: a DispatchCount, or on a vertex stage a DrawCount.
#define VFX_COUNT_FROM(buffer) VFX_MARK("count_from " #buffer)

// A struct that APIs read for an indirect dispatch or draw.
#define VFX_INDIRECT(kind) VFX_MARK("indirect " #kind)

#ifdef __VFXGEN__
// vfxgen switches between the threads of a group, and can give them the order that a device took.
extern "C" unsigned vfx_atomic_read(void* cell);
extern "C" void vfx_atomic_write(void* cell, unsigned value);
extern "C" void vfx_barrier();
#endif

namespace vfx {

/// The step that the frame is taking.
struct VFX_PROVIDED(step) FrameStep {
    /// How long it lasts.
    float seconds = 1.0f / 60.0f;
    /// From 0.
    uint number = 0u;
};

struct VFX_INDIRECT(dispatch) DispatchCount {
    uint groups = 0u;
    /// APIs take three numbers. These two stay 1.
    uint rows = 1u;
    uint layers = 1u;
};

struct VFX_INDIRECT(draw) DrawCount {
    uint vertices = 0u;
    uint instances = 0u;
    /// APIs disagree about a draw that starts late, so these two stay 0.
    uint first_vertex = 0u;
    uint first_instance = 0u;
};

/// The groups that hold this many threads.
inline DispatchCount dispatch_for(uint threads, uint threads_in_group) {
    return {(threads + threads_in_group - 1u) / threads_in_group};
}

namespace detail {

template <class T> struct atomic_cell;
template <> struct atomic_cell<int> {
    using value = int;
};
template <> struct atomic_cell<uint> {
    using value = uint;
};
template <class T> using atomic_value = typename atomic_cell<T>::value;

/// On the CPU one thread runs at a time, so nothing needs a lock.
template <class T, class Change> T change_cell(T& cell, Change change) {
#ifdef __VFXGEN__
    const T old = static_cast<T>(vfx_atomic_read(&cell));
    vfx_atomic_write(&cell, static_cast<uint>(change(old)));
#else
    const T old = cell;
    cell = static_cast<T>(change(old));
#endif
    return old;
}

} // namespace detail

// Each changes an int or uint of an RWBuffer or of shared memory in one go, and returns what it held.
template <class T> VFX_OP("atomic_add") T atomic_add(T& cell, detail::atomic_value<T> value) {
    return detail::change_cell(cell, [value](T old) { return static_cast<uint>(old) + static_cast<uint>(value); });
}
template <class T> VFX_OP("atomic_min") T atomic_min(T& cell, detail::atomic_value<T> value) {
    return detail::change_cell(cell, [value](T old) { return value < old ? value : old; });
}
template <class T> VFX_OP("atomic_max") T atomic_max(T& cell, detail::atomic_value<T> value) {
    return detail::change_cell(cell, [value](T old) { return value > old ? value : old; });
}
template <class T> VFX_OP("atomic_and") T atomic_and(T& cell, detail::atomic_value<T> value) {
    return detail::change_cell(cell, [value](T old) { return old & value; });
}
template <class T> VFX_OP("atomic_or") T atomic_or(T& cell, detail::atomic_value<T> value) {
    return detail::change_cell(cell, [value](T old) { return old | value; });
}
template <class T> VFX_OP("atomic_xor") T atomic_xor(T& cell, detail::atomic_value<T> value) {
    return detail::change_cell(cell, [value](T old) { return old ^ value; });
}
template <class T> VFX_OP("atomic_exchange") T atomic_exchange(T& cell, detail::atomic_value<T> value) {
    return detail::change_cell(cell, [value](T) { return value; });
}
/// Stores `value` only if the cell holds `expected`.
template <class T>
VFX_OP("atomic_compare_exchange") T atomic_compare_exchange(T& cell, detail::atomic_value<T> expected,
                                                            detail::atomic_value<T> value) {
    return detail::change_cell(cell, [expected, value](T old) { return old == expected ? value : old; });
}

/// Waits for every thread of the group, and then sees what they wrote to shared memory. It does not order buffers.
/// A lone call of a stage has no group to wait for: on the CPU, use the generated `cpu::dispatch_` function.
VFX_OP("barrier") inline void barrier() {
#ifdef __VFXGEN__
    vfx_barrier();
#endif
}

} // namespace vfx
