#!/usr/bin/env python3
"""Measures the nine projects of ../shared/kconfig: processor time to compile and then configure.

The baseline is each project's own tool, as the README there gives it. If the folder $CML_OWN_TOOLS
has a project's conf, under the name of its dialect, that is timed here instead.
"""

import json
import os
import re
import resource
import subprocess
import sys
from collections import namedtuple
from pathlib import Path

from measure import SHARED, Bench, main

TREES = SHARED / "kconfig"
PYTHON_TOOLS = ("NuttX", "ESP-IDF", "Zephyr")
RUN_COMMANDS = ("u-boot", "barebox")  # the dialects whose rules run many
RUNS = 5
Times = namedtuple("Times", "whole without_commands own_tool")

# Stands in for Zephyr's functions, with the answers that they gave.
RECORDED_FUNCTIONS = """import json
answers = {(name, *arguments): result for name, arguments, result in json.load(open(%r))}
functions = {call[0]: (lambda kconf, *call: answers[call], 0, None) for call in answers}
"""


def processor_ms(bench: Bench, commands: list[list[object]], **options: object) -> float:
    """The least of several runs, since other work on the machine only ever adds to it."""
    samples = []
    for _ in range(RUNS):
        for name in ("rules.out", "saved"):
            (bench.work / name).unlink(missing_ok=True)
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        for command in commands:
            bench.run(*command, **options)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        samples.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return 1000 * min(samples)


def own_tool_ms(bench: Bench, setup: dict, wishes: Path, **options: object) -> "float | None":
    tool = Path(os.environ.get("CML_OWN_TOOLS", bench.work / "none"), setup["dialect"]).resolve()
    if not tool.exists():
        return None
    (options["cwd"] / "include/config").mkdir(parents=True, exist_ok=True)
    mode = ["-D", wishes] if setup["dialect"] == "busybox" else [f"--defconfig={wishes}"]
    return processor_ms(bench, [[tool, *mode, setup["top"]]], **options)


def measure(bench: Bench, tree: Path) -> Times:
    setup, case = json.loads((tree / "setup.json").read_text()), min((tree / "cases").glob("*.config"))
    changes = case.with_suffix(".env.json")
    environment = {"PATH": os.environ["PATH"], "PYTHON_EXECUTABLE": sys.executable, **setup["env"],
                   **(json.loads(changes.read_text()) if changes.exists() else {})}
    environment = {name: value.replace("@ROOT@", str(tree / "rules")) for name, value in environment.items()}
    options = ["--dialect", setup["dialect"]]
    if renames := environment.get("COMPONENT_SDKCONFIG_RENAMES"):
        options += [f"--renames={name}" for name in ["sdkconfig.rename", *renames.split(";")]]
    if calls := environment.pop("@functions", None):
        (tree / "functions.py").write_text(RECORDED_FUNCTIONS % str(tree / "cases" / calls))
        options += ["--functions", tree / "functions.py"]
    loads = [f"-i{path}" for path in (case.with_suffix(end) for end in (".in", ".2.in", ".3.in")) if path.exists()]
    rulebase, saved = bench.work / "rules.out", bench.work / "saved"
    place = {"cwd": tree / "rules", "env": environment}

    def ours(*more):
        return processor_ms(bench, [["cmlcompile", *options, *more, "-o", rulebase, setup["top"]],
                                    ["cmlconfigure", "-b", *loads, "-s", saved, rulebase]], **place)

    whole = ours()
    if saved.read_bytes() != case.read_bytes():
        sys.exit(f"{case} is not what was saved")
    without_commands = ours("--cache", tree / "cache") if setup["dialect"] in RUN_COMMANDS else None
    return Times(whole, without_commands, own_tool_ms(bench, setup, case.with_suffix(".in"), **place))


def figures(bench: Bench) -> None:
    if not TREES.exists():
        print(f"kconfig: the other projects are not measured, as {TREES} is not there")
        return
    for project, seconds in re.findall(r"^\| ([\w-]+) \| ([\d.]+) \|", (TREES / "README.md").read_text(), re.M):
        subprocess.run(["tar", "-xf", TREES / f"{project.lower()}.tar.xz", "-C", bench.work], check=True)
        times = measure(bench, bench.work / project.lower())
        own = times.own_tool or 1000 * float(seconds)
        target = own / 8 if project in PYTHON_TOOLS else own / 2
        if project == "BusyBox":  # its tool takes little more than starting a process, and we are two
            target = processor_ms(bench, [["cmlcompile", "-V"], ["cmlconfigure", "-V"]])
        baseline = f"its own tool {own:.0f} ms{' here' if times.own_tool else ''}"
        if times.without_commands:
            baseline += f"; ours without the commands {times.without_commands:.0f} ms"
        bench.report(f"kconfig: {project}, compile and configure", times.whole, "ms", round(target), baseline=baseline)


if __name__ == "__main__":
    main(figures)
