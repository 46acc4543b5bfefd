/*
 * Which symbols CML2's files list. The rules save a symbol if it is visible, has a `save` rule, or
 * is set; and a derived one if it is not n or something that it reads is set. What "set" means here
 * makes the files stay as they are when they are loaded and saved again.
 */
#ifndef INTERPRETER_FILES_DEFCONFIG_SELECTION_H
#define INTERPRETER_FILES_DEFCONFIG_SELECTION_H

#include "interpreter/engine/engine.h"

/*
 * By symbol. For the defconfig, a question is set if loading the file will answer it. For macros,
 * only if the defconfig has it on; so the header is the same whoever or whatever switched things
 * off.
 */
bool *defconfig_select(Arena *arena, const Engine *engine, bool is_for_macros);

#endif
