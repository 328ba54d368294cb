#!/usr/bin/env bash
# Runs clang-format, shellcheck, mypy and clang-tidy on all code. `--fix` only reformats.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/setup.sh build test lint
mapfile -t sources < <(find lib tools tests examples -name '*.cpp' -o -name '*.hpp' | sort)
if [[ "${1:-}" == --fix ]]; then
    exec clang-format-19 -i "${sources[@]}"
fi
clang-format-19 --dry-run --Werror "${sources[@]}"
shellcheck .ci/* tools/*.sh tools/*/*.sh
find tools -name '*.py' -print0 | xargs -0 mypy --strict --cache-dir /dev/null

# clang-tidy spends its time in third-party headers, so it reads each target as one translation unit.
cmake --preset lint --fresh >/dev/null
find tests/support/main.cpp build-lint \( -name 'unity_*.cxx' -o -name main.cpp \) -print0 |
    xargs -0 -n 1 -P "$(nproc)" clang-tidy-19 -p build-lint --quiet --config-file .clang-tidy \
    --extra-arg "-I$PWD/generated"
