/*
 * eCos savefiles: whole configurations (.ecc), exported settings (.ecm) and templates (.ect). The
 * compiler takes the packages from them, and the configurator the values.
 */
#ifndef COMMON_ECOS_SAVEFILE_H
#define COMMON_ECOS_SAVEFILE_H

#include "common/ecos/words.h"
#include "common/model/rulebase.h"

/* The first line of a whole configuration. */
#define SAVEFILE_HEADING "# eCos saved configuration\n"

/* What brought a package into a configuration. */
typedef enum { ORIGIN_USER, ORIGIN_TARGET, ORIGIN_TEMPLATE, ORIGIN_COUNT } PackageOrigin;

typedef struct {
    const char *noun;  /* for messages */
    const char *field; /* the command that names it in a savefile */
    const char *flag;  /* that its packages have there */
} OriginWords;

extern const OriginWords origin_words[ORIGIN_COUNT];

/* ORIGIN_COUNT if there is no such flag. */
PackageOrigin origin_of_flag(const char *flag);

typedef struct {
    Word name;
    const char *version; /* NULL for the newest */
    PackageOrigin origin;
} SavedPackage;

typedef struct {
    const char *name;
    Position position;
    bool is_inferred;    /* else it is the user's, or a wizard's */
    const char *enabled; /* the first of two words, or NULL */
    const char *data;
    bool has_stray_quote; /* the data holds a `"` although it stands in no quotes or braces */
} SavedValue;

typedef struct {
    bool is_whole; /* a whole configuration, by its first line or its suffix */
    Word target;   /* the text of each is NULL if the file does not say */
    Word template_name;
    Word description;
    ARRAY(SavedPackage) packages;
    ARRAY(SavedValue) values; /* leaving out those that a value_source line passes over */
    Strings nodes;            /* all that it lists, with a value or without */
    Words problems;           /* what was not understood, and where */
} Savefile;

Savefile savefile_read(Arena *arena, const Source *source);

/* Each returns NULL, or why the symbol cannot have the value: as saved, or as a user types it. */
const char *savefile_value(const Rulebase *rulebase, SymbolId id, const SavedValue *saved,
                           Value *value);
const char *savefile_parse_value(const Rulebase *rulebase, SymbolId id, const char *text,
                                 Value *value);

#endif
