#pragma once

#include <malloc.h>

namespace vfxgen {

/// For `main`. Memory that goes back to the system costs a page fault when it is next used, and a run is short.
inline void keep_freed_memory() {
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
    mallopt(M_TOP_PAD, 16 << 20);
}

} // namespace vfxgen
