"""Compares us with a dialect's own tool on random rule sets: .config, the minimal file, the header.

    differential.py DIALECT [--conf PROGRAM] [--seed N] [--count N] [--keep FOLDER]

The tool is the `conf` that is named; by default, the one that ../shared/conformance has built for
`linux` or `linux-6.1`, and for `kconfiglib` the Python module. --keep saves each differing case.
"""

import argparse
import importlib.util
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable

import linux
from random_rules import Forms, RuleSet

OLDER = Forms(older_choices=True)
OLDEST = Forms("option modules", older_choices=True)
FORMS = {"linux": Forms(), "linux-6.1": OLDER, "barebox": OLDER, "coreboot": OLDER, "openwrt": OLDER,
         "buildroot": OLDEST, "u-boot": OLDEST, "kconfiglib": OLDEST}
CONFS = {"linux": linux.CONF, "linux-6.1": linux.CACHE / "build-6.1/scripts/kconfig/conf"}
FILES_A_RULE_SET = 3
sys.path.append("/usr/lib/python3/dist-packages")  # where Debian puts kconfiglib, for any Python

Outputs = dict[str, list[str]]
Tool = Callable[[Path, str], Outputs]  # from a folder with Kconfig in it, and a file to load


def run(folder: Path, *command: object, check: bool = True) -> bool:
    environment = {"PATH": os.environ["PATH"], "CONFIG_": "CONFIG_", "BR2_CONFIG": ".config",
                   "KCONFIG_NOSILENTUPDATE": "1"}
    return subprocess.run(list(map(str, command)), cwd=folder, env=environment, check=check, capture_output=True,
                          stdin=subprocess.DEVNULL, timeout=10).returncode == 0


def collect(folder: Path, config: str, minimal: str, header: str) -> Outputs:
    outputs = {kind: (folder / name).read_text().splitlines()
               for kind, name in (("config", config), ("minimal", minimal), ("header", header)) if name}
    if header:
        outputs["header"] = sorted(line for line in outputs["header"] if line.startswith("#"))
    return outputs


def conf_tool(program: Path, has_header: bool) -> Tool:
    def configure(folder: Path, saved: str) -> Outputs:
        (folder / "include/generated").mkdir(parents=True, exist_ok=True)
        (folder / "include/config").mkdir(exist_ok=True)
        run(folder, program, f"--defconfig={saved}", "Kconfig")
        shutil.copy(folder / ".config", folder / "first")
        # The other two start from the saved file, so they count only if conf loads that unchanged.
        if not run(folder, program, "--syncconfig", "Kconfig", check=False) or \
                (folder / ".config").read_bytes() != (folder / "first").read_bytes():
            return collect(folder, "first", "", "")
        run(folder, program, "--savedefconfig=minimal", "Kconfig")
        return collect(folder, "first", "minimal", "include/generated/autoconf.h" * has_header)

    return configure


def kconfiglib_tool(folder: Path, saved: str) -> Outputs:
    import kconfiglib

    try:
        rules = kconfiglib.Kconfig(str(folder / "Kconfig"), warn=False)
    except kconfiglib.KconfigError as error:
        raise subprocess.CalledProcessError(1, ["Kconfiglib"], stderr=str(error)) from error
    rules.load_config(str(folder / saved))
    rules.write_config(str(folder / "first"))
    rules.write_min_config(str(folder / "minimal"))
    rules.write_autoconf(str(folder / "header"))
    return collect(folder, "first", "minimal", "header")


def ours(folder: Path, saved: str) -> Outputs:
    run(folder, "cmlconfigure", "-b", "-i", saved, "-s", "ours", "--minimal", "ours.minimal", "-h", "ours.h")
    return collect(folder, "ours", "ours.minimal", "ours.h")


def difference(folder: Path, tool: Tool) -> str:
    """What differs on the file `saved`, if anything."""
    want, got = tool(folder, "saved"), ours(folder, "saved")
    for kind, lines in want.items():
        if lines == got[kind]:
            continue
        # Where the tool's minimal file loses something, ours has the lines that bring it back.
        if kind == "minimal" and set(lines) < set(got[kind]):
            shutil.copy(folder / "minimal", folder / "lossy")
            if tool(folder, "lossy")["config"] != want["config"]:
                continue
        return f"{kind}: {sorted(set(lines) - set(got[kind]))} against our {sorted(set(got[kind]) - set(lines))}"
    return ""


def compare(dialect: str, forms: Forms, tool: Tool, seeds: range, keep: "Path | None") -> int:
    """Returns how many of the rule sets differ."""
    failures = 0
    for seed in seeds:
        rules = RuleSet(seed, forms)
        with tempfile.TemporaryDirectory() as name:
            folder, problem = Path(name), ""
            (folder / "Kconfig").write_text(rules.text)
            try:
                run(folder, "cmlcompile", "--dialect", dialect, "Kconfig")
                for _ in range(FILES_A_RULE_SET):
                    (folder / "saved").write_text(rules.saved_file())
                    if problem := difference(folder, tool):
                        break
            except subprocess.CalledProcessError as error:
                problem = f"{error.cmd[0]} ends with {error.returncode}: {error.stderr[-300:]}"
            if problem:
                failures += 1
                print(f"seed {seed}: {problem}", flush=True)
                if keep:
                    shutil.copytree(folder, keep / str(seed), dirs_exist_ok=True)
    print(f"{dialect}: {failures} of {len(seeds)} rule sets differ")
    return failures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("dialect", choices=FORMS)
    parser.add_argument("--conf", type=lambda text: Path(text).resolve())
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--keep", type=Path)
    options = parser.parse_args()
    conf = options.conf or CONFS.get(options.dialect)
    if conf and conf.exists():
        tool = conf_tool(conf, has_header=options.dialect != "openwrt")
    elif options.dialect == "kconfiglib" and importlib.util.find_spec("kconfiglib"):
        tool = kconfiglib_tool
    else:
        print(f"The tool of {options.dialect} is not there.")
        return linux.SKIPPED
    seeds = range(options.seed, options.seed + options.count)
    return int(compare(options.dialect, FORMS[options.dialect], tool, seeds, options.keep) > 0)


if __name__ == "__main__":
    sys.exit(main())
