#!/usr/bin/env python3
"""Measures --fix and cmlcheck on Linux for x86, and looks for unmet selects planted in a copy."""

import json
import os
import random
import re
import statistics
import subprocess
import sys
import time

import linux
import shapes as scalable
from measure import main

FIXES = 40

# The selector, and what it is made to select.
PLANTS = [
    ("SENSORS_LM75", "USB_SERIAL_GENERIC"),  # inside `if` blocks
    ("MINIX_FS", "EXT4_FS_POSIX_ACL"),  # a plain dependency
    ("JOYSTICK_XPAD", "SND_USB_AUDIO"),  # a chain of menus
    ("UFS_FS", "HTC_EGPIO"),  # of another architecture
    ("ADFS_FS", "X86_PAE"),  # only for 32 bits
    ("BEFS_FS", "SCHED_MC if NUMA || EXPERT"),  # under a condition
    ("XFS_QUOTA", "XFS_ONLINE_REPAIR"),  # shares one dependency, and lacks another
    ("HZ_300", "CRAMFS_MTD"),  # by a member of a choice
    ("QNX4FS_FS", "NLS_ISO8859_2 if NLS=m && QNX4FS_FS=y"),  # y over m, and in no other way
    ("EFS_FS", "VIRTIO_BLK if NR_CPUS = 77"),  # for one value of a number
]


def timed(bench, name, *arguments):
    """Seconds and megabytes. Findings are no failure."""
    start = time.monotonic()
    child = subprocess.Popen([bench.program(name), *map(str, arguments)], cwd=bench.work,
                             stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(status) not in ((0, 3) if name == "cmlcheck" else (0,)):
        sys.exit(f"{name} {arguments} failed")
    return time.monotonic() - start, usage.ru_maxrss / 1024


def fixes(bench):
    bench.run("cmlconfigure", "-b", "-i", linux.TREE / "arch/x86/configs/x86_64_defconfig", "-s", "base")
    possible = re.findall(r"^(\w+)=y", bench.run("cmlconfigure", "-b", "--all=yes", "-s", "-"), re.M)
    hidden = set(possible) - set(re.findall(r"CONFIG_\w+", (bench.work / "base").read_text()))
    times = [timed(bench, "cmlconfigure", "-b", "-i", "base", "--fix", "-D", name, "-s", "out")[0]
             for name in random.Random(1).sample(sorted(hidden), FIXES)]
    bench.report(f"solver: --fix of {FIXES} hidden symbols, median", statistics.median(times), "s", 0.2)
    bench.report(f"solver: --fix of {FIXES} hidden symbols, slowest", max(times), "s", 3)
    bench.run("cmlconfigure", "-b", "-i", "base", "--fix", "--set", "VIDEO_OV5640=m", "-s", "out")
    before, after = (dict(re.findall(r"^(\w+)=(.*)", (bench.work / name).read_text(), re.M)) for name in ("base", "out"))
    changes = sum(before.get(name) != after.get(name) for name in {*before, *after})
    bench.report("solver: values that the plan for VIDEO_OV5640=m changes", changes, "", 60)


def checks(bench):
    seconds, megabytes = timed(bench, "cmlcheck", "--only", "unmet", "--witnesses", "found")
    bench.report("solver: unmet selects, with witnesses", seconds, "s", 2)
    bench.report("solver: unmet selects, memory", megabytes, "MB", 500)
    bench.report("solver: all checks", timed(bench, "cmlcheck", "--json", "baseline")[0], "s", 300)
    seconds, _ = timed(bench, "cmlcheck", "--path", "drivers/gpu", "--baseline", "baseline")
    bench.report("solver: drivers/gpu against a baseline", seconds, "s", 1)


def chain(length):
    return "".join(f'config S{at}\n\tbool "s"\n' + (f"\tdepends on S{at - 1}\n" if at else "") for at in range(length))


def implementors(count, default):
    options = "".join(f"cdl_option S{at} {{\ndefault_value {default}\nimplements I }}\n" for at in range(count))
    return f"cdl_package CYGPKG_P {{\ncdl_interface I {{ requires {{ I <= 2 }} }}\n{options}}}\n"


def shapes(bench):
    size = 20000
    for name, rules in (("Kconfig.chain", chain(size)), ("on.cdl", implementors(size, 1)), ("off.cdl", implementors(size, 0))):
        (bench.work / name).write_text(rules)
        bench.run("cmlcompile", "-o", f"{name}.out", name)
    for label, target, command in (
        ("all checks of a chain 20,000 deep", 2, "cmlcheck Kconfig.chain.out"),
        ("--fix of its last symbol", 2, "cmlconfigure -b --fix --set S19999 Kconfig.chain.out"),
        ("switching off 20,000 implementors of an interface", 2, "cmlconfigure -b on.cdl.out"),
        ("--all=yes, where two of them may be on", 2, "cmlconfigure -b --all=yes off.cdl.out"),
        ("--fix of a third", 3, "cmlconfigure -b --fix --set S7 --set S8 --set S9 on.cdl.out"),
        ("all checks of that interface", 5, "cmlcheck on.cdl.out"),
    ):
        bench.report(f"solver: {label}", timed(bench, *command.split())[0], "s", target)


def scaling(bench):
    """Four times the size should take about four times as long; quadratic cost would show as 16."""
    for kinds, size in ((scalable.CHAINS, 3000), (scalable.CROWDS, 20000)):
        for name, make in kinds.items():
            size_here = scalable.AFFORDABLE.get(name, size)
            costs = []
            for count in (size_here // 4, size_here):
                file, text = make(count)
                (bench.work / file).write_text(text)
                bench.run("cmlcompile", "-o", "shape.out", file)
                costs.append(timed(bench, "cmlcheck", "-j1", "shape.out"))
            (quarter, _), (seconds, megabytes) = costs
            bench.report(f"solver: {size_here:,} {name}", seconds, "s", 15,
                         baseline=f"{megabytes:.0f} MB; {seconds / quarter:.1f} times a quarter of them")


def plant(copy):
    """Copies the tree's rules, adding a select at the top of each selector's definition."""
    for original in linux.TREE.rglob("Kconfig*"):
        text = original.read_bytes()
        for selector, select in PLANTS:
            text = re.sub(f"(?m)^[ \t]*(menu)?config {selector}\n".encode(), rf"\g<0>\tselect {select}\n".encode(), text)
        path = copy / original.relative_to(linux.TREE)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text)
    for script in (linux.TREE / "scripts").glob("*.sh"):
        (copy / "scripts" / script.name).symlink_to(script)


def planted(bench):
    plant(bench.work / "linux")
    bench.run("cmlcompile", "-j2", "Kconfig", env=dict(linux.environment(), srctree=str(bench.work / "linux")))
    timed(bench, "cmlcheck", "--only", "unmet", "--json", "findings")
    found = {(f["selector"], f["symbol"]) for f in json.loads((bench.work / "findings").read_text())["findings"]}
    count = sum((selector, select.split()[0]) in found for selector, select in PLANTS)
    bench.report("solver: planted unmet selects found", count, "", at_least=len(PLANTS))


def figures(bench):
    shapes(bench)
    scaling(bench)
    if not linux.is_there():
        print("solver: not measured; '../shared/conformance speed' sets up Linux")
        return
    bench.run("cmlcompile", "-j2", "Kconfig", env=linux.environment())
    fixes(bench)
    checks(bench)
    planted(bench)


if __name__ == "__main__":
    main(figures)
