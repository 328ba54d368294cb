#!/usr/bin/env bash
# Installs the Debian 12 packages that are missing. Needs root or sudo only when something is missing.
# Usage: tools/setup.sh [build] [test] [lint] [bench] [bare]    (default: build)
set -euo pipefail

declare -A groups=(
    [build]="cmake ninja-build make git ca-certificates dpkg-dev file pkgconf g++
             clang-19 lld-19 libclang-19-dev libclang-cpp19-dev llvm-19-dev zlib1g-dev
             glslang-dev glslang-tools spirv-tools spirv-headers libspirv-cross-c-shared-dev
             libvulkan-dev mesa-vulkan-drivers libcli11-dev libfmt-dev nlohmann-json3-dev
             libkainjow-mustache-dev libstb-dev libtinygltf-dev libassimp-dev libglm-dev libyaml-cpp-dev"
    [test]="catch2 librapidcheck-dev vulkan-validationlayers chromium assimp-utils bsdutils python3
            libegl-dev libegl-mesa0 libgl1-mesa-dri"
    [lint]="clang-format-19 clang-tidy-19 shellcheck mypy libbenchmark-dev"
    [bench]="libbenchmark-dev hyperfine spirv-cross libclang-rt-19-dev time"
    [bare]="mmdebstrap git util-linux mount"
)

missing=()
for group in "${@:-build}"; do
    if [[ -z "${groups[$group]:-}" ]]; then
        echo "setup.sh: no group '$group'; choose from build, test, lint, bench and bare" >&2
        exit 2
    fi
    for package in ${groups[$group]}; do
        if [[ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" != installed ]]; then
            missing+=("$package")
        fi
    done
done
((${#missing[@]} > 0)) || exit 0

as_root=()
if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
        echo "setup.sh: run this as root, or install: ${missing[*]}" >&2
        exit 3
    fi
    as_root=(sudo)
fi
echo "Installing ${missing[*]}"
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
