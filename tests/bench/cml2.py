#!/usr/bin/env python3
"""Measures CML2: a real project, and generated rule sets of three sizes and three shapes."""

from measure import SHARED, main

SIZES = (2000, 20000, 200000)


def declarations(count):
    return "start main\ncondition trits on y\nsymbols main 'Main'\n" + "".join(
        f"S{n} 'Question {n}'\n" for n in range(count))


def wide(count):
    """Menus of ten, each with braces, a choice, a number, a requirement and a derived symbol."""
    groups = range(0, count, 10)
    return declarations(count) + "menu main " + " ".join(f"m{n}" for n in groups) + "\n" + "".join(
        f"symbols m{n} 'Menu {n}' c{n} 'Choice {n}'\n"
        f"menu m{n} S{n} {{ S{n + 1}? S{n + 2}? }} S{n + 3} S{n + 4} S{n + 5}% S{n + 6}$ c{n}\n"
        f"choices c{n} S{n + 7} S{n + 8} S{n + 9}\ndefault S{n + 5} from 4 range 1-8\n"
        f"require S{n + 3} implies S{n + 4}\nderive D{n} from S{n} and S{n + 4}\n" for n in groups)


def chain(count):
    """Each symbol depends on the one before, requires it, and extends one long derivation."""
    links = range(1, count)
    return (declarations(count) + "menu main " + " ".join(f"S{n}" for n in range(count))
            + "\nderive D0 from S0\n" + "".join(
                f"unless S{n - 1} suppress dependent S{n}\nrequire S{n} implies S{n - 1}\n"
                f"derive D{n} from D{n - 1} and S{n}\n" for n in links))


def braces(count):
    """Each symbol stands in the braces of the one before."""
    return (declarations(count) + "menu main " + " { ".join(f"S{n}" for n in range(count))
            + " }" * (count - 1) + "\n")


def codezero(bench):
    project = SHARED / "cml2/codezero"
    if not project.is_dir():
        print("cml2: Codezero is not measured, as ../shared is not there")
        return
    rules, saved = project / "rules/config.rules", project / "configs/helloworld.cml"
    compiling = bench.cost("cmlcompile", "-o", "cz.out", rules, makes="cz.out", runs=101)
    batch = bench.cost("cmlconfigure", "-b", "-i", saved, "-s", "cz.config", "cz.out", makes="cz.config", runs=101)
    bench.report("cml2: Codezero, compile", compiling.ms, "ms", 10,
                 baseline=f"floor {bench.floor('cz.out', rules):.2f} ms, Python tools 210 ms")
    bench.report("cml2: Codezero, load a file and save", batch.ms, "ms", 3,
                 baseline=f"floor {bench.floor('cz.config', 'cz.out', saved):.2f} ms, Python tools 140 ms")
    bench.report("cml2: Codezero, rulebase", (bench.work / "cz.out").stat().st_size / 1000, "KB", 25,
                 baseline="Python tools 173 KB")


def scaling(bench, shape):
    costs = []
    for count in SIZES:
        (bench.work / "rules.cml").write_text(shape(count))
        compiling = bench.cost("cmlcompile", "rules.cml", makes="rules.out", runs=5)
        # In the long shapes, this one answer raises every other symbol.
        bench.run("cmlconfigure", "-b", "--set", f"S{count - 1}", "-s", "full")
        configuring = bench.cost("cmlconfigure", "-b", "--set", f"S{count - 1}", "-i", "full", "-s", "out",
                                 makes="out", runs=5)
        costs.append((compiling, configuring))
    for at, job in enumerate(("compile", "configure")):
        for field, unit, what in ((0, "ms", "time"), (1, "MB", "memory")):
            figures = [cost[at][field] for cost in costs]
            bench.report(f"cml2: {shape.__name__}, {job} {what} at ten times the size",
                         max(b / a for a, b in zip(figures, figures[1:])), "x", 12,
                         baseline=", ".join(f"{figure:.1f}" for figure in figures) + " " + unit)
    if shape is wide:
        bench.report("cml2: one local answer among 200,000 symbols",
                     float(bench.run("bench-answers", "rules.out").split()[0]), "ms", 0.1)


def figures(bench):
    codezero(bench)
    for shape in (wide, chain, braces):
        scaling(bench, shape)


if __name__ == "__main__":
    main(figures)
