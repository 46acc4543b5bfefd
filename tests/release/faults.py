"""Fails each allocation and each write in turn, in every program and for every language.

Whatever goes wrong, the program says so and exits with 1, or else does its job right; each old
file is whole, and nothing is left lying about.

    faults.py PATH_OF_THE_INJECTING_LIBRARY
"""

import itertools
import os
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
SAMPLES = SOURCE / "tests/release/format-1"
OLD = b"# what was there before\n"
OUTPUTS = "-s out.config --json out.json --minimal out.minimal"

# Large libraries allocate thousands of times, so past this many faults only a sample is tried.
EXHAUSTIVE = 150

JOBS = [
    f"cmlcompile -o out.rulebase --depfile out.d {SOURCE}/rules/example/rules.cml",
    f"cmlcompile -j2 -o out.rulebase {SAMPLES}/kconfig/Kconfig",
    f"cmlconfigure -b -i {SAMPLES}/cml2/saved --set REALTIME {OUTPUTS} -h out.h {SAMPLES}/cml2/rulebase",
    f"cmlconfigure -t -i {SAMPLES}/kconfig/saved {OUTPUTS} -h out.h {SAMPLES}/kconfig/rulebase",
    f"cmlconfigure -b -i {SAMPLES}/cdl/saved {OUTPUTS} -h . {SAMPLES}/cdl/rulebase",
    f"cf2compile {SOURCE}/rules/cf2/fleet.cf2 -o out.json -o out.cf2 -o out.config:boards.gateway",
]
OPTIONAL_JOBS = [
    f"cmlcompile --target buoy -o out.rulebase {SOURCE}/rules/ecos/ecos.db",
    f"cmlconfigure -b --fix -D BOARD_SENSOR -D ACPI=n {OUTPUTS} {SAMPLES}/cml2/rulebase",
    f"cmlcheck --only void --json out.json --dimacs out.cnf {SAMPLES}/kconfig/rulebase",
]


class Job:
    """One command, run again and again over the same old files."""

    def __init__(self, command, folder):
        self.words, self.folder = command.split(), Path(folder)
        self.works = self.run().returncode == 0
        self.right = self.files()

    def files(self):
        return {str(file.relative_to(self.folder)): file.read_bytes()
                for file in self.folder.rglob("*") if file.is_file()}

    def run(self, prepare=None, **environment):
        for name in getattr(self, "right", ()):
            (self.folder / name).write_bytes(OLD)
        return subprocess.run(self.words, cwd=self.folder, env=dict(os.environ, **environment), text=True,
                              stdin=subprocess.DEVNULL, capture_output=True, preexec_fn=prepare, timeout=60)

    def faults(self, kind, **environment):
        at = 1
        while "injected" in (done := self.run(LD_PRELOAD=LIBRARY, FAULT_KIND=kind, FAULT_AT=str(at), **environment)).stderr:
            yield at, done
            at += 1 if at < EXHAUSTIVE else at // 20
        assert at > 1, "no fault was injected"


class Faults(unittest.TestCase):
    def jobs(self):
        for command in JOBS + OPTIONAL_JOBS:
            with tempfile.TemporaryDirectory() as folder:
                job = Job(command, folder)
                self.assertTrue(job.works or command in OPTIONAL_JOBS, command)
                if job.works:
                    yield job

    def check_whole(self, job, where):
        for name, contents in job.files().items():
            self.assertIn(name, job.right, f"a stray file after {where}")
            self.assertIn(contents, (OLD, job.right[name]), f"{name} is half written after {where}")

    def check_outcome(self, job, done, fault):
        where = f"{fault} in {' '.join(job.words)}:\n{done.stderr}"
        self.check_whole(job, where)
        if done.returncode == 0:
            self.assertEqual(job.files(), job.right, where)
        elif done.returncode == 127:  # the dynamic loader gives up by itself
            self.assertIn("memory", done.stderr, where)
        else:
            self.assertEqual(done.returncode, 1, where)
            self.assertIn("error: ", done.stderr, where)

    def test_each_allocation_and_each_write_fails_in_turn(self):
        for job, kind in ((job, kind) for job in self.jobs() for kind in ("memory", "file")):
            with self.subTest(job=job.words, kind=kind):
                for at, done in job.faults(kind):
                    self.check_outcome(job, done, f"{kind} fault {at}")

    def test_a_signal_at_each_step_of_saving(self):
        for job in self.jobs():
            for at, done in job.faults("file", FAULT_SIGNAL=str(int(signal.SIGTERM))):
                self.assertEqual(done.returncode, -signal.SIGTERM)
                self.check_whole(job, f"SIGTERM at step {at} of {job.words}")
            # Nothing can tidy up after this one.
            for at, _ in job.faults("file", FAULT_SIGNAL=str(int(signal.SIGKILL))):
                for stray in job.folder.rglob(".cml-*"):
                    stray.unlink()
                self.check_whole(job, f"SIGKILL at step {at} of {job.words}")

    def test_a_full_disk(self):
        for job in self.jobs():
            done = job.run(lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (30, 30)))
            self.assertRegex(done.stderr, "error: cannot write")
            self.assertEqual((done.returncode, set(job.files().values())), (1, {OLD}))

    def test_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        for options in (["-s", "-"], ["-l"]):
            done = subprocess.run(["cmlconfigure", "-b", *options, SAMPLES / "cml2/rulebase"], stdout=writer,
                                  stderr=subprocess.PIPE, text=True)
            self.assertEqual(done.returncode, 1)
            self.assertIn("cannot write to standard output", done.stderr)
        os.close(writer)

    def test_a_read_only_folder(self):
        with tempfile.TemporaryDirectory() as folder:
            for file in (shutil.which("cmlconfigure"), SAMPLES / "cml2/rulebase"):
                shutil.copy(file, folder)
            config = Path(folder, "config")
            config.write_bytes(OLD)
            config.chmod(0o666)
            os.chmod(folder, 0o555)
            done = subprocess.run(["./cmlconfigure", "-b", "-s", "config", "rulebase"], cwd=folder, text=True,
                                  capture_output=True, user=65534 if os.geteuid() == 0 else None)
            os.chmod(folder, 0o755)
            self.assertEqual((done.returncode, config.read_bytes()), (1, OLD))
            self.assertIn("cannot write config: Permission denied", done.stderr)

    def test_two_runs_saving_at_once(self):
        commands = [["cmlconfigure", "-b", f"--all={how}", SAMPLES / "cml2/rulebase", "-s"] for how in ("yes", "no")]
        whole = [subprocess.check_output([*command, "-"]) for command in commands]
        with tempfile.TemporaryDirectory() as folder:
            for _ in range(10):
                runs = [subprocess.Popen([*command, "config"], cwd=folder)
                        for command in itertools.islice(itertools.cycle(commands), 6)]
                self.assertEqual([run.wait() for run in runs], [0] * 6)
                self.assertIn(Path(folder, "config").read_bytes(), whole)
            self.assertEqual(os.listdir(folder), ["config"])


if __name__ == "__main__":
    LIBRARY = sys.argv.pop(1)
    unittest.main()
