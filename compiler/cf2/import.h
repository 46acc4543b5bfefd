/*
 * Files. Each is read, checked and parsed once, whatever it is called and however often it is
 * imported, and gives the same block every time. Imports that go round in a circle are refused.
 */
#ifndef COMPILER_CF2_IMPORT_H
#define COMPILER_CF2_IMPORT_H

#include "compiler/cf2/compilation.h"

/* Reads the file that the compilation starts from, and returns the top-level block. */
const Value *cf2_load(Compilation *cf2, const char *path);

/* Evaluates a NODE_IMPORT. */
const Value *cf2_import(Compilation *cf2, const Node *node, const Scope *scope);

/* For read(): the contents of the file that the text `name` names. */
const char *cf2_read_text(Compilation *cf2, const Value *name, Position at);

#endif
