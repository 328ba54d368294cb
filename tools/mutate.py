#!/usr/bin/env python3
"""Makes seeded small edits to generated code, and counts how many `vfxgen verify` catches.

Exit status: 0 if it catches 99% of those that compile and change behaviour, 1 if fewer, 2 if the run fails.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from mutation.edits import KINDS
from mutation.effect import SUFFIXES, TITLES, Effect, Mutant, RunError
from mutation.verdicts import PASSES, Outcome, batches, verify
from mutation.witness import find_witness

ROOT = Path(__file__).resolve().parent.parent
GOAL_PERCENT = 99


def choose(effects: list[Effect], targets: list[str], each: int, seed: int) -> list[Mutant]:
    """Draws a check by its share of the possible edits, then one of them in each language, to share a run."""
    chooser = random.Random(seed)
    possible = [mutant for target in targets for effect in effects for mutant in effect.mutants(target)]
    chosen: list[Mutant] = []
    for kind in KINDS:
        left = [mutant for mutant in possible if mutant.edit.kind == kind]
        for _ in range(each):
            if not left:
                break
            group = chooser.choice(left).group()
            for target in targets:
                own = [mutant for mutant in left if mutant.target == target]
                if own:
                    chosen.append(chooser.choice([mutant for mutant in own if mutant.group() == group] or own))
                    left.remove(chosen[-1])
    return chosen


def judge(mutants: list[Mutant], jobs: int) -> tuple[dict[Mutant, Outcome], dict[Mutant, str]]:
    """Gives each mutant's outcome, and each survivor's witness."""
    outcomes = dict.fromkeys(mutants, Outcome.SURVIVED)
    witnesses: dict[Mutant, str] = {}

    def left() -> list[Mutant]:
        return [mutant for mutant in mutants if outcomes[mutant] is Outcome.SURVIVED]

    def record(step: str, mutant: Mutant, outcome: Outcome) -> None:
        outcomes[mutant] = outcome
        print(f"{step}: {outcome.value}: {headline(mutant)}", file=sys.stderr)

    with ThreadPoolExecutor(jobs) as pool:
        for step in PASSES:
            work = batches(left())
            for batch, results in zip(work, pool.map(verify, work, [step] * len(work))):
                for mutant, outcome in zip(batch, results):
                    record(step, mutant, outcome)
        passed = left()
        for mutant, witness in zip(passed, pool.map(find_witness, passed)):
            witnesses[mutant] = witness
            record("witness", mutant, Outcome.SURVIVED if witness else Outcome.UNCHANGED)
    return outcomes, witnesses


def headline(mutant: Mutant) -> str:
    return "{place}: '{old}' to '{new}' in {function}".format(**mutant.describe())


def print_table(outcomes: dict[Mutant, Outcome]) -> None:
    def row(language: str, kind: str, cells: list[str]) -> None:
        print(f"{language:<10}{kind:<10}" + "".join(f"{cell:>18}" for cell in cells))

    row("language", "kind", [outcome.value for outcome in Outcome])
    for target in (*(t for t in SUFFIXES if any(mutant.target == t for mutant in outcomes)), "all"):
        for kind in (*KINDS, "all"):
            own = (m for m in outcomes if target in (m.target, "all") and kind in (m.edit.kind, "all"))
            counts = Counter(outcomes[mutant] for mutant in own)
            row(TITLES.get(target, target), kind, [str(counts[outcome]) for outcome in Outcome])


def report(outcomes: dict[Mutant, Outcome], witnesses: dict[Mutant, str]) -> bool:
    for listed in (Outcome.UNCHANGED, Outcome.SURVIVED):
        for mutant in (mutant for mutant, outcome in outcomes.items() if outcome is listed):
            print(f"{listed.value}: {headline(mutant)}\n    {mutant.describe()['line']}")
            if witnesses[mutant]:
                print(f"    {witnesses[mutant]}")
    print_table(outcomes)
    counts = Counter(outcomes.values())
    caught = counts[Outcome.CAUGHT]
    changed = caught + counts[Outcome.SURVIVED]
    if changed == 0:
        raise RunError("no mutant compiles and changes behaviour")
    print(f"Caught {caught} of {changed} mutants that compile and change behaviour: {caught / changed:.1%}.")
    if unchanged := counts[Outcome.UNCHANGED]:
        print(f"If the {unchanged} with no change found all change it too: {caught / (changed + unchanged):.1%}.")
    return 100 * caught >= GOAL_PERCENT * changed


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be 1 or more")
    return int(text)


def languages(text: str) -> list[str]:
    if not set(text.split(",")) <= set(SUFFIXES):
        raise argparse.ArgumentTypeError(f"choose from {', '.join(SUFFIXES)}")
    return [target for target in SUFFIXES if target in text.split(",")]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="*", type=Path, help="default: the examples")
    parser.add_argument("--vfxgen", default=str(ROOT / "build/bin/vfxgen"), help="default: build/bin/vfxgen")
    parser.add_argument("--each", type=positive, default=25, help="mutants of each kind in each language (default: 25)")
    parser.add_argument("--targets", type=languages, default=list(SUFFIXES), help="default: hlsl,glsl,msl,cpp")
    parser.add_argument("--seed", type=int, default=1, help="chooses the mutants (default: 1)")
    parser.add_argument("--json", type=Path, help="also write every mutant and its outcome to this file")
    parser.add_argument("-j", "--jobs", type=positive, default=os.cpu_count() or 1, help="default: one per core")
    options = parser.parse_args()
    sources = options.sources or sorted(ROOT.glob("examples/*.vfx.hpp"))
    try:
        with tempfile.TemporaryDirectory(prefix="vfxgen-mutants-") as folder:
            effects = [Effect(options.vfxgen, source, Path(folder) / str(i)) for i, source in enumerate(sources)]
            outcomes, witnesses = judge(choose(effects, options.targets, options.each, options.seed), options.jobs)
            is_enough = report(outcomes, witnesses)
            if options.json:
                rows = [mutant.describe() | {"outcome": outcome.value, "witness": witnesses.get(mutant, "")}
                        for mutant, outcome in outcomes.items()]
                options.json.write_text(json.dumps(rows, indent=1) + "\n", encoding="utf-8")
            return 0 if is_enough else 1
    except (RunError, OSError, subprocess.TimeoutExpired) as error:
        print(f"mutate.py: error: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
