"""What users have stored must open in every later version.

Each folder of format-N/ holds a rulebase that was compiled from our own examples, files saved with
it, and the values that they had. Once their format is released, they are never made again.
"""

import json
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

# A rulebase's own options may name an output, so the tests run in a copy.
COPY = tempfile.TemporaryDirectory()
FOLDERS = [shutil.copytree(sample, Path(COPY.name, sample.parent.name, sample.name))
           for sample in sorted(Path(__file__).parent.glob("format-*/*"))]


class Formats(unittest.TestCase):
    def configure(self, folder: Path, *arguments: str) -> str:
        done = subprocess.run(["cmlconfigure", "-b", *arguments, "rulebase"], cwd=folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def test_there_is_a_sample_of_each_language(self):
        for number in (1, 2):
            samples = {f.name for f in FOLDERS if (f / "rulebase").read_bytes()[8] == number}
            self.assertLessEqual({"cml2", "kconfig", "cdl"}, samples, f"format {number}")

    def test_a_dialect_saves_as_it_did(self):
        for folder in (f for f in FOLDERS if f.name == "kconfig"):
            self.assertEqual(self.configure(folder, "-i", "saved", "-s", "-"), (folder / "saved").read_text())

    def test_saved_files_load_to_their_values(self):
        for folder in FOLDERS:
            for saved in ("saved", "minimal"):
                state = json.loads(self.configure(folder, "--strict", "-i", saved, "--json", "-"))
                values = [f"{name}={symbol['value']}" for name, symbol in state["symbols"].items()]
                self.assertEqual(values, (folder / "values").read_text().splitlines(), folder / saved)

    def test_prompts_and_help_open_too(self):
        for folder in FOLDERS:
            name, *texts = (folder / "texts").read_text().splitlines()
            done = subprocess.run(["cmlconfigure", "-t", "rulebase"], cwd=folder, input=f"w {name}\n? {name}\nq\n",
                                  capture_output=True, text=True, check=True)
            for text in texts:
                self.assertIn(text, done.stdout, folder)


if __name__ == "__main__":
    unittest.main()
