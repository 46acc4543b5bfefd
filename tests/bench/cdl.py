#!/usr/bin/env python3
"""Measures eCos CDL: the real repository, and long chains of inference."""

from measure import SHARED, main

LENGTH = 20000


def long_chain(bench):
    """Each option requires the next, so one answer infers them all."""
    (bench.work / "chain.cdl").write_text(
        "".join(f"cdl_option O{n} {{ requires O{n + 1} }}\n" for n in range(LENGTH))
        + f"cdl_option O{LENGTH} {{}}\n")
    bench.report(f"cdl: compile {LENGTH} options", bench.cost("cmlcompile", "chain.cdl", runs=5).ms,
                 "ms", at_most=500)
    bench.report("cdl: infer them all from one answer",
                 bench.cost("cmlconfigure", "-b", "--set", "O0", runs=5).ms, "ms", at_most=200)


def repository(bench, target, *manner):
    compiling = bench.cost("cmlcompile", "--target", target, "--template", "all", "packages/ecos.db",
                           makes="rules.out")
    bench.report(f"cdl: compile {target}/all", compiling.ms, "ms", at_most=100)
    runs = sorted(bench.cost("cmlconfigure", "-b", *manner, "-h", f"{target}{n}", runs=1).ms
                  for n in range(21))
    bench.report(" ".join([f"cdl: configure {target}/all and write new headers", *manner]),
                 runs[len(runs) // 2], "ms", at_most=15)


def figures(bench):
    long_chain(bench)
    archive = SHARED / "cdl/ecos-packages.tar.xz"
    if not archive.exists():
        print("cdl: eCos is not measured, as ../shared is not there")
        return
    bench.run("tar", "-xf", archive)
    # This target has no flash device, a conflict that ecosconfig cannot resolve either.
    repository(bench, "pc", "--as-is")
    repository(bench, "se7751")


if __name__ == "__main__":
    main(figures)
