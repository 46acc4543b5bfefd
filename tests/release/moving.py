"""Builds a project in the style of the Python tools with the recipe that cml-building(7) gives."""

import sys
import tempfile
from pathlib import Path

import manual
import transcript

CASE = r"""
--- rules.cml
prefix "CONFIG_"
start main
property TUNING
symbols main 'Main' SMP 'SMP' TRACE 'Trace' BOARD 'Board' HEADERS 'Headers'
menu main TUNING: SMP TUNING: TRACE BOARD$ HEADERS$
default TRACE from y
default BOARD from "pc"
default HEADERS from "$(TOP)/include"
--- Makefile
TOP = /src
MODE = -b
all: program
-include .config
ifeq ($(CONFIG_SMP),y)
PARTS += smp
endif
ifdef CONFIG_TRACE
PARTS += trace
endif
program: program.c .config
	$(CC) -DPARTS='"$(PARTS)"' -DHEADERS='$(CONFIG_HEADERS)' -o $@ program.c
rules.out: rules.cml
	cmlcompile -o $@ rules.cml 2>/dev/null
include configure.mk
FORCE:
--- program.c
#include "config.h"
#include <stdio.h>
int main(void) { printf("%s: %s, %s\n", CONFIG_BOARD, PARTS, HEADERS); }
$ make -s && ./program
pc: trace, /src/include
$ make -s config.out MODE='-b -DSMP -DTRACE=n -DBOARD=arm' && make -s && ./program
arm: smp, /src/include
$ make -s config.out MODE='-b -DSMP=n' && make -s && ./program
arm: , /src/include
$ make -s config.out MODE='-b -DSMP' && make -s && touch -r program built && make -s config.h all && find program -newer built
$ rm .config config.h; make -s && ./program
arm: smp, /src/include
"""


def main():
    recipe = manual.as_transcript(transcript.SOURCE / "man/cml-building.7")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "moving.case").write_text(recipe + CASE.lstrip())
        return transcript.main([folder])


if __name__ == "__main__":
    sys.exit(main())
