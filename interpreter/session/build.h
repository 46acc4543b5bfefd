/* What a session does for a build system that includes its configuration, as Kbuild does. */
#ifndef INTERPRETER_SESSION_BUILD_H
#define INTERPRETER_SESSION_BUILD_H

#include "interpreter/files/build_paths.h"
#include "interpreter/session/session.h"

/* Makes the build's files look out of date, as they must before the configuration changes. */
const Report *build_outdate(Session *session, const BuildPaths *paths);

/* Brings them up to date. */
const Report *build_update(Session *session, const BuildPaths *paths);

/* Whether the first file that was loaded held every saved value, and nothing else. */
bool build_loaded_exactly(const Session *session);

/* The symbols that did not get the values that this file has for them. */
const Indices *build_unmet_lines(const Session *session);

#endif
