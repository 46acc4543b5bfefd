/* Tells whose Kconfig a tree is from what its rules say, and never from where it lies. */
#ifndef COMPILER_KCONFIG_RECOGNIZE_H
#define COMPILER_KCONFIG_RECOGNIZE_H

#include "compiler/kconfig/parser.h"

/* By the top files, before they are parsed. `source_tree` may be NULL. Never returns NULL. */
const Dialect *kconfig_recognize(Job *job, const FoundFile *files, uint32_t count,
                                 const char *source_tree);

/* The dialect of a tree that was recognised so, and has since shown forms that Linux 6.12 lacks. */
const Dialect *kconfig_recognize_older(const Dialect *dialect);

/* Says which dialect was chosen, unless that is plain Linux, and which may fit better. */
void kconfig_announce(const Dialect *dialect, bool has_python_forms, Diagnostics *diagnostics);

#endif
