"""What the benchmarks share: timing a command, and printing a figure beside its target."""

import re
import statistics
import subprocess
import sys
import tempfile
from collections import namedtuple
from pathlib import Path

SHARED = Path(__file__).resolve().parents[3] / "shared"
Cost = namedtuple("Cost", "ms mb")


class Bench:
    def __init__(self, programs, work):
        self.programs, self.work = programs, work
        self.tools = programs.parent / "tests/bin"
        self.missed = False

    def program(self, name):
        return next((f / name for f in (self.programs, self.tools) if (f / name).exists()), name)

    def run(self, name, *arguments, status=0, says="", **options):
        done = subprocess.run([self.program(name), *map(str, arguments)], capture_output=True,
                              text=True, **{"cwd": self.work, **options})
        if done.returncode != status:
            sys.exit(f"{name} failed with status {done.returncode}:\n{done.stderr}")
        if not re.search(says, done.stderr):
            sys.exit(f"{name} did not say '{says}':\n{done.stderr}")
        return done.stdout

    def cost(self, name, *arguments, runs=21, makes=None, **options):
        """The median wall time and the peak memory. The file that it `makes` is removed first."""
        samples = []
        for _ in range(runs):
            if makes:
                (self.work / makes).unlink(missing_ok=True)
            samples.append(self.run("bench-timer", self.program(name), *arguments, **options).split())
            if makes and (self.work / makes).exists() == bool(options.get("status")):
                sys.exit(f"{name} should write {makes} exactly when it succeeds")
        return Cost(1000 * statistics.median(float(s) for s, _ in samples),
                    max(int(kb) for _, kb in samples) / 1024)

    def floor(self, output, *inputs):
        """The time of a process that only reads the inputs and writes as much as `output` holds."""
        return self.cost("bench-floor", "floor", (self.work / output).stat().st_size, *inputs, makes="floor").ms

    def report(self, name, value, unit, at_most=None, at_least=None, baseline=""):
        missed = (at_most is not None and value > at_most) or (at_least is not None and value < at_least)
        target = f"at most {at_most}" if at_most is not None else f"at least {at_least}" if at_least else ""
        self.missed |= missed
        shown = f"{value:.0f}" if value >= 1000 else f"{value:.3g}"
        print(f"{name:58} {shown:>7} {unit:2}  {target:13} {'MISSED ' if missed else ''}{baseline}".rstrip(), flush=True)


def main(figures):
    """Runs `figures(bench)` on the folder of programs named on the command line."""
    if len(sys.argv) != 2:
        sys.exit(f"usage: {sys.argv[0]} FOLDER_OF_PROGRAMS")
    with tempfile.TemporaryDirectory() as work:
        bench = Bench(Path(sys.argv[1]).resolve(), Path(work))
        figures(bench)
    sys.exit(int(bench.missed))
