"""A .config from cf2compile means the same to CML2 rules, to Kconfig rules and to Linux's.

    defconfig.py Quoting | Linux
"""

import json
import os
import subprocess
import sys
import unittest

import linux
from workspace import Workspace

TEXTS = ["", "y", "n", "m", "0x1F", "12", "true", " two  words ", "it's \"$HOME\" `id` \\n \\", "# é\t★"]


def quoted(text):
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


class Link(Workspace):
    environment = os.environ

    def tool(self, *words, stdin=""):
        return subprocess.run(words, cwd=self.folder, env=self.environment, input=stdin,
                              capture_output=True, encoding="utf-8")

    def compile_rules(self, *words):
        done = self.tool("cmlcompile", *words)
        self.assertEqual(done.returncode, 0, done.stderr)

    def configure(self, source, path=""):
        answers = self.compile(source, "-o", f"-.config:{path}")
        self.assertEqual(answers.returncode, 0, answers.stderr)
        return self.tool("cmlconfigure", "-b", "-I", "-", "-s", ".config", "--json", "state.json",
                         stdin=answers.stdout)

    def assert_values(self, done, expected):
        self.assertEqual(done.returncode, 0, done.stderr)
        symbols = json.loads((self.folder / "state.json").read_text())["symbols"]
        self.assertEqual({name: symbols[name]["value"] for name in expected}, expected)


class Quoting(Link):
    texts = {f"S{number}": text for number, text in enumerate(TEXTS)}

    def assert_text_stays_text(self):
        source = "\n".join(f"{name} => {quoted(text)}" for name, text in self.texts.items())
        self.assert_values(self.configure(source), self.texts)

    def test_cml2(self):
        self.write("rules.cml", 'symbols main "Main"\n'
                   + "".join(f'{name} "{name}"\n' for name in self.texts)
                   + "start main\nmenu main " + "".join(f"{name}$ " for name in self.texts)
                   + "".join(f'\ndefault {name} from "unset"' for name in self.texts))
        self.compile_rules("rules.cml")
        self.assert_text_stays_text()

    def test_kconfig(self):
        self.write("Kconfig", "".join(f'config {name}\n\tstring "{name}"\n\tdefault "unset"\n'
                                      for name in self.texts))
        self.compile_rules("Kconfig")
        self.assert_text_stays_text()


class Linux(Link):
    environment = linux.environment()

    def test_layers_are_checked_against_the_kernel(self):
        self.write("base.cf2", "CONFIG_64BIT => true, MODULES => true, NET => true, INET => true\n"
                   "SMP => true, NR_CPUS => 2, LOG_BUF_SHIFT => 14, SWAP => false")
        self.write("router.cf2", "import(base), BRIDGE => m, NR_CPUS ~(sum)> 4, LOG_BUF_SHIFT ~(max)> 18")
        self.write("storage.cf2", "import(base), EXT4_FS => true, NR_CPUS ~(sum)> 8, HZ_1000 => true\n"
                   "PHYSICAL_ALIGN => '0x400000'")
        source = f"""
            boards.gateway => {{ import(router), import(storage), DEFAULT_INIT => {quoted(TEXTS[8])} }}
            boards.offline => {{ import(router), NET => false }}"""
        self.compile_rules("Kconfig")
        self.assert_values(self.configure(source, "boards.gateway"), {
            "64BIT": "y", "BRIDGE": "m", "LLC": "m", "NR_CPUS": "14", "LOG_BUF_SHIFT": "18", "SWAP": "n",
            "EXT4_FS": "y", "HZ": "1000", "PHYSICAL_ALIGN": "0x400000", "DEFAULT_INIT": TEXTS[8]})
        refused = self.configure(source, "boards.offline")
        self.assertEqual(refused.returncode, 3, refused.stderr)
        self.assertIn("NET", refused.stderr)


if __name__ == "__main__":
    if "Linux" in sys.argv and not linux.is_there():
        sys.exit(linux.SKIPPED)
    unittest.main()
