"""Looks for an input on which a mutant and its original differ, without verify's samples or tolerances."""

import json
import math
import random
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from .effect import Effect, Mutant

CASES = 4000
# Reordered arithmetic moves a result by less than this share of its size, or of 1.
ROUNDING = 1e-5
CAMERAS: list[list[str]] = [
    [],
    ["--orthographic"],
    ["--eye=0,6,0", "--look-at=0,0,0"],
    ["--eye=0.3,0.8,-0.6", "--look-at=0,1,0"],
]


class Inputs:
    """Values within the declared ranges. `oddness` is the share of zeros, ends of ranges, axes and repeats."""

    def __init__(self, effect: Effect, seed: int, oddness: float) -> None:
        self.random = random.Random(seed)
        self.oddness = oddness
        self.structs = {struct["name"]: struct["fields"] for struct in effect.reflection["structs"]}
        self.enums = {enum["name"]: list(enum["values"].values()) for enum in effect.reflection["enums"]}
        self.vectors: list[list[float]] = []

    def is_odd(self) -> bool:
        return self.random.random() < self.oddness

    def number(self, low: float, high: float) -> float:
        if self.is_odd():
            return min(max(self.random.choice([0, 0, 1, -1, low, high]), low), high)
        return self.random.uniform(low, high)

    def vector(self, size: int, low: float, high: float, is_unit: bool) -> list[float]:
        vector = [self.number(low, high) for _ in range(size)]
        if self.is_odd():
            axis = self.random.randrange(size)
            earlier = [other for other in self.vectors if len(other) == size] or [vector]
            choices = [[0.0] * size, [x * (i == axis) for i, x in enumerate(vector)], self.random.choice(earlier)]
            vector = [min(max(x, low), high) for x in self.random.choice(choices)]
        if is_unit:
            length = math.hypot(*vector)
            vector = [x / length for x in vector] if length else self.vector(size, low, high, is_unit)
        self.vectors.append(vector)
        return vector

    def value(self, field: dict[str, Any]) -> Any:
        if array := re.fullmatch(r"array<(.+), *(\d+)>", field["type"]):
            return [self.value(field | {"type": array[1]}) for _ in range(int(array[2]))]
        if field["type"] in self.structs:
            return {member["name"]: self.value(member) for member in self.structs[field["type"]]}
        if "enum" in field:
            return self.random.choice(self.enums[field["enum"]])
        scalar, size, columns = re.findall(r"([a-z]+)(\d?)(?:x(\d))?", field["type"])[0]
        low, high = field.get("range", (0, 1) if field.get("color") else (0, 16) if scalar == "uint" else (-2, 2))
        if scalar == "float" and size and not columns:
            return self.vector(int(size), low, high, field.get("unit", False))
        if size:
            return [self.value(field | {"type": scalar + columns}) for _ in range(int(size))]
        if scalar == "bool":
            return self.random.random() < 0.5
        return self.number(low, high) if scalar == "float" else round(self.number(low, high))


@cache
def cases(effect: Effect, function: str) -> list[str]:
    parameters = effect.exports[function]["parameters"]
    sources = (Inputs(effect, seed, seed % 4 / 5) for seed in range(CASES))
    return [json.dumps([inputs.value(parameter) for parameter in parameters]) for inputs in sources]


def numbers(value: Any) -> Iterator[float]:
    if isinstance(value, (dict, list)):
        for part in value.values() if isinstance(value, dict) else value:
            yield from numbers(part)
    else:
        yield float(value)


def is_same(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=ROUNDING, abs_tol=ROUNDING) or (math.isnan(a) and math.isnan(b))


def evaluate(effect: Effect, target: str, function: str, folder: Path) -> list[Any]:
    text = effect.must("eval", "--function", function, "--target", target, "--generated", str(folder), "--input", "-",
                       stdin=f"[{','.join(cases(effect, function))}]")
    return list(json.loads(text))


@cache
def views(effect: Effect) -> list[tuple[str, ...]]:
    """The options of some renders: the defaults, then other cameras with every parameter drawn anew."""
    blocks = [r for r in effect.pipeline["resources"] if r["kind"] == "uniform"]
    cameras = [block["name"] for block in blocks if block.get("provided") == "camera"]
    members = [(block["name"], member) for block in blocks for member in block["members"]
               if block.get("provided") not in ("camera", "object") and "count" not in member]
    result: list[tuple[str, ...]] = [()]
    for seed, camera in enumerate(CAMERAS, 2):
        inputs = Inputs(effect, seed, 0.2)
        options = [*camera, f"--seed={seed}", f"--time={inputs.number(0, 10):.3g}"]
        if seed % 2 == 0:
            options += [f"--set={name}.reversed_z=true" for name in cameras]
        for block, member in members:
            modes = inputs.enums.get(member.get("enum"), [])
            drawn = modes[seed % len(modes)] if modes else inputs.value(member)
            value = json.dumps(drawn, separators=(",", ":")).replace("[", "").replace("]", "")
            options.append(f"--set={block}.{member.get('source_name', member['name'])}={value}")
        result.append(tuple(options))
    return result


def render(effect: Effect, target: str, options: tuple[str, ...], folder: Path) -> bytes:
    with effect.edited([]) as scratch:
        picture = scratch / "picture.png"
        effect.must("render", "--target", target, "--generated", str(folder), "--size=128x96", *options, f"-o{picture}")
        return picture.read_bytes()


original_results = cache(evaluate)
original_picture = cache(render)


def find_witness(mutant: Mutant) -> str:
    """Says how to see the change, or nothing if none was found."""
    effect, target = mutant.effect, mutant.target
    with effect.edited([mutant]) as folder:
        for function in (check for check in mutant.checks if check in effect.exports):
            before = original_results(effect, target, function, effect.generated)
            for case, old, new in zip(cases(effect, function), before, evaluate(effect, target, function, folder)):
                if old != new and not all(map(is_same, numbers(old), numbers(new))):
                    return f"{function} of {case} is {json.dumps(new)}, not {json.dumps(old)}"
        if effect.pipeline.get("draws") and not all(check in effect.exports for check in mutant.checks):
            form = ("--geometry=pull",) if "_pull." in mutant.file else ()
            for options in (view + form for view in views(effect)):
                before_picture = original_picture(effect, target, options, effect.generated)
                if render(effect, target, options, folder) != before_picture:
                    return f"render --size=128x96 {' '.join(options)} draws another picture"
    return ""
