#!/usr/bin/env python3
"""Measures cf2compile against its targets, one line a figure: name, measured value, target.

    cf2.py FOLDER_OF_PROGRAMS

Times are processor times, the least of several runs. The status is 1 if a target is missed.
"""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

RUNS = 5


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


def milliseconds(program, files, status=0):
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, f"{name}.cf2").write_text(text)
        times = []
        for _ in range(RUNS):
            before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
            done = subprocess.run([program, "main.cf2", "-o", "-.json"], cwd=folder, text=True,
                                  stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
            times.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
            if done.returncode != status:
                sys.exit(f"status {done.returncode}, not {status}:\n{done.stderr}")
        return 1000 * min(times)


def figures(program):
    usual = milliseconds(program, fleet(1000, 50))
    yield "1,000 machines, 50 aspects", usual, 200, "ms"
    yield "ten times the machines", milliseconds(program, fleet(10000, 50)) / usual, 12, "x"
    yield "ten times the aspects", milliseconds(program, fleet(1000, 500)) / usual, 12, "x"
    yield "200 stacked diamonds", milliseconds(program, diamonds(200)), 200, "ms"
    for name, files in RUNAWAYS.items():
        yield f"{name} refused", milliseconds(program, files, status=1), 1000, "ms"


def main(folder):
    missed = False
    for name, value, target, unit in figures(Path(folder, "cf2compile").resolve()):
        print(f"{'cf2: ' + name:40} {value:8.1f} {unit:2}  target {target} {unit}", flush=True)
        missed |= value > target
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
