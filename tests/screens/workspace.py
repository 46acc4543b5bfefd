"""What the tests of the front ends share: a folder of files, with programs run in it."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from front_ends import ENVIRONMENT, PATIENCE, until

HERE = Path(__file__).resolve().parent


class Workspace(unittest.TestCase):
    """A folder that holds rules.out, which is compiled from rules.cml."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.compile("rules.cml")

    def compile(self, name, more=""):
        self.write(name, (HERE / name).read_text("utf-8") + more)
        self.run_program("cmlcompile", name)

    def run_program(self, *command, stdin="", **environment):
        done = subprocess.run(command, cwd=self.folder, input=stdin, capture_output=True,
                              encoding="utf-8", env={**ENVIRONMENT, **environment}, timeout=PATIENCE)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done

    def write(self, name, text):
        (self.folder / name).write_text(text, "utf-8")

    def read(self, name):
        until((self.folder / name).exists, lambda: f"{name} was not written")
        return (self.folder / name).read_text("utf-8")

    def need_solver(self):
        if not (Path(shutil.which("cmlconfigure")).parents[1] / "lib/cml/sat.so").exists():
            self.skipTest("the solver is not built")

    def start(self, driver, *arguments, **options):
        running = driver(self.folder, *arguments, **options)
        self.addCleanup(running.close)
        return running
