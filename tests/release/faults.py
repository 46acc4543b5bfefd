"""Fails each allocation and each write in turn, in every program and for every language.

Whatever goes wrong, the program says so and exits with 1, or else does its job right; each old
file is whole, and nothing is left lying about.

    faults.py PATH_OF_THE_INJECTING_LIBRARY [FEATURE...]

The features are those that are built, by their names in CMake. Their jobs must work too.
"""

import itertools
import os
import re
import resource
import shutil
import signal
import struct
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
JOBS_OF_FEATURES = {
    "TCL_SCRIPTS": [f"cmlcompile --target buoy -o out.rulebase {SOURCE}/rules/ecos/ecos.db"],
    "CADICAL": [f"cmlconfigure -b --fix -D BOARD_SENSOR -D ACPI=n {OUTPUTS} {SAMPLES}/cml2/rulebase",
                f"cmlcheck --only void --json out.json --dimacs out.cnf {SAMPLES}/kconfig/rulebase"],
}
NOBODY, TEAM = 65534, 4711
AS_ROOT = unittest.skipUnless(os.geteuid() == 0, "only root can act as two users")


class Job:
    """One command, run again and again over the same old files."""

    def __init__(self, command, folder):
        self.words, self.folder = command.split(), Path(folder)
        self.right = {}
        done = self.run()
        assert done.returncode == 0, f"{command} ends with {done.returncode} before any fault:\n{done.stderr}"
        self.right = self.files()
        named = set(re.findall(r"\bout\.\w+", command))
        assert all(self.right.get(name) for name in named), f"{command} writes only {list(self.right)}"

    def files(self):
        return {str(file.relative_to(self.folder)): file.read_bytes()
                for file in self.folder.rglob("*") if file.is_file()}

    def run(self, prepare=None, **environment):
        for name in self.right:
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
        for command in JOBS + [job for feature in FEATURES for job in JOBS_OF_FEATURES[feature]]:
            with tempfile.TemporaryDirectory() as folder:
                yield Job(command, folder)

    def check_whole(self, job, where):
        self.assertEqual(set(job.files()), set(job.right), f"a stray or a lost file after {where}")
        for name, contents in job.files().items():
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
            self.assertIn(job.files(), (dict.fromkeys(job.right, OLD), job.right), f"only some files changed: {where}")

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


class Permissions(unittest.TestCase):
    """Saving as an ordinary user, who is in the group TEAM if root runs the test."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        for file in (shutil.which("cmlconfigure"), SAMPLES / "cml2/rulebase"):
            shutil.copy(file, self.folder)

    def old_file(self, name, mode):
        file = self.folder / name
        file.write_bytes(OLD)
        file.chmod(mode)
        return file

    def save(self, folder_mode, *options):
        user = dict(user=NOBODY, group=NOBODY, extra_groups=[TEAM]) if os.geteuid() == 0 else {}
        self.folder.chmod(folder_mode)
        done = subprocess.run(["./cmlconfigure", "-b", *options, "rulebase"], cwd=self.folder, text=True,
                              capture_output=True, **user)
        self.folder.chmod(0o755)
        self.assertEqual(list(self.folder.glob(".cml-*")), [])
        return done

    def test_a_read_only_folder(self):
        config = self.old_file("config", 0o666)
        done = self.save(0o555, "-s", "config")
        self.assertEqual((done.returncode, config.read_bytes()), (1, OLD))
        self.assertIn("cannot write config: Permission denied", done.stderr)

    @AS_ROOT
    def test_a_file_of_another_user_keeps_its_group_and_access_list(self):
        files = [self.old_file(name, 0o660) for name in ("config", "header")]
        for file in files:
            os.chown(file, 0, TEAM)
        # As Linux stores it: a version, then a kind, rights and id for owner, a user, group, mask and others.
        rights = [(1, 6, -1), (2, 4, 1234), (4, 6, -1), (16, 6, -1), (32, 0, -1)]
        access_list = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *each) for each in rights)
        os.setxattr(files[0], "system.posix_acl_access", access_list)
        os.setxattr(self.folder, "system.posix_acl_default", access_list)
        self.assertEqual(self.save(0o777, "-s", "config", "-h", "header").returncode, 0)
        for file in files:
            self.assertEqual((file.owner(), file.stat().st_gid, file.stat().st_mode & 0o777), ("nobody", TEAM, 0o660))
        self.assertEqual(os.getxattr(files[0], "system.posix_acl_access"), access_list)
        self.assertNotIn("system.posix_acl_access", os.listxattr(files[1]))

    @AS_ROOT
    def test_a_rename_that_a_sticky_folder_forbids_undoes_the_others(self):
        mine, theirs = self.old_file("mine", 0o644), self.old_file("theirs", 0o666)
        os.chown(mine, NOBODY, NOBODY)
        done = self.save(0o1777, "-s", "mine", "-h", "new", "--json", "theirs")
        self.assertIn("cannot write theirs: Operation not permitted", done.stderr)
        self.assertEqual((done.returncode, mine.read_bytes(), theirs.read_bytes()), (1, OLD, OLD))
        self.assertFalse((self.folder / "new").exists())


if __name__ == "__main__":
    LIBRARY, *FEATURES = sys.argv[1:]
    unittest.main(argv=sys.argv[:1])
