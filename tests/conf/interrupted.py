"""Whatever stops or disturbs cmlconf, a build that looks up to date to make is up to date."""

import os
import subprocess
import time
import unittest

from workspace import Workspace

NAMES = [f"S{number}" for number in range(300)]
MAKEFILE = """include include/config/auto.conf include/config/auto.conf.cmd
all: ; @echo $(CONFIG_S0) $(CONFIG_TEXT)
%/config/auto.conf %/config/auto.conf.cmd: .config ; @echo sync; cmlconf --syncconfig Kconfig
FORCE:
.DEFAULT_GOAL := all
"""


class Interrupted(Workspace):
    def setUp(self):
        super().setUp()
        self.write("Kconfig", "".join(f'config {name}\n\tbool "b"\n' for name in NAMES)
                   + 'config TEXT\n\tstring\n\tdefault "$(WORD)"\n')
        self.write("Makefile", MAKEFILE)
        self.env["WORD"] = "one"
        self.conf("--allnoconfig")

    def start(self, mode):
        return subprocess.Popen(["cmlconf", "-s", mode, "Kconfig"], cwd=self.folder, env=self.env,
                                stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)

    def make(self, **env):
        return self.run_here("timeout", "60", "make", "-s", "--no-print-directory", **env).stdout.split()

    def check_build(self):
        """After make, all the files say the same."""
        self.make()
        on = [line for line in self.read(".config").splitlines() if line.endswith("=y")]
        self.assertEqual([line for line in self.read("include/config/auto.conf").splitlines() if "=y" in line], on)
        self.assertEqual(self.read("include/generated/autoconf.h").count(" 1\n"), len(on))
        self.assertEqual(self.read("include/generated/rustc_cfg").count('="y"'), len(on))

    def test_make_syncs_once_for_each_change(self):
        self.make()
        self.assertEqual(self.make(), ["one"])
        self.assertEqual(self.make(WORD="two"), ["sync", "two"])
        self.assertEqual(self.make(WORD="two"), ["two"])
        self.settle()
        os.utime(self.folder / "Kconfig")
        self.assertEqual(self.make(WORD="two"), ["sync", "two"])
        self.conf("--allyesconfig", WORD="two")
        self.assertEqual(self.make(WORD="two"), ["sync", "y", "two"])

    def test_killed(self):
        began = time.monotonic()
        self.start("--syncconfig").wait()
        whole = 2 * (time.monotonic() - began)
        stamps = [self.folder / "include/config" / name for name in NAMES]
        for step in range(24):
            self.conf("--allnoconfig" if step % 2 else "--allyesconfig")
            for stamp in filter(os.path.exists, stamps):
                os.utime(stamp, (1, 1))
            process = self.start("--syncconfig")
            time.sleep(whole * step / 24)
            process.kill()
            process.wait()
            self.check_build()
            self.assertEqual([stamp.name for stamp in stamps if stamp.stat().st_mtime <= 1], [])

    def test_failing_halfway(self):
        self.make()
        (self.folder / "include/generated/rustc_cfg").unlink()
        (self.folder / "include/generated/rustc_cfg").mkdir()
        self.assertIn("rustc_cfg", self.conf("--syncconfig", status=1).stderr)
        (self.folder / "include/generated/rustc_cfg").rmdir()
        self.assertEqual(self.make(), ["sync", "one"])

    def test_several_at_once(self):
        for _ in range(4):
            modes = ("--allyesconfig", "--syncconfig", "--allnoconfig", "--syncconfig", "--randconfig")
            processes = [self.start(mode) for mode in modes]
            self.assertEqual([process.wait() for process in processes], [0] * len(modes))
            self.check_build()


if __name__ == "__main__":
    unittest.main()
