#!/usr/bin/env bash
# Installs what is missing, builds everything and runs the tests. Arguments go to ctest.
# PRESET=debug builds with AddressSanitizer and UBSan.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/setup.sh build test
preset="${PRESET:-release}"
cmake --preset "$preset" -DVFXGEN_BUILD_TESTS=ON
cmake --build --preset "$preset" --parallel "$(nproc)"
ctest --preset "$preset" --parallel "$(nproc)" "$@"
