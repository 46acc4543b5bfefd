"""Against a Linux tree: rules/conf.mk under its make, beside its own conf."""

import os
import re
import sys
import unittest
from pathlib import Path

import linux
from workspace import Workspace

FRAGMENT = Path(__file__).resolve().parents[2] / "rules/conf.mk"
CASES = linux.TREE / "scripts/kconfig/tests"


class Kernel(Workspace):
    def make(self, *goals):
        return self.run_here("make", "-s", "-C", linux.TREE, f"O={self.folder}/build", "ARCH=nios2", *goals,
                             MAKEFILES=str(FRAGMENT))

    def state(self, build):
        """What a build can see, and the stamps that were touched since the last look."""
        build = self.folder / build
        names = (".config", "include/config/auto.conf", "include/generated/autoconf.h", "include/generated/rustc_cfg")
        seen = {name: sorted((build / name).read_text().splitlines()) for name in names}
        stamps = [path for path in build.glob("include/config/*") if re.fullmatch(r"\w+", path.name)]
        seen["stamps"] = sorted(path.name for path in stamps if path.stat().st_mtime > 1)
        for path in stamps:
            os.utime(path, (1, 1))
        return seen

    def test_the_ordinary_targets(self):
        self.make("10m50_defconfig")
        self.assertEqual(list((self.folder / "build/scripts/kconfig").glob("*.o")), [])
        self.assertIn("NIOS2", self.state("build")["stamps"])
        self.make("syncconfig", "CMLFLAGS=--set MINIX_FS=m")
        state = self.state("build")
        self.assertEqual(state["stamps"], ["BUFFER_HEAD", "MINIX_FS"])
        self.assertIn("#define CONFIG_MINIX_FS_MODULE 1", state["include/generated/autoconf.h"])

    def test_the_same_files_as_conf(self):
        self.write("Kconfig", 'config MODULES\n\tbool "m"\n\tmodules\n\tdefault y\nconfig T\n\ttristate "t"\n'
                              'config H\n\thex "h"\n\tdefault 1f\n\tdepends on T\nconfig I\n\tint "i"\n\tdefault -3\n'
                              'config S\n\tstring "s"\n\tdefault "a\\"b\\\\c"\nconfig U\n\ttristate "u"\n\tdepends on T\n'
                              'choice\n\tprompt "c"\nconfig A\n\tbool "a"\nconfig B\n\tbool "b"\nendchoice\n')
        self.write("seed", "CONFIG_U=y\nCONFIG_B=y\n")
        for build in ("ours", "theirs"):
            (self.folder / build).mkdir()
        steps = (("--oldconfig", "\nm\n20\nx\n7\n a b \nm\n2\n"), ("--mod2yesconfig", ""), ("--yes2modconfig", ""),
                 ("--mod2noconfig", ""), ("--allmodconfig", ""), ("--allnoconfig", ""), ("--defconfig=seed", ""),
                 ("--oldaskconfig", "n\ny\n" + "\n" * 9))
        for mode, answers in steps:
            for build, program in (("ours", "cmlconf"), ("theirs", linux.CONF)):
                self.run_here("sh", "-ec", f'cd {build}; "$0" {mode} Kconfig; "$0" --syncconfig Kconfig', program,
                              answers=answers, srctree=str(self.folder), KCONFIG_ALLCONFIG="seed")
            self.assertEqual(self.state("ours"), self.state("theirs"), mode)

    def test_the_dialogues_of_its_own_tests(self):
        for case, mode, answers, expected in (("auto_submenu", "--oldaskconfig", "", "expected_stdout"),
                                              ("choice", "--oldaskconfig", "", "oldask0_expected_stdout"),
                                              ("new_choice_with_dep", "--oldconfig", "y\n", "expected_stdout")):
            start = CASES / case / "config"
            self.write(".config", start.read_text() if start.exists() else "")
            said = self.conf(mode, answers=answers + "\n" * 50, srctree=str(CASES / case)).stdout
            self.assertIn((CASES / case / expected).read_text().strip(), said)


if __name__ == "__main__":
    unittest.main() if linux.is_there() and linux.CONF.exists() else sys.exit(linux.SKIPPED)
