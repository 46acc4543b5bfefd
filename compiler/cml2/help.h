/* The two forms that CML2 help comes in: inline after `text`, and in a CML1 help file. */
#ifndef COMPILER_CML2_HELP_H
#define COMPILER_CML2_HELP_H

#include "compiler/cml2/ruleset.h"

/* Inline help, with one leading dot taken off each line. NULL if it is blank. */
const char *help_from_text(Arena *arena, const char *lines, size_t length);

/* Gives each name that has no help yet the text that the file has for it. */
void help_from_file(Ruleset *ruleset, const Source *file);

#endif
