"""A folder in which a test runs cmlconf."""

import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path


class Workspace(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(("KCONFIG_", "CML"))}

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        path.chmod(0o755)

    def read(self, name):
        return (self.folder / name).read_text()

    def settle(self):
        """Waits until the files are old enough for their times to be trusted."""
        time.sleep(0.03 if self.folder.stat().st_ctime_ns % 10**9 else 2.1)

    def run_here(self, *command, status=0, answers="", **env):
        done = subprocess.run(command, cwd=self.folder, env=self.env | env, input=answers, text=True,
                              capture_output=True)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def conf(self, *arguments, **options):
        return self.run_here("cmlconf", "-s", *arguments, "Kconfig", **options)
