#!/usr/bin/env python3
"""Measures Linux on x86 with every module beside its own `conf`, and then the other projects' trees."""

import shutil

import kconfig_trees
import linux
from measure import Bench, main


def linux_figures(bench: Bench) -> None:
    if not linux.is_there() or not linux.CONF.exists():
        print("kconfig: not measured; '../shared/conformance speed' sets up Linux and its conf")
        return
    env = linux.environment()
    serial, parallel = (bench.cost("cmlcompile", *flags, "Kconfig", makes="rules.out", runs=3, env=env)
                        for flags in ([], ["-j2"]))
    keeping = ("cmlcompile", "--cache", "cache", "-j2", "Kconfig")
    bench.run(*keeping, env=env)
    own = bench.cost(*keeping, makes="rules.out", runs=3, env=env)
    bench.run("cmlconfigure", "-b", "--all=mod", "-s", "full")
    shutil.copy(bench.work / "full", bench.work / ".config")
    conf = bench.cost(linux.CONF, "-s", "--olddefconfig", "Kconfig", runs=3, env=env)
    warm = bench.cost("cmlconfigure", "-b", "-i", "full", "-s", "out", makes="out")
    median, slowest = map(float, bench.run("bench-answers", "rules.out", "full").split())

    bench.report("kconfig: load and save, from the rulebase", warm.ms, "ms",
                 baseline=f"floor {bench.floor('out', 'rules.out', 'full'):.2f} ms, conf {conf.ms:.0f} ms")
    bench.report("kconfig: faster than conf, from the rulebase", conf.ms / warm.ms, "x", at_least=100)
    bench.report("kconfig: faster than conf, compiling first", conf.ms / (serial.ms + warm.ms), "x", at_least=1.2,
                 baseline=f"compiling takes {serial.ms:.0f} ms, or {own.ms:.0f} without the commands")
    bench.report("kconfig: faster than conf, compiling first with -j2", conf.ms / (parallel.ms + warm.ms), "x",
                 at_least=2, baseline=f"compiling takes {parallel.ms:.0f} ms")
    bench.report("kconfig: memory to load and save", warm.mb, "MB", 20, baseline=f"conf {conf.mb:.0f} MB")
    bench.report("kconfig: rulebase, with help", (bench.work / "rules.out").stat().st_size / 1e6, "MB", 2.5)
    bench.report("kconfig: one answer, median", median, "ms", 1, baseline=f"slowest {slowest:.1f} ms")
    bench.report("kconfig: --if-stale when nothing has changed",
                 bench.cost("cmlcompile", "--if-stale", "Kconfig", env=env).ms, "ms")


def figures(bench: Bench) -> None:
    linux_figures(bench)
    kconfig_trees.figures(bench)


if __name__ == "__main__":
    main(figures)
