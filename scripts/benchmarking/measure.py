"""Run commands, check what they print, and measure their time and peak memory."""

import re
import shlex
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

# A program built for Chez reports the CPU time that went by before its first form.
START_UP = re.compile(r"^start-up: ([0-9.e-]+)$", re.MULTILINE)
EXCERPT_LENGTH = 600


class BenchmarkError(Exception):
    """A command failed, or gave a wrong answer."""


@dataclass(frozen=True)
class Command:
    """A command line, with what it reads and a test of what it prints."""

    arguments: Sequence[str | Path]
    stdin: str = ""
    directory: Path | None = None
    accepts: Callable[[str], bool] | None = None

    def __str__(self) -> str:
        return shlex.join(map(str, self.arguments))


@dataclass(frozen=True)
class Cost:
    """What a run took. The CPU time leaves out any start-up that the program reported."""

    cpu_seconds: float
    elapsed_seconds: float
    peak_mebibytes: float


def least(costs: Sequence[Cost]) -> Cost:
    """The best of each figure, since interference only ever adds to a cost."""
    return Cost(
        min(cost.cpu_seconds for cost in costs),
        min(cost.elapsed_seconds for cost in costs),
        min(cost.peak_mebibytes for cost in costs),
    )


class Meter:
    """Measures commands through the launcher, which it builds in `folder`."""

    def __init__(self, folder: Path) -> None:
        source = Path(__file__).with_name("launcher.c")
        self.launcher = folder / "launcher"
        folder.mkdir(parents=True, exist_ok=True)
        if is_stale(self.launcher, [source]):
            subprocess.run(["cc", "-O2", "-o", self.launcher, source], check=True)

    def run(self, command: Command) -> Cost:
        """Run a command once."""
        with tempfile.NamedTemporaryFile("r") as report:
            process = subprocess.run(
                [self.launcher, report.name, *command.arguments],
                input=command.stdin,
                cwd=command.directory,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                check=False,
            )
            figures = report.read().split()
        if process.returncode != 0:
            excerpt = process.stderr[:EXCERPT_LENGTH]
            raise BenchmarkError(f"status {process.returncode} from {command}\n{excerpt}")
        if command.accepts and not command.accepts(process.stdout):
            excerpt = process.stdout[-EXCERPT_LENGTH:]
            raise BenchmarkError(f"wrong answer from {command}\n{excerpt}")
        cpu, elapsed, kibibytes = map(float, figures)
        start_up = START_UP.search(process.stderr)
        return Cost(cpu - (float(start_up[1]) if start_up else 0), elapsed, kibibytes / 1024)

    def interleave(self, commands: Sequence[Command], repeats: int) -> list[Cost]:
        """The least cost of each command. They take turns, so a slow spell affects all alike."""
        rounds = [[self.run(command) for command in commands] for _ in range(repeats)]
        return [least(costs) for costs in zip(*rounds, strict=True)]


def is_stale(product: Path, sources: Sequence[Path]) -> bool:
    """Whether a file is missing, or older than one that it is made from."""
    return not product.exists() or any(
        source.stat().st_mtime > product.stat().st_mtime for source in sources
    )
