#!/usr/bin/env python3
"""Measures cmlconf beside the kernel's conf: alone, and as a user meets it, under the kernel's make."""

import os
import shutil
import statistics
import sys
import time
from pathlib import Path

import linux
from measure import Bench, main

FRAGMENT = Path(__file__).resolve().parents[2] / "rules/conf.mk"
KERNEL = linux.CACHE / "bench-tinyconfig"  # kept, since building it takes minutes


def alone(bench: Bench) -> None:
    env = linux.environment()
    shutil.copy(linux.TREE / "Kconfig", bench.work)
    bench.run("cmlconf", "--allmodconfig", "Kconfig", env=env)
    saved = bench.work / ".config"
    whole = saved.read_text()

    def median_ms(program, runs, edits=False):
        """Each run has to write the configuration, as a comment is missing from it."""
        samples = []
        for _ in range(runs):
            saved.write_text(whole.replace("# end of General setup\n", ""))
            if edits:
                with open(bench.work / "Kconfig", "a") as rules:
                    rules.write("# edited\n")
            samples.append(bench.cost(program, "-s", "--olddefconfig", "Kconfig", runs=1, env=env).ms)
            if saved.read_text() != whole:
                sys.exit(f"{program} saved another configuration")
        return statistics.median(samples)

    conf, warm, again = median_ms(linux.CONF, 3), median_ms("cmlconf", 21), median_ms("cmlconf", 5, edits=True)
    bench.report("kbuild: cmlconf faster than conf", conf / warm, "x", at_least=200,
                 baseline=f"{warm:.0f} ms, conf {conf:.0f} ms")
    bench.report("kbuild: the same, after an edit to the rules", conf / again, "x", at_least=20,
                 baseline=f"{again:.0f} ms")


def under_make(bench: Bench) -> None:
    theirs = {name: value for name, value in os.environ.items() if name != "MAKEFILES"}
    environments = {"theirs": theirs,
                    "ours": dict(theirs, MAKEFILES=str(FRAGMENT), CMLCONF=str(bench.program("cmlconf")))}

    def make(folder, goal, env):
        began = time.perf_counter()
        bench.run("make", "-s", f"-j{os.cpu_count()}", "-C", linux.TREE, f"O={folder}", goal, env=env, input="")
        return time.perf_counter() - began

    def refresh(build, _=None):
        return make(bench.work / build, "olddefconfig", environments[build])

    def change_and_make(build, number):
        bench.run(linux.TREE / "scripts/config", "--file", f"{build}/.config", "--set-str", "DEFAULT_HOSTNAME", number)
        return make(bench.work / build, "all", environments[build])

    if not (KERNEL / ".config").exists():
        make(KERNEL, "tinyconfig", theirs)
    make(KERNEL, "all", theirs)
    for build in environments:
        shutil.copytree(KERNEL, bench.work / build, symlinks=True)
        refresh(build)
    for name, action in (("make olddefconfig", refresh), ("one option changed, then make", change_and_make)):
        rounds = [(action("ours", number), action("theirs", number)) for number in range(2)]
        ours, kernel = map(min, zip(*rounds))
        bench.report(f"kbuild: {name}", ours, "s", baseline=f"with conf {kernel:.1f} s")


def figures(bench: Bench) -> None:
    if not linux.is_there() or not linux.CONF.exists():
        print("kbuild: not measured; '../shared/conformance speed' sets up Linux and its conf")
        return
    alone(bench)
    under_make(bench)


if __name__ == "__main__":
    main(figures)
