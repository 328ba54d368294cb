#!/usr/bin/env bash
# Installs what is missing, builds vfxgen, then generates and verifies the examples.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/setup.sh build
[[ -f build/build.ninja ]] || cmake --preset release -DVFXGEN_BUILD_TESTS=OFF
cmake --build --preset release --target vfxgen --parallel "$(nproc)"

build/bin/vfxgen gen examples/*.vfx.hpp -o out/generated
build/bin/vfxgen verify examples/*.vfx.hpp --generated out/generated
mkdir -p out/pictures
for effect in examples/*.vfx.hpp; do
    build/bin/vfxgen render "$effect" -o "out/pictures/$(basename "$effect" .vfx.hpp).png"
done
echo "The generated code is in out/generated, and a picture of each effect in out/pictures."
