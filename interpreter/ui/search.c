#include "interpreter/ui/search.h"

#include "interpreter/ui/view.h"

#include <regex.h>

typedef enum { FIELD_NAME, FIELD_PROMPT, FIELD_HELP, FIELD_COUNT } Field;

static const char *field_text(const Rulebase *rulebase, EntryId entry, Field field)
{
    const Caption *caption = rulebase_caption(rulebase, entry);
    if (field == FIELD_NAME)
        return view_name(rulebase, entry);
    return field == FIELD_PROMPT ? rulebase_prose(rulebase, caption->prompt)
                                 : rulebase_help(rulebase, caption->help);
}

static void release_expression(void *expression)
{
    regfree(expression);
}

const char *search_entries(const Session *session, Arena *arena, const char *pattern, Indices *hits)
{
    const Rulebase *rulebase = session->rulebase;
    regex_t *expression = arena_new(arena, regex_t, 1);
    const int error =
        regcomp(expression, pattern, REG_EXTENDED | REG_ICASE | REG_NOSUB | REG_NEWLINE);
    if (error) {
        char problem[128];
        regerror(error, expression, problem, sizeof problem);
        return arena_string(arena, problem);
    }
    arena_defer(arena, release_expression, expression);

    bool *is_hit = arena_new(arena, bool, rulebase->entries.count);
    for (Field field = 0; field < FIELD_COUNT; field++) {
        for (EntryId entry = 1; entry < rulebase->entries.count; entry++) {
            const SymbolId symbol = rulebase_entry(rulebase, entry)->symbol;
            const char *text = field_text(rulebase, entry, field);
            if (is_hit[entry] || !*text ||
                (symbol != NONE && rulebase_symbol(rulebase, symbol)->entry != entry) ||
                regexec(expression, text, 0, NULL, 0) != 0)
                continue;
            is_hit[entry] = true;
            array_push(arena, hits, entry);
        }
    }
    return NULL;
}
