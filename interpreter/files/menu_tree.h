/*
 * The menu tree as JSON, in the form that editors for ESP-IDF read; cml-files(5) gives it. The
 * server knows each node by the same id.
 */
#ifndef INTERPRETER_FILES_MENU_TREE_H
#define INTERPRETER_FILES_MENU_TREE_H

#include "interpreter/engine/engine.h"

/* Whether an entry goes by a symbol's name. A menu or choice that does not has its own id. */
bool menu_tree_is_named(const Rulebase *rulebase, EntryId entry);

const char *menu_tree_id(Arena *arena, const Rulebase *rulebase, EntryId entry);

/* The menu or choice that has such an id of its own, or NONE. */
EntryId menu_tree_find(Arena *arena, const Rulebase *rulebase, const char *id);

void menu_tree_write(const Engine *engine, Buffer *out);

#endif
