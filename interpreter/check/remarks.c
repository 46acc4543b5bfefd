#include "interpreter/check/remarks.h"

#include <string.h>
#include <strings.h>

enum { MOST_USES_CITED = 3 };

typedef struct {
    Finding finding;
    const Rulebase *rulebase; /* in which it is first used */
    uint32_t uses;            /* in that */
} UndefinedName;

static const char *likely_name(const Rulebase *rulebase, const char *name)
{
    static const char *const spellings[][2] = {{"y", "y"}, {"yes", "y"}, {"true", "y"},
                                               {"n", "n"}, {"no", "n"},  {"false", "n"},
                                               {"m", "m"}};
    for (size_t at = 0; at < COUNT_OF(spellings); at++)
        if (strcasecmp(name, spellings[at][0]) == 0)
            return spellings[at][1];
    SymbolId symbol = rulebase_find(rulebase, name, strlen(name));
    if (symbol == NONE)
        symbol = rulebase_suggest(rulebase, name);
    return symbol == NONE ? NULL : rulebase_symbol_name(rulebase, symbol);
}

static void add_use(Arena *arena, UndefinedName *name, Position at)
{
    Messages *notes = &name->finding.notes;
    const Position last = notes->count > 0 ? array_last(notes).position : name->finding.position;
    if (last.source == at.source && last.line == at.line)
        return;
    if (++name->uses <= MOST_USES_CITED)
        array_push(arena, notes, (Message){SEVERITY_NOTE, at, "it is used here too"});
}

static void report_name(Arena *arena, UndefinedName *name, Ledger *ledger)
{
    Finding *finding = &name->finding;
    finding->suggestion = likely_name(name->rulebase, finding->symbol);
    finding->text =
        string_format(arena, "%s is defined nowhere%s", finding->symbol,
                      suggestion_text(arena, &(Suggestion){.best = finding->suggestion}));
    if (name->uses > MOST_USES_CITED) {
        const uint32_t more = name->uses - MOST_USES_CITED;
        const char *text =
            string_format(arena, "and on %u more line%s", more, more == 1 ? "" : "s");
        array_push(arena, &finding->notes, (Message){SEVERITY_NOTE, NOWHERE, text});
    }
    ledger_add(ledger, finding);
}

void remarks_check_names(Ledger *ledger)
{
    Arena *arena = arena_child(ledger->arena);
    Dictionary index = {0};
    ARRAY(UndefinedName) names = {0};
    array_each (const Rulebase *const, rulebase, ledger->rulebases)
        array_each (const Remark, remark, &rulebase_details(*rulebase)->remarks) {
            const char *text = rulebase_prose(*rulebase, remark->text);
            const Finding finding = {FINDING_UNDEFINED, STANDING_PROVED, text,
                                     .position = rulebase_position(*rulebase, remark->place)};
            if (remark->kind != REMARK_UNDEFINED_NAME || !ledger_wants(ledger, arena, &finding) ||
                rulebases_define(ledger->rulebases, text))
                continue;
            const uint32_t at = dictionary_add(arena, &index, text, strlen(text));
            if (at >= names.count)
                array_push(arena, &names, (UndefinedName){finding, *rulebase, 0});
            else if (names.items[at].rulebase == *rulebase)
                add_use(arena, &names.items[at], finding.position);
        }
    array_each (UndefinedName, name, &names)
        report_name(arena, name, ledger);
    arena_free(arena);
}

void remarks_check_ignored(Ledger *ledger)
{
    array_each (const Rulebase *const, rulebase, ledger->rulebases)
        array_each (const Remark, remark, &rulebase_details(*rulebase)->remarks) {
            if (remark->kind == REMARK_UNDEFINED_NAME)
                continue;
            const char *owner =
                remark->symbol == NONE ? "" : rulebase_symbol_name(*rulebase, remark->symbol);
            const char *text = rulebase_prose(*rulebase, remark->text);
            const Finding finding = {
                FINDING_IGNORED, STANDING_PROVED, owner,
                .position = rulebase_position(*rulebase, remark->place),
                .text = *owner ? string_format(ledger->arena, "in %s, %s", owner, text) : text};
            ledger_add(ledger, &finding);
        }
}
