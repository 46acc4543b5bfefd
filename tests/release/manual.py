"""Runs the examples of the README and the man pages.

An example is a block of literal text with lines that start with `$ `, and is read as transcript.py
reads a case, in a copy of rules/. A block that starts with a comment naming a file, such as
`# board.cml`, is that file. The examples of one page share a folder.
"""

import re
import sys
import tempfile
import textwrap
from pathlib import Path

import transcript

ESCAPES = {"\\-": "-", "\\(aq": "'", "\\(dq": '"', "\\(ga": "`", "\\(ti": "~", "\\(ha": "^", "\\&": "", "\\e": "\\"}


def blocks(page):
    text = page.read_text()
    if page.suffix == ".md":
        return [textwrap.dedent(b).rstrip("\n") + "\n" for b in re.findall(r"(?<=\n\n)(?:    .*\n|\n(?=    ))+", text)]
    unescape = lambda block: re.sub("|".join(map(re.escape, ESCAPES)), lambda m: ESCAPES[m[0]], block)
    return [unescape(block) for block in re.findall(r"^\.EX\n(.*?)^\.EE\n", text, re.M | re.S)]


def as_transcript(page):
    case = ""
    for block in blocks(page):
        if file := re.match(r"# (\S+\.\w+|Kconfig)\n", block):
            case += f"--- {file[1]}\n{block}"
        elif block.startswith("$ "):
            case += re.sub(r"\\\n\s*", "", block)
    return case


def main():
    pages = [transcript.SOURCE / "README.md", *sorted((transcript.SOURCE / "man").glob("*.[1357]"))]
    with tempfile.TemporaryDirectory() as folder:
        for page in pages:
            case = as_transcript(page)
            shown = len(re.findall(r"^ *\$ ", page.read_text(), re.M))
            if len(re.findall(r"^\$ ", case, re.M)) != shown:
                sys.exit(f"{page} shows commands that are in no block that starts with one, and so are not run")
            if shown:
                Path(folder, page.name + ".case").write_text('$ cp -r "$SOURCE/rules" .\n' + case)
        return transcript.main([folder])


if __name__ == "__main__":
    sys.exit(main())
