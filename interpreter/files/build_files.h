/*
 * The files through which Kbuild sees a configuration: auto.conf for make, auto.conf.cmd to say
 * when that is stale, autoconf.h, rustc_cfg, and a stamp for each symbol, which objects depend on.
 *
 * make takes the time of one of them, usually auto.conf, to mean that all are done. So that time is
 * put back before anything changes, and forward only at the very end.
 */
#ifndef INTERPRETER_FILES_BUILD_FILES_H
#define INTERPRETER_FILES_BUILD_FILES_H

#include "interpreter/engine/engine.h"
#include "interpreter/files/build_paths.h"

#include "common/diagnostics.h"

/* Makes that file, if there is one, older than anything. Reports a failure and returns false. */
bool build_files_outdate(const BuildPaths *paths, Diagnostics *diagnostics);

/* Writes them all, and touches the stamps of the symbols that differ from the old auto.conf. */
bool build_files_write(const Engine *engine, const BuildPaths *paths, Diagnostics *diagnostics);

#endif
