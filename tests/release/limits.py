"""Each stated limit refuses clearly under a cap on memory and processor time; large input works."""

import resource
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import shapes

MEMORY, SECONDS = 2 << 30, 60
BUILT = sys.argv[1:]
START = "start main symbols main 'Main' A 'A' menu main A\n"


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))


class Limits(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_capped(self, *command, files=None, status=0):
        for name, text in (files or {}).items():
            (self.folder / name).write_text(text)
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, preexec_fn=cap)
        self.assertEqual(done.returncode, status, done.stderr[-500:])
        return done

    def refuses(self, message, files, *command):
        errors = self.run_capped(*(command or ("cmlcompile", next(iter(files)))), files=files, status=1).stderr
        self.assertIn(message, errors)
        self.assertLess(len(errors), 200000)

    def test_file_size(self):
        with open(self.folder / "huge", "w") as sparse:
            sparse.truncate(300 << 20)
        self.run_capped("cmlcompile", "rules.cml", files={"rules.cml": START})
        for file in ("huge", "/dev/zero"):
            for command in (["cmlcompile"], ["cmlconfigure", "-b"], ["cmlconfigure", "-b", "-i"]):
                self.refuses("limit of 256 MiB", {}, *command, file)

    def test_depth_of_inclusion(self):
        for name in ("rules", "Kconfig"):
            self.refuses("nested more than 200 deep", {f"{name}{n}": f'source "{name}{n + 1}"\n' for n in range(300)})

    def test_number_of_inclusions(self):
        for name in ("rules", "Kconfig"):
            files = {f"{name}{n}": f'source "{name}{n + 1}"\n' * 10 for n in range(9)}
            self.refuses("limit of 100000 files", {**files, f"{name}9": ""})

    def test_nesting(self):
        for text in ("(" * 10**6, "not " * 10**6, "A ? y : " * 10**6):
            self.refuses("nested more than 1000 deep", {"rules.cml": f"{START}require {text} A"})
        for text in ("config A\n def_bool " + "(" * 10**6, "config A\n def_bool " + "!" * 10**6,
                     "if y\n" * 10**6, "$(" * 10**4 + ")" * 10**4):
            self.refuses("nested more than 1000 deep", {"Kconfig": text + "\n"})

    def test_macro_expansion(self):
        self.refuses("limit of 128 MiB", {"Kconfig": "".join(
            f"x{n} = $(x{n + 1})$(x{n + 1})\n" for n in range(100)) + "$(x0)\n"})

    def test_number_of_messages(self):
        self.refuses("further errors are not shown", {"rules.cml": START + "".join(
            f"require MISSING{n}\n" for n in range(100000))})

    def test_long_chains_need_no_stack(self):
        count = 200000
        rules = ("start main symbols main 'Main'" + "".join(f" S{n} ''" for n in range(count)) + "\nmenu main "
                 + " { ".join(f"S{n}" for n in range(count)) + " }" * (count - 1) + f"\nderive D{count} from S0\n"
                 + "".join(f"derive D{n} from D{n + 1}\n" for n in range(count))
                 + "derive SUM from 0" + " + S1" * count + "\nrequire D0 or not S0\n")
        self.run_capped("cmlcompile", "rules.cml", files={"rules.cml": rules})
        done = self.run_capped("cmlconfigure", "-b", "--set", f"S{count - 1}", "--why", "D0", "-s", "-")
        self.assertIn(f"SUM={count}\n", done.stdout)

    def test_ten_times_the_size_of_linux(self):
        count = 180000
        rules = "config MODULES\n\tdef_bool y\n\tmodules\n" + "".join(
            f'config S{n}\n\ttristate "Question {n}"\n\tdepends on {f"S{n // 3}" if n else "y"}\n'
            f"\tselect L{n % 2000}\n\thelp\n\t  The help for question {n}.\n" for n in range(count)
        ) + "".join(f"config L{n}\n\ttristate\n" for n in range(2000))
        self.run_capped("cmlcompile", "Kconfig", files={"Kconfig": rules})
        saved = self.run_capped("cmlconfigure", "-b", "--all=mod", "-s", "-").stdout
        self.assertEqual(saved.count("=m\n"), count + 2000)
        again = self.run_capped("cmlconfigure", "-b", "-i", "saved", "-s", "-", files={"saved": saved})
        self.assertEqual((again.stdout, again.stderr), (saved, ""))

    def check_shapes(self, kinds, size):
        for name, make in kinds.items():
            file, text = make(shapes.AFFORDABLE.get(name, size))
            if file.endswith(".cdl") and "TCL_SCRIPTS" not in BUILT:
                continue
            with self.subTest(name):
                self.run_capped("cmlcompile", file, files={file: text})
                done = subprocess.run(["cmlcheck", "-j1"], cwd=self.folder, capture_output=True, text=True, preexec_fn=cap)
                self.assertIn(done.returncode, (0,) if kinds is shapes.CHAINS else (0, 3), done.stderr[-500:])
                self.assertNotIn("undecided", done.stderr[-500:])

    @unittest.skipUnless("CADICAL" in BUILT, "the solver is not built")
    def test_checking_chains_of_numbers(self):
        self.check_shapes(shapes.CHAINS, 2000)

    @unittest.skipUnless("CADICAL" in BUILT, "the solver is not built")
    def test_checking_many_names_selects_and_choices(self):
        self.check_shapes(shapes.CROWDS, 10000)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
