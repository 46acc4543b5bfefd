"""Does the main job from an installation, from the Debian package, and from a fresh clone.

    install.py BUILD_FOLDER [FEATURE...]

The features are those that are built, by their names in CMake.
"""

import os
import re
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

    def check_example(self, program):
        shown = self.sh(f"cmlcompile cml/starter.cml; {program} rules.out .config TLS y PORT 8443")
        self.assertIn("Networking: y\n  Encrypted connections: y\n  Port to listen on: 8443\n", shown)
        self.sh("cmlconfigure -b --set TLS --set PORT=8443 -s - | cmp - .config")
        self.assertIn("PORT=0 is refused", self.sh(f"! {program} rules.out refused PORT 0 2>&1; test ! -e refused"))

    def check_pkg_config(self, prefix):
        """The example builds as C99 and as C++, shared and static."""
        self.sh(f"""export PKG_CONFIG_PATH=$(dirname "$(find "$PWD/{prefix}" -name cml.pc)")
                    flags="-Wall -Wextra -pedantic -Werror cml/library/configure.c $(pkg-config --cflags cml)"
                    cc -std=c99 $flags $(pkg-config --libs cml) -Wl,-rpath,"$PKG_CONFIG_PATH/.." -o shared
                    cc $flags -Wl,-Bstatic -lcml -Wl,-Bdynamic $(pkg-config --static --libs cml) -Wl,--as-needed -o static
                    ! command -v c++ || c++ -x c++ $flags $(pkg-config --libs cml) -o from-c++""")
        self.check_example("./shared")
        self.check_example("./static")

    @unittest.skipUnless(shutil.which("pkg-config"), "pkg-config is not installed")
    def test_the_library_through_pkg_config(self):
        self.install()
        self.check_pkg_config("usr")

    def test_the_library_through_cmake(self):
        self.install()
        self.sh("echo 'add_executable(static configure.c)\ntarget_link_libraries(static cml::static)' >>cml/library/CMakeLists.txt\n"
                "cmake -S cml/library -B build; cmake --build build")
        self.check_example("build/configure")
        self.check_example("build/static")

    def test_the_shared_library_finds_the_solver_wherever_its_caller_is(self):
        self.install()
        library = next(self.folder.glob("usr/**/libcml.so.1"))
        (self.folder / "plan.py").write_text(
            f"from ctypes import *\ncml, session, one = CDLL('{library}'), c_void_p(), c_size_t(1)\n"
            "cml.cml_open(b'rules.out', 0, byref(session)); cml.cml_answer(session, b'NETWORK', b'n')\n"
            "cml.cml_plan(session, byref(c_char_p(b'PORT')), byref(c_char_p(b'1')), one, one)\n"
            "cml.cml_message.restype = c_char_p; print(cml.cml_message(session).decode())\n")
        self.assertIn("NETWORK=y" if "CADICAL" in FEATURES else "libcadical-dev",
                      self.sh(f"cmlcompile cml/starter.cml; '{sys.executable}' plan.py"))

    def test_the_library_exports_its_header_and_nothing_else(self):
        self.install()
        declared = sorted(set(re.findall(r"\b(cml_\w+)\(", (self.folder / "usr/include/cml.h").read_text())))
        shared, static = (next(self.folder.glob(f"usr/**/libcml.{kind}")) for kind in ("so.1", "a"))
        names = lambda options, file: sorted(line.split()[0].split("@")[0] for line in self.sh(f"nm -P {options} '{file}'").splitlines()
                                             if not line.endswith(":"))
        self.assertEqual(names("-D --defined-only", shared), declared)
        self.assertEqual(names("-g --defined-only", static), declared)
        self.assertFalse({"exit", "_exit", "abort", "printf", "fprintf", "puts", "readline"} & set(names("-Du", shared)))
        self.assertRegex(self.sh(f"objdump -p '{shared}'"), r"SONAME +libcml.so.1\n")
        self.assertEqual([name for name in declared if name + "(" not in (SOURCE / "man/libcml.3").read_text()], [])

    def test_a_moved_installation_and_a_linked_program(self):
        self.sh(f"cmake --install '{BUILD}' --prefix usr; mv usr moved; mkdir -p links/bin; ln -s $PWD/moved/bin/* links/bin; ln -s ../moved/share links")
        self.use("links")
        self.check_main_job()

    def test_the_installation(self):
        self.install()
        self.check_main_job()
        for page in (SOURCE / "man").glob("*.[1357]"):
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

    def test_a_cross_build_keeps_only_the_users_own_answers(self):
        self.start_board()
        self.sh("cmake -S . -B build -G 'Unix Makefiles' -DCMAKE_SYSTEM_NAME=Generic -Werror=dev\n"
                "printf 'y\\nx\\n' | cmake --build build --target board-config")
        self.check_that_edits_count()

    def test_cmake_shortens_a_file_that_has_every_value(self):
        self.start_board()
        self.sh("mkdir -p build/board-cml; cmlcompile -o build/board-cml/rules.out rules.cml\n"
                "cmlconfigure -b -i site --set 'NAME=first one' --set WIFI -s build/board.config build/board-cml/rules.out\n"
                "cp build/board.config whole; cmake -S . -B build; cmp whole build/board.config.old")
        self.check_that_edits_count()

    def test_cmake_variables_follow_the_answers_and_never_lag(self):
        self.start_board()
        with open(self.folder / "CMakeLists.txt", "a") as lists:
            lists.write('file(WRITE ${CMAKE_BINARY_DIR}/seen "${WIFI}|${BAUD}|${PORT}|${NAME}")\n')
        seen = lambda change: self.sh(f"{change}; cmake --build build >&2; cat build/seen")
        self.assertEqual(seen("cmake -S . -B build >&2"), "|9600|80|first one")
        self.assertEqual(seen("echo WIFI=y >build/board.config"), "y|9600|80|first one")
        self.assertEqual(seen("sed -i s/80/81/ rules.cml"), "y|9600|81|first one")
        self.assertEqual(seen("echo BAUD=1 >more; echo '#include \"more\"' >site"), "y|1|81|first one")
        self.assertIn("Build again", self.sh("echo BAUD=2 >more; ! cmake --build build 2>&1"))
        self.assertEqual(seen("sed -i 's/first one/a${b}/; s/a[$]/a\\\\$/' CMakeLists.txt"), "y|2|81|a${b}")

    def test_a_make_project(self):
        self.install()
        self.check_rebuilds("make -C cml/project", "cml/project/server", "cml/project/.config")

    def test_bash_completion(self):
        self.install()
        complete = ("cmlcompile -o other cml/starter.cml; . usr/share/bash-completion/completions/cmlconfigure\n"
                    'COMP_WORDS=({}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _cml "$COMP_WORDS" || :; echo "${{COMPREPLY[@]}}"')
        for words, offered in (("cmlconfigure other -D T", "TLS"), ("cmlconfigure other -DNE", "-DNETWORK"),
                               ("cmlconfigure --all = m", "mod"), ("cmlcompile --dep", "--depfile"),
                               ("cmlconfigure other --avoid CR", "CRYPTO"), ("cmlconfigure --write v", "values="),
                               ("cmlcheck --only dead,unm", "dead,unmet"), ("cmlconf --dialect z", "zephyr")):
            self.assertEqual(self.sh(complete.format(words)), offered + "\n")
        dialects = self.sh("cmlcompile --dialect '?' 2>&1 | sed -n 's/.* takes //p' | tr -d ,")
        self.assertEqual(self.sh(complete.format("cmlcompile --dialect ''")), dialects)

    @unittest.skipUnless(shutil.which("vim"), "Vim is not installed")
    def test_vim_syntax(self):
        self.install()
        self.sh("""vim -esN -u NONE --cmd 'set runtimepath+=usr/share/vim/vimfiles | filetype on | syntax on' cml/starter.cml \\
                   -c 'call writefile(map([[2, 1], [7, 1], [11, 1]], {_, at -> synIDattr(synID(at[0], at[1], 1), "name")}), "found")' -c q""")
        self.assertEqual((self.folder / "found").read_text().split(), ["cml2Declaration", "cml2Symbol", "cml2Help"])

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "this is not Debian")
    def test_the_debian_package(self):
        self.assertNotIn("Warning", self.sh(f"cpack --config '{BUILD}/CPackConfig.cmake' -B package 2>&1"))
        self.sh("dpkg-deb -x package/*.deb root")
        self.assertRegex(self.sh("dpkg-deb -I package/*.deb shlibs triggers"), r"^libcml 1 cml .*\n.* ldconfig\n$")
        self.assertIn("libreadline", self.sh("dpkg-deb -f package/*.deb Depends"))
        self.use("root/usr")
        if shutil.which("pkg-config"):
            self.check_pkg_config("root")
        self.check_main_job()

    @unittest.skipUnless((SOURCE / ".git").exists(), "this is not a git checkout")
    def test_the_demo_in_a_fresh_clone(self):
        self.assertIn("FIREWALL=m", self.sh(f"git clone -q 'file://{SOURCE}' clone; clone/rules/demo"))


if __name__ == "__main__":
    BUILD, FEATURES = Path(sys.argv[1]), sys.argv[2:]
    unittest.main(argv=sys.argv[:1])
