"""Does the main job from an installation, from the Debian package, and from a fresh clone.

    install.py BUILD_FOLDER [FEATURE...]

The features are those that are built, by their names in CMake.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]


class Installed(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.path = os.pathsep.join(p for p in os.environ["PATH"].split(os.pathsep) if not p.startswith(str(BUILD)))

    def sh(self, script):
        done = subprocess.run(["bash", "-e", "-c", script], cwd=self.folder, env=dict(os.environ, PATH=self.path),
                              stdin=subprocess.DEVNULL, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def install(self):
        self.sh(f"cmake --install '{BUILD}' --prefix usr")
        self.use("usr")

    def use(self, prefix):
        self.path = f"{self.folder / prefix}/bin{os.pathsep}{self.path}"
        self.sh(f"cp -r {prefix}/share/cml .")

    def check_main_job(self):
        self.assertIn("CONFIG_AES=y", self.sh("cmlcompile cml/example/rules.cml; cmlconfigure -b --set WIFI=m -s -"))
        if "TCL_SCRIPTS" in FEATURES:
            self.assertIn("#define CYGNUM_BOARD_MHZ 8\n",
                          self.sh("cmlcompile -o ecos.out --target buoy cml/ecos/ecos.db; cmlconfigure -b -h - ecos.out"))
        if "CADICAL" in FEATURES:
            self.assertIn("CONFIG_NUMA=y", self.sh("cmlconfigure -b --fix --set ACPI=n --set NUMA -s -"))

    def check_rebuilds(self, build, program, answers):
        """A build does nothing when nothing has changed, and follows both the answers and the rules."""
        stamp = lambda: (self.folder / program).stat().st_mtime_ns
        self.assertEqual(self.sh(f"{build} >&2; {program}"), "listening on port 80\n")
        built = stamp()
        self.sh(f"touch cml/starter.cml; {build}; {build}")
        self.assertEqual(stamp(), built)
        self.assertEqual(self.sh(f"echo TLS=y > {answers}; {build} >&2; {program}"), "listening on port 443, with TLS\n")
        self.assertEqual(self.sh(f"echo TLS=y > {answers}; sed -i.old s/443/8443/ cml/starter.cml; {build} >&2; {program}"),
                         "listening on port 8443, with TLS\n")

    def test_the_installation(self):
        self.install()
        self.check_main_job()
        for page in (SOURCE / "man").glob("*.[157]"):
            self.assertTrue((self.folder / f"usr/share/man/man{page.suffix[1]}/{page.name}").exists(), page)

    def test_a_cmake_project(self):
        self.install()
        self.sh("cmake -S cml/project -B build")
        self.check_rebuilds("cmake --build build", "build/server", "build/server.config")

    def start_board(self):
        """A CMake project with a LOAD file and a SET value. It shows its header with self.board()."""
        self.install()
        (self.folder / "rules.cml").write_text(
            "start main symbols main 'M' WIFI 'W' BAUD 'B' PORT 'P' NAME 'N' menu main WIFI BAUD% PORT% NAME$\n"
            "default BAUD from 300 default PORT from 80\n")
        (self.folder / "CMakeLists.txt").write_text(
            "cmake_minimum_required(VERSION 3.18)\nproject(board C)\n"
            "add_executable(board cml/project/server.c)\nfind_package(cml REQUIRED)\n"
            'cml_configure(board RULES rules.cml LOAD site SET "NAME=first one")\n')
        (self.folder / "site").write_text("BAUD=9600\n")

    def board(self):
        return self.sh("cmake --build build >&2; sed -n 's/^#define //p' build/board-cml/include/config.h").splitlines()

    def check_that_edits_count(self):
        self.assertEqual(self.board(), ["WIFI 1", "BAUD 9600", "PORT 80", 'NAME "first one"'])
        self.sh("echo BAUD=57600 >site; sed -i s/80/81/ rules.cml; sed -i 's/ SET .*)/)/' CMakeLists.txt; cmake build")
        self.assertEqual(self.board(), ["WIFI 1", "BAUD 57600", "PORT 81", 'NAME ""'])

    def test_cmake_keeps_only_the_users_own_answers(self):
        self.start_board()
        self.sh("cmake -S . -B build -G 'Unix Makefiles'; printf 'y\\nx\\n' | cmake --build build --target board-config")
        self.check_that_edits_count()

    def test_cmake_shortens_a_file_that_has_every_value(self):
        self.start_board()
        self.sh("mkdir -p build/board-cml; cmlcompile -o build/board-cml/rules.out rules.cml\n"
                "cmlconfigure -b -i site --set 'NAME=first one' --set WIFI -s build/board.config build/board-cml/rules.out\n"
                "cp build/board.config whole; cmake -S . -B build; cmp whole build/board.config.old")
        self.check_that_edits_count()

    def test_a_make_project(self):
        self.install()
        self.check_rebuilds("make -C cml/project", "cml/project/server", "cml/project/.config")

    def test_bash_completion(self):
        self.install()
        complete = ("cmlcompile -o other cml/starter.cml; . usr/share/bash-completion/completions/cmlconfigure\n"
                    'COMP_WORDS=({}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _cml "$COMP_WORDS" || :; echo "${{COMPREPLY[@]}}"')
        for words, offered in (("cmlconfigure other -D T", "TLS"), ("cmlconfigure other -DNE", "-DNETWORK"),
                               ("cmlconfigure --all = m", "mod"), ("cmlcompile --dep", "--depfile")):
            self.assertEqual(self.sh(complete.format(words)), offered + "\n")

    @unittest.skipUnless(shutil.which("vim"), "Vim is not installed")
    def test_vim_syntax(self):
        self.install()
        self.sh("""vim -esN -u NONE --cmd 'set runtimepath+=usr/share/vim/vimfiles | filetype on | syntax on' cml/starter.cml \\
                   -c 'call writefile(map([[2, 1], [7, 1], [11, 1]], {_, at -> synIDattr(synID(at[0], at[1], 1), "name")}), "found")' -c q""")
        self.assertEqual((self.folder / "found").read_text().split(), ["cml2Declaration", "cml2Symbol", "cml2Help"])

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "this is not Debian")
    def test_the_debian_package(self):
        self.sh(f"cpack --config '{BUILD}/CPackConfig.cmake' -B package; dpkg-deb -x package/*.deb root")
        self.assertIn("libreadline", self.sh("dpkg-deb -f package/*.deb Depends"))
        self.use("root/usr")
        self.check_main_job()

    @unittest.skipUnless((SOURCE / ".git").exists(), "this is not a git checkout")
    def test_the_demo_in_a_fresh_clone(self):
        self.assertIn("FIREWALL=m", self.sh(f"git clone -q 'file://{SOURCE}' clone; clone/rules/demo"))


if __name__ == "__main__":
    BUILD, FEATURES = Path(sys.argv[1]), sys.argv[2:]
    unittest.main(argv=sys.argv[:1])
