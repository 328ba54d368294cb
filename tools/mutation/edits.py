"""Finds the functions in generated text, and the small edits that their bodies allow."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Edit:
    kind: str
    start: int
    old: str
    new: str

    def apply(self, text: str) -> str:
        return text[: self.start] + self.new + text[self.start + len(self.old) :]


@dataclass(frozen=True)
class Function:
    name: str
    start: int
    body: str

    def calls(self) -> set[str]:
        return set(re.findall(r"(\w+)\(", self.body))

    def edits(self) -> Iterator[Edit]:
        for kind, pattern, change in RULES:
            for match in re.finditer(pattern, self.body):
                if (new := change(match[0])) != match[0]:
                    yield Edit(kind, self.start + match.start(), match[0], new)


def both_ways(*pairs: str) -> dict[str, str]:
    return {a: b for pair in pairs for a, b in (pair.split(), pair.split()[::-1])}


OPERATORS = both_ways("+ -", "* /", "+= -=", "*= /=", "< >", "<= >=", "== !=", "&& ||", "<< >>", "& |") | {"^": "|"}
# Each replacement takes the same arguments, and has one spelling in all the languages.
INTRINSICS = both_ways("sin cos", "min max", "floor ceil", "exp exp2", "log log2", "any all", "dot distance") | {
    "rsqrt": "sqrt",
    "inversesqrt": "sqrt",
    "sqrt": "abs",
    "abs": "floor",
    "frac": "floor",
    "fract": "floor",
    "round": "floor",
    "saturate": "abs",
    "normalize": "abs",
    "cross": "min",
    "pow": "max",
    "step": "max",
    "clamp": "smoothstep",
    "smoothstep": "clamp",
    "lerp": "clamp",
    "mix": "clamp",
}


def scale(literal: str) -> str:
    value = float(literal)
    return repr(float(f"{value * 1.01:.9g}")) if value else literal


def shuffle(swizzle: str) -> str:
    """Uses only components that the vector is sure to have."""
    if len(set(swizzle)) > 1:
        return swizzle[1:] + swizzle[0]
    return {"x": "y", "y": "x", "z": "y", "w": "z"}[swizzle[0]] + swizzle[1:]


RULES: list[tuple[str, str, Callable[[str], str]]] = [
    ("constant", r"(?<![\w.])\d+(?:\.\d+(?:e[-+]?\d+)?|e[-+]?\d+)", scale),
    ("sign", r"(?<=[ (])-(?=[\w(])", lambda _: ""),
    # A name next to an arithmetic operator, which cannot be a struct, and a number other than zero.
    ("sign", r"(?<=[-+*/] )[a-z][\w.]*|(?<=[ (])[a-z][\w.]*(?= [-+*/] )", lambda name: "-" + name),
    ("sign", r"(?<=[ (])\d+\.\d+", lambda number: "-" + number if float(number) else number),
    ("operator", r"(?<= )[-+*/<>=!&|^]{1,2}(?= )", lambda old: OPERATORS.get(old, old)),
    # HLSL spells a vector of equal numbers as 0.5f.xx, which has nothing to shuffle.
    ("swizzle", r"(?<=[\w)\]]\.)(?<!\d[fu]\.)[xyzw]{1,4}\b", shuffle),
    ("intrinsic", r"(?<![\w.])\w+(?=\()", lambda old: INTRINSICS.get(old, old)),
]
KINDS = list(dict.fromkeys(kind for kind, _, _ in RULES))

# Generated functions start and end in the first column.
DEFINITION = re.compile(r"^(?!struct|layout|cbuffer|namespace)(\w[^;{}#]*\))\s*\{\n(.*?)^\}$", re.MULTILINE | re.DOTALL)


def functions_in(text: str) -> list[Function]:
    code = re.sub(r"//.*", lambda comment: " " * len(comment[0]), text)
    return [
        Function(re.findall(r"\b(?!VFX_|__)(\w+)\(", match[1])[0], match.start(2), match[2])
        for match in DEFINITION.finditer(code)
    ]


def reached_from(root: str, functions: list[Function]) -> set[str]:
    reached = {root}
    # A function is defined before its callers.
    for function in reversed(functions):
        if function.name in reached:
            reached |= function.calls()
    return reached
