"""Runs transcripts: text files that hold input files, commands, and what the commands print.

    Lines before the first marker say what the case is about.
    --- rules.cml
    the contents of a file, up to the next marker
    $ cmlcompile rules.cml
    what the command prints, standard error included
    [1]

A status in brackets follows a command that fails. A line `...` stands for any number of lines,
but not for a status. A line that starts with `[solver] ` is printed only where that is built. A
program that crashes fails the case wherever in the command it stands.
Each transcript runs in an empty folder, with $SOURCE naming the top of the source tree.

    transcript.py [--update] FILE_OR_FOLDER...

--update rewrites the expected output of failing commands; review the difference before keeping it.
"""

import difflib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent


# Bash forgets the status of all but the last program in a list, so look at each as it ends.
WATCH_FOR_CRASHES = """set -T
note_crash() { case " $* " in *" "13[24569]" "*) echo "statuses $*" >>"$CRASHES/shell" ;; esac; }
trap 'note_crash "${PIPESTATUS[@]}"' DEBUG EXIT
"""


SOLVER_MARK = "[solver] "


def has_solver():
    return Path(shutil.which("cmlconfigure"), "../../lib/cml/sat.so").resolve().exists()


def matches(expected, actual):
    any_lines = r"(?:(?!\[\d+\]\n\Z).*\n)*?"
    lines = [l.removeprefix(SOLVER_MARK) for l in expected.splitlines(True)
             if has_solver() or not l.startswith(SOLVER_MARK)]
    return re.fullmatch("".join(any_lines if l == "...\n" else re.escape(l) for l in lines), actual)


def run_command(command, folder):
    env = {k: v for k, v in os.environ.items() if k not in ("CML2OPTIONS", "CF2PATH", "srctree")}
    with tempfile.TemporaryDirectory() as crashes:
        # A sanitizer's report must not go where the command may filter it away.
        for name in ("ASAN_OPTIONS", "UBSAN_OPTIONS"):
            env[name] = f"{env.get(name, '')}:log_path={crashes}/report"
        done = subprocess.run(["bash", "-o", "pipefail", "-c", WATCH_FOR_CRASHES + command], cwd=folder,
                              env=dict(env, SOURCE=str(SOURCE), LC_ALL="C.UTF-8", CRASHES=crashes), timeout=120,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        reports = "".join(report.read_text() for report in Path(crashes).iterdir())
    output = done.stdout.decode(errors="backslashreplace")
    if output and not output.endswith("\n"):
        output += " (no newline)\n"
    return output + (f"[{done.returncode}]\n" if done.returncode else ""), reports


def run_transcript(path, update):
    """Returns whether every command printed what the transcript says."""
    pieces = re.split(r"^((?:--- |\$ ).*\n)", path.read_text(), flags=re.M)
    passed = any(marker.startswith("$") for marker in pieces[1::2])
    with tempfile.TemporaryDirectory() as folder:
        for at in range(1, len(pieces), 2):
            marker, body = pieces[at].rstrip("\n"), pieces[at + 1]
            if marker.startswith("---"):
                file = Path(folder, marker[4:])
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_text(body)
                continue
            actual, crashes = run_command(marker[2:], folder)
            if crashes:
                passed = False
                print(f"CRASH {path}: {marker}\n{crashes}")
            elif not matches(body, actual):
                passed, pieces[at + 1] = False, actual
                print(f"FAIL {path}: {marker}")
                difference = difflib.unified_diff(body.splitlines(True), actual.splitlines(True))
                sys.stdout.writelines(list(difference)[2:])
    if update and not passed:
        path.write_text("".join(pieces))
    return passed


def main(arguments):
    places = [Path(argument) for argument in arguments if argument != "--update"]
    files = [f for p in places for f in (sorted(p.rglob("*.case")) if p.is_dir() else [p])]
    results = [run_transcript(file, "--update" in arguments) for file in files]
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
