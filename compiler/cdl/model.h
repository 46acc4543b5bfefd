/* CDL as it was written: packages, components, options and interfaces, with their properties. */
#ifndef COMPILER_CDL_MODEL_H
#define COMPILER_CDL_MODEL_H

#include "compiler/cdl/selection.h"

typedef enum { KIND_PACKAGE, KIND_COMPONENT, KIND_OPTION, KIND_INTERFACE, KIND_COUNT } Kind;
typedef enum { FLAVOR_NONE, FLAVOR_BOOL, FLAVOR_BOOLDATA, FLAVOR_DATA, FLAVOR_COUNT } Flavor;

extern const char *const kind_names[KIND_COUNT];
extern const char *const flavor_names[FLAVOR_COUNT];

/* The properties that a node has at most once. */
typedef enum {
    PROPERTY_DISPLAY,
    PROPERTY_DESCRIPTION,
    PROPERTY_DOC,
    PROPERTY_FLAVOR,
    PROPERTY_PARENT,
    PROPERTY_SCRIPT,
    PROPERTY_CALCULATED,
    PROPERTY_DEFAULT_VALUE,
    PROPERTY_LEGAL_VALUES,
    PROPERTY_NO_DEFINE,
    PROPERTY_DEFINE_FORMAT,
    PROPERTY_DEFINE_HEADER,
    PROPERTY_COUNT,
} Property;

/* Those that it may repeat. */
typedef enum { LIST_ACTIVE_IF, LIST_REQUIRES, LIST_IMPLEMENTS, LIST_COUNT } PropertyList;

/* In the order in which they are written. */
typedef enum { HEADER_DEFINE, HEADER_IF_DEFINE, HEADER_PROC, HEADER_KIND_COUNT } HeaderItemKind;

/* Something that a node adds to a header. */
typedef struct {
    HeaderItemKind kind;
    bool to_system;   /* it goes to system.h, not to the package's header */
    const char *text; /* the macro of a define; else whole lines */
    Word format;      /* of a define */
} HeaderItem;

/* Its index is that of its name, and of its symbol in the rulebase. */
typedef uint32_t DefinitionId;

typedef struct {
    const char *name;
    Position position;
    Kind kind;
    Flavor flavor;
    const CdlFile *file;
    DefinitionId package; /* or NONE */
    DefinitionId parent;  /* or NONE. Until the model is checked, the node that it is written in */
    Word properties[PROPERTY_COUNT]; /* the text is NULL where one is absent */
    Words lists[LIST_COUNT];
    ARRAY(HeaderItem) header_items;
} Definition;

typedef struct {
    Job *job;
    Selection selection;
    Dictionary names;
    ARRAY(Definition *) definitions;
} Model;

static inline Definition *model_definition(const Model *model, DefinitionId id)
{
    return model->definitions.items[id];
}

/* read.c: runs the selected files. */
void model_read(Model *model);

/* check.c: settles flavors and parents, and reports what is not well formed. */
void model_check(Model *model);

/* lower.c */
Rulebase *model_lower(const Model *model);

/* defines.c: adds the annotations that say what goes into which header. */
void model_plan_headers(const Model *model, Builder *builder);

/* presets.c: adds what the target and the template set, to a builder that has finished. */
void model_add_presets(const Model *model, Builder *builder);

#endif
