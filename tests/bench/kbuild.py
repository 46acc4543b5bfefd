#!/usr/bin/env python3
"""Measures cmlconf beside the kernel's conf: alone, and as a user meets it, under the kernel's make."""

import os
import shutil
import statistics
import time
from pathlib import Path

import linux
from measure import Bench, main

FRAGMENT = Path(__file__).resolve().parents[2] / "rules/conf.mk"


def alone(bench: Bench) -> None:
    env = linux.environment()
    shutil.copy(linux.TREE / "Kconfig", bench.work)
    bench.run("cmlconf", "--allmodconfig", "Kconfig", env=env)
    arguments = ("-s", "--olddefconfig", "Kconfig")
    conf = bench.cost(linux.CONF, *arguments, runs=3, env=env).ms
    warm = bench.cost("cmlconf", *arguments, env=env).ms
    edited = []
    for _ in range(5):
        with open(bench.work / "Kconfig", "a") as rules:
            rules.write("# edited\n")
        edited.append(bench.cost("cmlconf", *arguments, runs=1, env=env).ms)
    again = statistics.median(edited)
    bench.report("kbuild: cmlconf faster than conf", conf / warm, "x", at_least=200,
                 baseline=f"{warm:.0f} ms, conf {conf:.0f} ms")
    bench.report("kbuild: the same, after an edit to the rules", conf / again, "x", at_least=20,
                 baseline=f"{again:.0f} ms")


def under_make(bench: Bench) -> None:
    theirs = {name: value for name, value in os.environ.items() if name != "MAKEFILES"}
    environments = {"theirs": theirs,
                    "ours": dict(theirs, MAKEFILES=str(FRAGMENT), CMLCONF=str(bench.program("cmlconf")))}

    def make(build, goal):
        began = time.perf_counter()
        bench.run("make", "-s", "-C", linux.TREE, f"O={bench.work / build}", goal, env=environments[build], input="")
        return time.perf_counter() - began

    def change_and_make(build, number):
        bench.run(linux.TREE / "scripts/config", "--file", f"{build}/.config", "--set-str", "DEFAULT_HOSTNAME", number)
        return make(build, "init/")

    make("ours", "tinyconfig")
    make("ours", "init/")
    shutil.copytree(bench.work / "ours", bench.work / "theirs", symlinks=True)
    make("theirs", "olddefconfig")
    for name, action in (("make olddefconfig", lambda build, _: make(build, "olddefconfig")),
                         ("one option changed, then make init/", change_and_make)):
        rounds = [(action("ours", number), action("theirs", number)) for number in range(3)]
        ours, kernel = map(statistics.median, zip(*rounds))
        bench.report(f"kbuild: {name}", ours, "s", baseline=f"with conf {kernel:.1f} s")


def figures(bench: Bench) -> None:
    if not linux.is_there() or not linux.CONF.exists():
        print("kbuild: not measured; '../shared/conformance speed' sets up Linux and its conf")
        return
    alone(bench)
    under_make(bench)


if __name__ == "__main__":
    main(figures)
