"""Compare hoist with a rival on each program of tests/bench."""

from dataclasses import dataclass
from pathlib import Path

from .compilers import Hoist, build_with_chez, build_with_gcc
from .measure import Command, Cost, Meter


@dataclass(frozen=True)
class Comparison:
    """The costs of one program under hoist and under its rival."""

    name: str
    hoist: Cost
    rival: Cost

    @property
    def time_ratio(self) -> float:
        """hoist's CPU time as a multiple of the rival's."""
        return self.hoist.cpu_seconds / self.rival.cpu_seconds

    @property
    def memory_ratio(self) -> float:
        """hoist's peak memory as a multiple of the rival's."""
        return self.hoist.peak_mebibytes / self.rival.peak_mebibytes


def rival_of(source: Path) -> str:
    """A program with a twin in C is compared with that, and any other with Chez."""
    return "C" if source.with_suffix(".c").exists() else "Chez"


def compare(meter: Meter, hoist: Hoist, source: Path, folder: Path, repeats: int) -> Comparison:
    """Build and run a program, which reads NAME.in and must print NAME.out."""
    ours = hoist.build(meter, source, folder)
    if rival_of(source) == "C":
        theirs = build_with_gcc(meter, source.with_suffix(".c"), folder)
    else:
        theirs = build_with_chez(meter, source, folder)
    stdin = source.with_suffix(".in").read_text()
    answer = source.with_suffix(".out").read_text()
    commands = [
        Command(arguments, stdin, folder, lambda output: output == answer)
        for arguments in (ours, theirs)
    ]
    return Comparison(source.stem, *meter.interleave(commands, repeats))
