#!/usr/bin/env python3
"""Measures cf2compile: a large fleet, diamonds of imports, and programs that would never end."""

from measure import main


def fleet(machines, aspects):
    """Each aspect imports a common base, and sums, maximises, merges, assigns and branches."""
    files = {"base": "Disk => 100\nKernel => 1\nPackages => { libc => true }\nOwner => nobody\n"}
    for n in range(aspects):
        files[f"aspect{n}"] = (
            f"import(base)\nDisk ~(sum)> {n}\nKernel ~(max)> {n % 7}\nPackages.p{n} => true\n"
            f'Url{n} => "https://${{Domain}}/{n}"\n'
            f"if ($Domain != '') then {{ Port{n} => {8000 + n} }}\n")
    imports = ", ".join(f"import(aspect{n})" for n in range(aspects))
    files["main"] = "Domain => 'example.org'\n" + "".join(
        f"Machines.m{n} => {{ {imports}, Owner => u{n}, Disk ~(sum)> {n} }}\n"
        for n in range(machines))
    return files


def diamonds(count):
    """There are 2**count routes from the top to the bottom."""
    files = {"main": "import(top0)\n", f"top{count}": "Total => 0\nSeen => {}\n"}
    for n in range(count):
        files[f"top{n}"] = f"import(left{n}), import(right{n})\n"
        for side in ("left", "right"):
            files[f"{side}{n}"] = f"import(top{n + 1})\nTotal ~(sum)> 1\nSeen.{side}{n} => true\n"
    return files


RUNAWAYS = {
    "endless macro": {"main": "def f(n) = f($n + 1)\nX => f(0)\n"},
    "branching macro": {
        "main": "def f(n) = if ($n == 0) then 1 else f($n - 1) + f($n - 1)\nX => f(99)\n"},
    "branching inline macro": {"main": "def f() = { f(), f() }\nf()\n"},
    "doubling text": {"main": "def f(s, n) = if ($n == 0) then $s else f($s ++ $s, $n - 1)\n"
                              "X => f(a, 99)\n"},
    "doubling list": {"main": "X => $L99\nprivate L0 => 1\n" + "".join(
        f"private L{n + 1} => [$L{n}, $L{n}]\n" for n in range(99))},
    "endless import": {"main": "X => import(other)\n", "other": "Y => import(main)\n"},
    "backtracking regex": {"main": f"X => '{'a' * 100}!' =~ /^(a+)+$/\n"},
}


def milliseconds(bench, files, **outcome):
    for name, text in files.items():
        (bench.work / f"{name}.cf2").write_text(text)
    return bench.cost("cf2compile", "main.cf2", "-o", "out.json", makes="out.json", runs=5, **outcome).ms


def figures(bench):
    usual = milliseconds(bench, fleet(1000, 50))
    bench.report("cf2: 1,000 machines of 50 aspects", usual, "ms", 200)
    bench.report("cf2: ten times the machines", milliseconds(bench, fleet(10000, 50)) / usual, "x", 12)
    bench.report("cf2: ten times the aspects", milliseconds(bench, fleet(1000, 500)) / usual, "x", 12)
    bench.report("cf2: 200 stacked diamonds", milliseconds(bench, diamonds(200)), "ms", 200)
    for name, files in RUNAWAYS.items():
        refusal = milliseconds(bench, files, status=1, says="limit|imports itself|backtracks")
        bench.report(f"cf2: {name} refused", refusal, "ms", 1000)


if __name__ == "__main__":
    main(figures)
