// The outside compilers that $VFXGEN_TEST_COMPILERS adds to every check of a test, spelled as for `--compilers`.
#pragma once

#include "vfxgen/platform/platform.hpp"
#include "vfxgen/run/readers/compilers.hpp"
#include "vfxgen/support/text.hpp"

namespace testing {

inline std::string compiler_names() { return vfxgen::platform::environment_variable("VFXGEN_TEST_COMPILERS"); }

/// For a command line: empty, or with a leading space.
inline std::string compilers_option() { return compiler_names().empty() ? "" : " --compilers " + compiler_names(); }

/// A missing one throws. All tests of a process share them, so Wine starts once.
inline const vfxgen::readers::Columns& compiler_columns() {
    static const vfxgen::readers::Columns columns =
        compiler_names().empty() ? vfxgen::readers::Columns{}
                                 : vfxgen::readers::find_compilers(vfxgen::split(compiler_names(), ','), {});
    return columns;
}

} // namespace testing
