/* What the parts of the eCos format share: savefiles, their lists of packages, and headers. */
#ifndef INTERPRETER_FILES_ECOS_H
#define INTERPRETER_FILES_ECOS_H

#include "common/ecos/annotations.h"
#include "common/ecos/savefile.h"
#include "interpreter/files/format.h"

/* A node as eCos sees it. */
typedef struct {
    const char *kind;
    const char *flavor;
    bool has_data;
    bool active;
    bool enabled; /* this and the data are its own, whether or not it is active */
    Value data;
} EcosState;

EcosState ecos_state(const Engine *engine, SymbolId id);

/* Adds an item for each way in which the file's packages differ, and drops the values that go. */
void ecos_compare_selection(Arena *arena, const Rulebase *rulebase, Savefile *file, Items *items);

Items ecos_read_savefile(Arena *arena, const Rulebase *rulebase, const Source *source);
void ecos_write_savefile(const Engine *engine, const bool *only, Buffer *out);
void ecos_write_headers(const Engine *engine, const char *folder, Outputs *outputs);

#endif
