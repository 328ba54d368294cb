#!/usr/bin/env bash
# Renders each example into docs/gallery. Build first with tools/run.sh, or name another program in VFXGEN.
set -euo pipefail
cd "$(dirname "$0")/.."

mkdir -p docs/gallery
for effect in examples/*.vfx.hpp; do
    "${VFXGEN:-build/bin/vfxgen}" render "$effect" --size 640x400 -o "docs/gallery/$(basename "$effect" .vfx.hpp).png"
done
