"""What the CF2 test scripts share: a folder of files, and cf2compile run in it."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("CF2")}


class Workspace(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, contents):
        (self.folder / name).write_bytes(contents.encode() if isinstance(contents, str) else contents)

    def compile(self, source, *options, stdin=""):
        self.write("main.cf2", source)
        done = subprocess.run(["cf2compile", "main.cf2", *options], cwd=self.folder, input=stdin,
                              env=ENVIRONMENT, capture_output=True, encoding="utf-8", timeout=60)
        self.assertIn(done.returncode, (0, 1), done.stderr)
        return done

    def value(self, source, *options, **more):
        done = self.compile(source, "-o", "-.json", *options, **more)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def refusal(self, source, *options, **more):
        done = self.compile(source, *options, **more)
        self.assertEqual((done.returncode, done.stdout), (1, ""), done.stderr)
        return done.stderr
