"""Asks `vfxgen verify` about mutants."""

import json
from collections.abc import Iterable, Sequence
from enum import Enum
from functools import cache
from itertools import zip_longest
from typing import Any

from .effect import TITLES, Effect, Mutant, RunError

QUICK = ("--samples", "300", "--size", "24x18")
# The options of each pass. A later one gets only the mutants that still agree.
PASSES: dict[str, tuple[str, ...]] = {"quick": QUICK, "default": (), "helpers": ("--helpers",)}


class Outcome(Enum):
    BROKEN = "does not compile"
    CAUGHT = "caught"
    SURVIVED = "survived"
    UNCHANGED = "no change found"


def batches(mutants: Iterable[Mutant]) -> list[list[Mutant]]:
    """One run judges each target apart, so it can take a mutant in each language."""
    groups: dict[tuple[Effect, str], dict[str, list[Mutant]]] = {}
    for mutant in mutants:
        groups.setdefault(mutant.group(), {}).setdefault(mutant.target, []).append(mutant)
    return [list(filter(None, row)) for group in groups.values() for row in zip_longest(*group.values())]


@cache
def require_agreement(effect: Effect, check: str, options: tuple[str, ...]) -> None:
    """A failure says nothing about an edit unless the same check passes without it."""
    effect.must("verify", "--generated", str(effect.generated), "--function", check, "-j", "1", *options,
                "--pictures", str(effect.generated.parent))


def verify(batch: Sequence[Mutant], step: str) -> list[Outcome]:
    """SURVIVED here means only that verify agrees."""
    effect = batch[0].effect
    options = PASSES[step]
    names = {name for mutant in batch for name in mutant.checks[: None if step == "default" else 1]}
    with effect.edited(batch) as folder:
        report = folder / "verify report.json"
        result = effect.run("verify", "--generated", str(folder), "--targets", ",".join(m.target for m in batch),
                            *(f"--function={name}" for name in sorted(names)), "-j", "1", *options,
                            "--json", str(report), "--pictures", str(folder))
        if not report.exists():
            places = ", ".join(mutant.describe()["place"] for mutant in batch)
            raise RunError(f"verify exits {result.returncode} with no report for {places}:\n{result.stderr}")
        checks = json.loads(report.read_text(encoding="utf-8"))["runs"][0]["checks"]

    def outcome(target: str) -> Outcome:
        differing: list[Any] = [c for c in checks if c["targets"].get(target, {}).get("verdict") == "differs"]
        details = [finding.get("details", {}) for check in differing for finding in check["findings"]]
        if any("does not compile" in detail.get(TITLES[target], "") for detail in details):
            return Outcome.BROKEN
        if not differing:
            return Outcome.SURVIVED
        require_agreement(effect, min(names) if step == "helpers" else differing[0]["name"], options)
        return Outcome.CAUGHT

    return [outcome(mutant.target) for mutant in batch]
