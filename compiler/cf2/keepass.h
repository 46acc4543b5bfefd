/*
 * KeePass databases as blocks: a group or an entry is a block, and a field is secret text.
 */
#ifndef COMPILER_CF2_KEEPASS_H
#define COMPILER_CF2_KEEPASS_H

#include "compiler/cf2/compilation.h"

/* Gets the password and opens the database. Its members are cited as being at `at`. */
const Value *cf2_keepass_import(Compilation *cf2, const char *path, const Buffer *bytes,
                                Position at);

#endif
