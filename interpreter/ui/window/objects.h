/*
 * The presenter's data as Tcl values. Text crosses over only as such values, never as part of a
 * script, so Tcl cannot mistake it for commands.
 */
#ifndef INTERPRETER_UI_WINDOW_OBJECTS_H
#define INTERPRETER_UI_WINDOW_OBJECTS_H

#include "interpreter/ui/presenter.h"

#include <tcl.h>

/* Between UTF-8 and Tcl's variant of it. */
Tcl_Obj *object_of_text(const char *text);
const char *object_text(Arena *arena, Tcl_Obj *object);

void object_append(Tcl_Obj *list, Tcl_Obj *item);

/* Appends a key and its value to a list that is read as a dictionary. */
void object_put(Tcl_Obj *list, const char *key, Tcl_Obj *value);

/* NONE is the empty string. */
Tcl_Obj *object_of_id(RowId row);
Tcl_Obj *object_of_ids(const Indices *rows);

/* A dictionary of what a tree shows of a row. */
Tcl_Obj *object_of_row(const Presenter *presenter, Arena *arena, const Row *row);

/* Pieces of text and their tags, as a text widget inserts them: a tone, and `url` or `symbol`. */
Tcl_Obj *object_of_page(const Rulebase *rulebase, Arena *arena, const Page *page);

#endif
