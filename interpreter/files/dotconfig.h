/*
 * Kconfig's files, byte for byte as each project's own tool has them: .config, its minimal form,
 * and the C header. How a project differs from Linux is in the rulebase; see model/saving.h.
 */
#ifndef INTERPRETER_FILES_DOTCONFIG_H
#define INTERPRETER_FILES_DOTCONFIG_H

#include "common/model/saving.h"
#include "interpreter/files/assignments.h"

#define DOTCONFIG_NOTICE "Automatically generated file; DO NOT EDIT."
#define DOTCONFIG_DEFAULT_MARK "# default:"
#define DOTCONFIG_OLD_NAMES_START "# Deprecated options for backward compatibility"
#define DOTCONFIG_OLD_NAMES_END "# End of deprecated options"

static inline bool dotconfig_has(const Rulebase *rulebase, uint32_t any_of_bits)
{
    return rulebase->heading.saving & any_of_bits;
}

/* dotconfig.c: the dialect's annotation of that kind, or NULL. */
const Annotation *dotconfig_annotation(const Rulebase *rulebase, SavingAnnotation kind);

/* By symbol: the first entry of the choice that it is in, which may have several; or NONE. */
const EntryId *dotconfig_choices(Arena *arena, const Rulebase *rulebase);

/* By symbol: nobody answered it or picked another member, or else a `set` overrules the answer. */
bool *dotconfig_find_defaults(const Engine *engine, Arena *arena);

/* Whether the entry is a menu or a comment that is shown, and so has its title written. */
bool dotconfig_shows_title(const Engine *engine, const Entry *entry);

/* Whether the entry is where its symbol is written, if at all. `seen` starts as all false. */
bool dotconfig_is_place_of_symbol(const Rulebase *rulebase, const Entry *entry, bool *seen);

/* A value without quotes, as the files spell it. */
const char *dotconfig_spelling(const Rulebase *rulebase, Value value, Type type);

/* What must go before that to make it a number in C: "0x" or nothing. */
const char *dotconfig_radix_mark(const char *spelling, Type type);

/* dotconfig_read.c */
const char *dotconfig_parse_value(const Rulebase *rulebase, SymbolId symbol, const char *text,
                                  Value *value);
Items dotconfig_read(Arena *arena, const Rulebase *rulebase, const Source *source);

/* Whether the file has the comments that a tool saves, so that its lines are spelt as that does. */
bool dotconfig_looks_saved(const Rulebase *rulebase, const Source *source);

/* dotconfig_reconcile.c */
void dotconfig_reconcile(Arena *arena, const Engine *engine, const Engine *replaced,
                         const Source *source, Items *items);

/* dotconfig_header.c */
void dotconfig_write_header(const Engine *engine, const char *path, Outputs *outputs);

/* Whether the build is to see what is off or hidden too, as $KCONFIG_NEGATIVES asks. */
bool dotconfig_has_negatives(const Rulebase *rulebase);

/* Whether the build sees the symbol. */
bool dotconfig_has_macro(const Engine *engine, SymbolId symbol, bool has_negatives);

#endif
