"""Against a Linux tree: the cases of its scripts/kconfig/tests, and rules/kbuild.mk under its make."""

import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import linux

CASES = linux.TREE / "scripts/kconfig/tests"
FRAGMENT = Path(__file__).resolve().parents[2] / "rules/kbuild.mk"


class InFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_here(self, *command, status=0, **environment):
        done = subprocess.run(command, cwd=self.folder, env=dict(os.environ, **environment), text=True,
                              capture_output=True, stdin=subprocess.DEVNULL)
        self.assertEqual(done.returncode, status, done.stderr)
        return done


class KernelCases(InFolder):
    """Their expected files are read from the tree. Messages are ours, so only their gist is compared."""

    def compile(self, case, status=0):
        return self.run_here("cmlcompile", "Kconfig", status=status, srctree=str(CASES / case))

    def configure(self, *arguments):
        return self.run_here("cmlconfigure", "-b", *arguments, "-s", "-").stdout

    def test_whole_configurations(self):
        self.compile("choice")
        for word in ("no", "yes", "mod", "def"):
            expected = (CASES / f"choice/all{word}_expected_config").read_text()
            self.assertIn(expected, self.configure(*[f"--all={word}"][:word != "def"]))

    def test_old_configurations(self):
        self.compile("no_write_if_dep_unmet")
        case = CASES / "no_write_if_dep_unmet"
        self.assertIn((case / "expected_config").read_text(), self.configure("-i", case / "config", "--set", "A=n"))

    def test_minimal_files_and_ranges(self):
        case = CASES / "savedefconfig_range"
        self.compile(case.name)
        self.configure("-i", case / "config", "--minimal", "minimal")
        self.assertEqual((self.folder / "minimal").read_text(), (case / "expected_defconfig").read_text())

    def test_random_choices_reach_every_legal_result_and_no_other(self):
        for case in ("choice_randomize", "choice_randomize2"):
            self.compile(case)
            expected = {file.read_text() for file in (CASES / case).glob("expected_config*")}
            results = [self.configure("--all=random", "--seed", str(seed)) for seed in range(40)]
            self.assertEqual({next((e for e in expected if e in result), result) for result in results}, expected)

    def test_only_new_choices_are_asked(self):
        case = CASES / "new_choice_with_dep"
        self.compile(case.name)
        done = subprocess.run(["cmlconfigure", "-t", "--new", "-i", case / "config", "-s", "out"], input="y\n",
                              cwd=self.folder, text=True, capture_output=True, check=True)
        asked = lambda text: re.findall(r"\((\w+)\)(?:.*\(NEW\))", text)
        self.assertEqual(asked(done.stdout), asked((case / "expected_stdout").read_text()))

    def test_automatic_submenus(self):
        self.compile("auto_submenu")
        ours = re.findall(r"^( +)(\w+)", self.run_here("cmlconfigure", "-l").stdout, re.M)
        theirs = re.findall(r"^( *)\w+ \((\w+)\)", (CASES / "auto_submenu/expected_stdout").read_text(), re.M)
        # Theirs shows the members of the choice under A1 as a numbered list.
        self.assertEqual([(indent[2:], name) for indent, name in ours if not name.startswith("A1_")], theirs)

    def test_cycles(self):
        errors = self.compile("err_recursive_dep", status=1).stderr
        expected = (CASES / "err_recursive_dep/expected_stderr").read_text()
        self.assertEqual(errors.count("is part of a cycle"), expected.count("recursive dependency detected"))
        for name in set(re.findall(r"symbol (\w+) ", expected)):
            self.assertRegex(errors, rf"Kconfig:\d+:\d+: \w+: {name} ")
        errors = self.compile("err_recursive_inc", status=1).stderr
        places = re.findall(r"Kconfig\.inc\d:\d+", (CASES / "err_recursive_inc/expected_stderr").read_text())
        self.assertEqual(set(re.findall(r"Kconfig\.inc\d:\d+", errors)), set(places))

    def test_macros(self):
        self.assertIn("refers to itself", self.compile("preprocess/circular_expansion", status=1).stderr)
        for case in ("builtin_func", "escape", "variable"):
            done, folder = self.compile(f"preprocess/{case}"), CASES / "preprocess" / case
            warnings = re.findall(r"^(Kconfig:\d+):\d+: warning(: .*\n)", done.stderr, re.M)
            self.assertEqual("".join(map("".join, warnings)), (folder / "expected_stderr").read_text())
            if (folder / "expected_stdout").exists():
                self.assertEqual(done.stdout, (folder / "expected_stdout").read_text())


class Kbuild(InFolder):
    def make(self, *goals):
        return self.run_here("make", "-s", "-C", linux.TREE, f"O={self.folder}", "ARCH=nios2", *goals,
                             MAKEFILES=str(FRAGMENT))

    def test_the_kernel_accepts_our_configuration_unchanged(self):
        self.make("cml_10m50_defconfig")
        config, rulebase = self.folder / ".config", self.folder / "scripts/kconfig/rules.out"
        ours, compiled = config.read_text(), rulebase.stat().st_mtime_ns
        self.assertIn("CONFIG_NIOS2=y", ours)
        self.make("syncconfig")
        self.assertEqual(config.read_text(), ours)

        self.make("cmlolddefconfig", "CMLFLAGS=--set EXT4_FS=m")
        self.assertIn("CONFIG_JBD2=m", config.read_text())
        self.assertIn("General setup", self.make("cmlconfig").stdout)
        self.make("cmlsavedefconfig")
        self.assertIn("CONFIG_EXT4_FS=m", (self.folder / "defconfig").read_text())
        self.assertEqual(rulebase.stat().st_mtime_ns, compiled)


if __name__ == "__main__":
    unittest.main() if linux.is_there() else sys.exit(linux.SKIPPED)
