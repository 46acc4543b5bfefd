/* Opening and closing a session. */
#include "common/model/rulebase_file.h"
#include "interpreter/library/handle.h"

#include <stdlib.h>
#include <string.h>

const char *cml_version(void)
{
    return CML_VERSION;
}

typedef struct {
    const char *path; /* or else the next two */
    const void *bytes;
    size_t size;
    unsigned flags;
} Opening;

static const Rulebase *load(Arena *arena, const char *path, const char **problem)
{
    Messages messages = {0};
    Diagnostics diagnostics = diagnostics_recording(arena, &messages);
    const Rulebase *rulebase =
        rulebase_load(arena, strcmp(path, "-") == 0 ? "./-" : path, &diagnostics);
    if (!rulebase)
        *problem = messages.items->position.source
                       ? string_format(arena, "%s: %s", path, messages.items->text)
                       : messages.items->text;
    return rulebase;
}

static const Rulebase *read_rulebase(Arena *arena, const Opening *opening, const char **problem)
{
    *problem = opening->flags & ~(unsigned)CML_QUOTE_FOR_MAKE ? "this version has no such flag"
               : !opening->path && !opening->bytes            ? "no rulebase is given"
               : opening->size > LIMIT_FILE_SIZE ? "the rulebase passes the limit of 256 MiB"
                                                 : NULL;
    if (*problem)
        return NULL;
    if (opening->path)
        return load(arena, opening->path, problem);
    return rulebase_decode(arena, arena_copy(arena, opening->bytes, opening->size), opening->size,
                           problem);
}

/* Does now what the programs leave until it is needed, so that reading the rules cannot fail. */
static void unpack(const Rulebase *rulebase)
{
    rulebase_unpack_details(rulebase);
    rulebase_unpack_help(rulebase);
    rulebase_entries_of(rulebase);
    rulebase_find(rulebase, "", 0);
}

static void start(cml_session *handle, void *context)
{
    const Opening *opening = context;
    Arena *arena = handle->arena;
    const char *problem;
    const Rulebase *rulebase = read_rulebase(arena, opening, &problem);
    if (!rulebase) {
        handle_complain(handle, problem);
        return;
    }
    unpack(rulebase);
    for (SymbolId symbol = 0; symbol < rulebase->symbols.count; symbol++)
        if (!(rulebase_symbol(rulebase, symbol)->flags & SYMBOL_ANONYMOUS))
            array_push(arena, &handle->symbols, symbol);
    const SessionOptions options = {.rulebase_path =
                                        opening->path ? arena_string(arena, opening->path) : NULL,
                                    .for_make = opening->flags & CML_QUOTE_FOR_MAKE,
                                    .durable = true,
                                    .keeps_idle_steps = true,
                                    .verbose = true};
    handle->session = session_open(arena, rulebase, options);
}

static cml_status open_session(Opening opening, cml_session **session)
{
    if (!session)
        return CML_FAILED;
    cml_session *handle = *session = calloc(1, sizeof *handle);
    if (!handle)
        return CML_FAILED;
    handle->arena = arena_create();
    handle->c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (handle->arena && handle->c_locale)
        return handle_request(handle, start, &opening);
    cml_close(handle);
    *session = NULL;
    return CML_FAILED;
}

cml_status cml_open(const char *path, unsigned flags, cml_session **session)
{
    return open_session((Opening){path, .flags = flags}, session);
}

cml_status cml_open_memory(const void *bytes, size_t size, unsigned flags, cml_session **session)
{
    return open_session((Opening){NULL, bytes, size, flags}, session);
}

void cml_close(cml_session *session)
{
    if (session && session->arena)
        arena_free(session->arena);
    if (session && session->c_locale)
        freelocale(session->c_locale);
    free(session);
}
