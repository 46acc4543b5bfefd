#include "compiler/cdl/database.h"

#include "common/text.h"
#include "compiler/cdl/script.h"

#include <string.h>

typedef struct {
    Job *job;
    Script *script;
    Database database;
    DatabaseEntry *open; /* whose body is running, or NULL */
} Loader;

typedef enum {
    FIELD_ALIAS,
    FIELD_DIRECTORY,
    FIELD_SCRIPT,
    FIELD_HARDWARE,
    FIELD_PACKAGES,
    FIELD_ENABLE,
    FIELD_DISABLE,
    FIELD_SET_VALUE,
    FIELD_UNUSED,
} Field;

static void take_entry(void *context, const Call *call)
{
    Loader *loader = context;
    DatabaseEntry entry = {
        .name = {.text = script_keep(loader->script, call->arguments[0]), call->position}};
    DatabaseEntry *outer = loader->open;
    loader->open = &entry;
    script_run_body(loader->script, call->arguments[1]);
    loader->open = outer;
    DatabaseEntries *list =
        call->command->variant ? &loader->database.targets : &loader->database.packages;
    array_push(loader->job->arena, list, entry);
}

static void add_setting(Loader *loader, const char *name, const char *value, Position at)
{
    array_push(loader->job->arena, &loader->open->settings,
               (TargetSetting){{.text = name, at}, value});
}

static void take_names(Loader *loader, Field field, const Call *call)
{
    const Strings names = script_split(loader->script, call->arguments[0]);
    array_each (const char *const, name, &names) {
        if (field == FIELD_ALIAS)
            array_push(loader->job->arena, &loader->open->aliases, *name);
        else if (field == FIELD_PACKAGES)
            array_push(loader->job->arena, &loader->open->packages,
                       (Word){.text = *name, call->position});
        else
            add_setting(loader, *name, field == FIELD_ENABLE ? "y" : "n", call->position);
    }
}

static void take_field(void *context, const Call *call)
{
    Loader *loader = context;
    Script *script = loader->script;
    DatabaseEntry *entry = loader->open;
    const Field field = (Field)call->command->variant;
    if (!entry) {
        diagnostics_error(loader->job->diagnostics, call->position,
                          "%s belongs inside a package or a target", call->command->name);
    } else if (field == FIELD_DIRECTORY || field == FIELD_SCRIPT) {
        if (script_check_path(script, call->arguments[0], call->position))
            *(field == FIELD_SCRIPT ? &entry->script : &entry->directory) =
                script_keep(script, call->arguments[0]);
    } else if (field == FIELD_HARDWARE) {
        entry->is_hardware = true;
    } else if (field == FIELD_SET_VALUE) {
        add_setting(loader, script_keep(script, call->arguments[0]),
                    script_keep(script, call->arguments[1]), call->position);
    } else if (field != FIELD_UNUSED) {
        take_names(loader, field, call);
    }
}

Database database_read(Job *job, const Source *source)
{
    static const Command commands[] = {
        {"package", 2, 2, take_entry, false},
        {"target", 2, 2, take_entry, true},
        {"alias", 1, 1, take_field, FIELD_ALIAS},
        {"directory", 1, 1, take_field, FIELD_DIRECTORY},
        {"script", 1, 1, take_field, FIELD_SCRIPT},
        {"hardware", 0, 0, take_field, FIELD_HARDWARE},
        {"packages", 1, 1, take_field, FIELD_PACKAGES},
        {"enable", 1, 1, take_field, FIELD_ENABLE},
        {"disable", 1, 1, take_field, FIELD_DISABLE},
        {"set_value", 2, 2, take_field, FIELD_SET_VALUE},
        {"description", 1, 1, take_field, FIELD_UNUSED},
        {"command_prefix", 1, 1, take_field, FIELD_UNUSED},
        {"cflags", 1, 1, take_field, FIELD_UNUSED},
    };
    Loader loader = {.job = job, .database.path = source->name};
    loader.script = script_open(job->diagnostics, commands, COUNT_OF(commands), &loader);
    script_run_file(loader.script, source);
    script_close(loader.script);
    return loader.database;
}

bool database_is_called(const DatabaseEntry *entry, const char *name)
{
    array_each (const char *const, alias, &entry->aliases)
        if (strcmp(*alias, name) == 0)
            return true;
    return strcmp(entry->name.text, name) == 0;
}

const DatabaseEntry *database_find(const DatabaseEntries *entries, const char *what, Word name,
                                   Diagnostics *diagnostics)
{
    array_each (const DatabaseEntry, entry, entries)
        if (strcmp(entry->name.text, name.text) == 0)
            return entry;
    Suggestion suggestion = {.wanted = name.text};
    array_each (const DatabaseEntry, entry, entries) {
        if (database_is_called(entry, name.text))
            return entry;
        suggestion_offer(&suggestion, entry->name.text);
        array_each (const char *const, alias, &entry->aliases)
            suggestion_offer(&suggestion, *alias);
    }
    diagnostics_error(diagnostics, name.position, "the repository has no %s '%s'%s", what,
                      name.text, suggestion_text(diagnostics->arena, &suggestion));
    return NULL;
}
