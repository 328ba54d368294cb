"""A source with its generated files, and their mutants."""

import json
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .edits import Edit, functions_in, reached_from

SUFFIXES = {"hlsl": "hlsl", "glsl": "glsl", "msl": "metal", "cpp": "gen.hpp"}
TITLES = {"hlsl": "HLSL", "glsl": "GLSL", "msl": "MSL", "cpp": "C++"}
TIME_LIMIT = 300


class RunError(Exception):
    """The run cannot go on, so it has no figure."""


@dataclass(frozen=True)
class Mutant:
    effect: "Effect"
    target: str
    file: str
    function: str
    edit: Edit
    checks: tuple[str, ...]  # The exported functions and stages that run the edited text.

    def group(self) -> tuple["Effect", str]:
        return self.effect, self.checks[0]

    def original(self) -> str:
        return (self.effect.generated / self.file).read_text(encoding="utf-8")

    def describe(self) -> dict[str, Any]:
        text = self.original()
        before = text[: self.edit.start].split("\n")
        return {
            "target": self.target,
            "kind": self.edit.kind,
            "place": f"{self.file}:{len(before)}:{len(before[-1]) + 1}",
            "function": self.function,
            "old": self.edit.old,
            "new": self.edit.new,
            "line": self.edit.apply(text).split("\n")[len(before) - 1].strip(),
        }


class Effect:
    def __init__(self, program: str, source: Path, generated: Path) -> None:
        self.program = program
        self.source = source
        self.generated = generated
        self.must("gen", "-o", str(generated))
        self.reflection: dict[str, Any] = json.loads(next(generated.glob("*.json")).read_text(encoding="utf-8"))
        self.exports: dict[str, Any] = {function["name"]: function for function in self.reflection["functions"]}
        self.pipeline: dict[str, Any] = self.reflection.get("pipeline", {})

    def run(self, command: str, *arguments: str, stdin: str = "") -> "subprocess.CompletedProcess[str]":
        words = [self.program, command, str(self.source), *arguments]
        return subprocess.run(words, input=stdin, capture_output=True, encoding="utf-8", timeout=TIME_LIMIT)

    def must(self, command: str, *arguments: str, stdin: str = "") -> str:
        result = self.run(command, *arguments, stdin=stdin)
        if result.returncode != 0:
            raise RunError(f"vfxgen {command} fails on {self.source} with no edit:\n{result.stdout}{result.stderr}")
        return result.stdout

    def mutants(self, target: str) -> Iterator[Mutant]:
        """Every possible one, in the include file and then in the entry files."""
        pulled = {draw["vertex"] for draw in self.pipeline.get("draws", []) if draw["form"] == "pull"}
        names = [entry["name"] for entry in self.pipeline.get("entries", [])]
        stages = {name: name.removesuffix("_pull") if name in pulled else name for name in names}
        name, suffix = self.reflection["name"], SUFFIXES[target]
        own_stages = list(dict.fromkeys(stages.values())) if target == "cpp" else []
        yield from self._mutants_in(target, f"{name}.{suffix}", [*self.exports, *own_stages], own_stages)
        for entry, stage in stages.items():
            if (self.generated / f"{name}.{entry}.{suffix}").exists():
                yield from self._mutants_in(target, f"{name}.{entry}.{suffix}", [], [stage])

    def _mutants_in(self, target: str, file: str, roots: list[str], others: list[str]) -> Iterator[Mutant]:
        """`others` are the checks for text that no root calls: an entry file, or the host's packing code."""
        functions = functions_in((self.generated / file).read_text(encoding="utf-8"))
        reached = {root: reached_from(root, functions) for root in roots}
        for function in functions:
            checks = [root for root in roots if function.name in reached[root]] or others or roots
            for edit in function.edits() if checks else []:
                yield Mutant(self, target, file, function.name, edit, tuple(checks))

    @contextmanager
    def edited(self, mutants: Sequence[Mutant]) -> Iterator[Path]:
        """A copy of the generated folder with these edits, each in a file of its own."""
        with tempfile.TemporaryDirectory(dir=self.generated.parent) as folder:
            shutil.copytree(self.generated, folder, dirs_exist_ok=True)
            for mutant in mutants:
                (Path(folder) / mutant.file).write_text(mutant.edit.apply(mutant.original()), encoding="utf-8")
            yield Path(folder)
