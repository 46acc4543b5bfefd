/*
 * Where import() and read() look for a file. The order is in cf2(5).
 */
#ifndef COMPILER_CF2_SEARCH_H
#define COMPILER_CF2_SEARCH_H

#include "compiler/cf2/compilation.h"

/* The paths that the name may stand for in the file `importer`, best first. */
Strings cf2_search_paths(Compilation *cf2, const char *name, const char *importer);

/* The first of them that is a file, perhaps once it has an extension added; or NULL. */
const char *cf2_search(Compilation *cf2, const Strings *paths, bool may_add_extension);

#endif
