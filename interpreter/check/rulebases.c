#include "interpreter/check/rulebases.h"

#include "common/model/rulebase_file.h"

#include <string.h>

bool rulebases_load(Arena *arena, const Strings *paths, Rulebases *rulebases,
                    Diagnostics *diagnostics)
{
    *rulebases =
        (Rulebases){arena_new(arena, const Rulebase *, paths->count), paths->items, paths->count};
    for (uint32_t at = 0; at < paths->count; at++) {
        rulebases->items[at] = rulebase_load(arena, paths->items[at], diagnostics);
        if (!rulebases->items[at])
            return false;
    }
    return true;
}

/* A name is found with the prefix of saved files too. In the rules, that is a mistake. */
bool rulebases_define(const Rulebases *rulebases, const char *name)
{
    array_each (const Rulebase *const, rulebase, rulebases) {
        const SymbolId symbol = rulebase_find(*rulebase, name, strlen(name));
        if (symbol != NONE && strcmp(rulebase_symbol_name(*rulebase, symbol), name) == 0)
            return true;
    }
    return false;
}
