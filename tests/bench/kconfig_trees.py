#!/usr/bin/env python3
"""Measures the nine projects of ../shared/kconfig: processor time to compile and then configure.

The baseline is each project's own tool, as the README there gives it.
"""

import json
import os
import re
import resource
import subprocess
import sys
from pathlib import Path

from measure import SHARED, Bench, main

TREES = SHARED / "kconfig"
PYTHON_TOOLS = ("NuttX", "ESP-IDF", "Zephyr")
RUNS = 7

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


def measure(bench: Bench, tree: Path) -> float:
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
    took = processor_ms(bench, [["cmlcompile", *options, "-o", rulebase, setup["top"]],
                                ["cmlconfigure", "-b", *loads, "-s", saved, rulebase]],
                        cwd=tree / "rules", env=environment)
    if saved.read_bytes() != case.read_bytes():
        sys.exit(f"{case} is not what was saved")
    return took


def figures(bench: Bench) -> None:
    if not TREES.exists():
        print(f"kconfig: the other projects are not measured, as {TREES} is not there")
        return
    for project, seconds in re.findall(r"^\| ([\w-]+) \| ([\d.]+) \|", (TREES / "README.md").read_text(), re.M):
        subprocess.run(["tar", "-xf", TREES / f"{project.lower()}.tar.xz", "-C", bench.work], check=True)
        took, own = measure(bench, bench.work / project.lower()), 1000 * float(seconds)
        target = own / 8 if project in PYTHON_TOOLS else own / 2
        if project == "BusyBox":  # its tool takes little more than starting a process, and we are two
            target = processor_ms(bench, [["cmlcompile", "-V"], ["cmlconfigure", "-V"]])
        bench.report(f"kconfig: {project}, compile and configure", took, "ms", round(target),
                     baseline=f"its own tool {own:.0f} ms")


if __name__ == "__main__":
    main(figures)
