/*
 * The files of --renames, which give a rulebase of any language the names that its symbols once
 * had. Each line is `OLD NEW`, or `OLD !NEW` where the meaning was turned round, or a comment.
 */
#ifndef COMPILER_RENAMES_H
#define COMPILER_RENAMES_H

#include "compiler/job.h"

/* Reads the files in turn; of two lines for one name the later wins. False after an error. */
bool renames_add(Job *job, const Strings *paths, Rulebase *rulebase);

#endif
