"""Medians from hyperfine and Google Benchmark."""

import json
import shlex
import statistics
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


class Failure(Exception):
    """A measured program failed, so its time means nothing."""


@dataclass(frozen=True)
class Time:
    """In seconds. `processor` is summed over all threads and child processes."""

    wall: float
    processor: float


def run(command: Command) -> str:
    """The standard output of a command that must succeed."""
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise Failure(f"{shlex.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def median(times: Sequence[Time]) -> Time:
    return Time(statistics.median(t.wall for t in times), statistics.median(t.processor for t in times))


def time_commands(commands: Sequence[Command], rounds: int, scratch: Path) -> list[Time]:
    """The commands take turns, so that a change in the machine's load meets all. Each finds scratch/out empty."""
    report = scratch / "hyperfine.json"
    clear = shlex.join(["sh", "-c", 'rm -rf "$0" && mkdir "$0"', str(scratch / "out")])
    lines = [shlex.join(map(str, command)) for command in commands]
    times: list[list[Time]] = [[] for _ in commands]
    for _ in range(rounds):
        run(["hyperfine", "--shell=none", "--show-output", "--runs=1", "--prepare", clear, "--export-json", report, *lines])
        for own, result in zip(times, json.loads(report.read_text())["results"], strict=True):
            own.append(Time(result["median"], result["user"] + result["system"]))
    return [median(own) for own in times]


def peak_megabytes(command: Command, scratch: Path) -> float:
    report = scratch / "memory.txt"
    run(["time", "--format=%M", "--output", report, *command])
    return int(report.read_text()) * 1024 / 1e6


def time_benchmarks(program: Path, pattern: str, repetitions: int) -> dict[str, Time]:
    """By name, without Google Benchmark's suffixes. Repetitions are short, so that all meet the same load."""
    output = run([
        program,
        f"--benchmark_filter={pattern}",
        f"--benchmark_repetitions={repetitions}",
        "--benchmark_min_time=0.005",
        "--benchmark_enable_random_interleaving=true",
        "--benchmark_format=json",
    ])
    times: dict[str, Time] = {}
    for result in json.loads(output)["benchmarks"]:
        if result.get("error_occurred"):
            raise Failure(f"{result['name']}: {result['error_message']}")
        if result.get("aggregate_name") == "median":
            unit = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0}[result["time_unit"]]
            name = "/".join(result["run_name"].split("/")[:2])
            times[name] = Time(result["real_time"] * unit, result["cpu_time"] * unit)
    return times
