#!/usr/bin/env bash
# Renders the examples into docs/gallery. Build first with tools/run.sh.
set -euo pipefail
cd "$(dirname "$0")/.."

draw() { build/bin/vfxgen render "examples/$1.vfx.hpp" -o "docs/gallery/$1.png" --size 480x300 --supersample 2 "${@:2}"; }

for effect in billboard blades chain cloud debris expand flag flipbook haze lit stretch uber; do
    draw "$effect"
done
draw trails --time 4
build/bin/vfxgen render examples/geyser.vfx.hpp -o docs/gallery/geyser.gif --size 400x250 --sweep time=0.05:2.5:50
build/bin/vfxgen render examples/dissolve.vfx.hpp -o docs/gallery/dissolve.png --size 300x220 --sweep ramp=0.15:0.9:6 \
    --set motion=0.6 --set spread=0.6 --set size=0.16 --set tint=1,0.8,0.6,1
