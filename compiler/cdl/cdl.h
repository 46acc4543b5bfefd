/*
 * The front end for eCos CDL. All but this entry point is a module, since it needs Tcl:
 *
 *     script.c      a safe Tcl                 watchdog.c    what stops it if it cannot stop
 *     database.c    reads ecos.db              selection.c   decides which packages to load
 *     read.c        runs their CDL files       check.c       builds the tree and checks it
 *     expression.c  parses expressions         lower.c       builds the rulebase
 *     unroll.c      settles circular rules     defines.c     plans the headers
 *     tcl_text.c    Tcl's form of UTF-8        presets.c     what a target and a template set
 */
#ifndef COMPILER_CDL_CDL_H
#define COMPILER_CDL_CDL_H

#include "compiler/job.h"

typedef struct {
    FrontEnd *compile;
} CdlModule;

Rulebase *cdl_compile(Job *job);

#endif
