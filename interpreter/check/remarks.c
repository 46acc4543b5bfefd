#include "interpreter/check/remarks.h"

#include <string.h>
#include <strings.h>

enum { MOST_USES_CITED = 3 };

/* A line that uses an undefined name. */
typedef struct {
    const Rulebase *rulebase;
    Position position;
    const char *user; /* the symbol in whose definition it is, or "" */
} Use;

typedef ARRAY(Use) Uses;

/* The uses of all undefined names, in all rulebases. */
typedef struct {
    Arena *arena;
    Dictionary names;
    ARRAY(Uses) uses; /* by name */
    Dictionary lines; /* the name, user and place of each, as rulebases share most of their files */
} Census;

static const char *owner_of(const Rulebase *rulebase, const Remark *remark)
{
    if (remark->symbol == NONE)
        return "";
    return rulebase_symbol_name(rulebase, remark->symbol);
}

/* The name of an anonymous symbol, such as a choice, may change with any patch. */
static const char *user_of(const Rulebase *rulebase, const Remark *remark)
{
    if (remark->symbol != NONE &&
        rulebase_symbol(rulebase, remark->symbol)->flags & SYMBOL_ANONYMOUS)
        return "";
    return owner_of(rulebase, remark);
}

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

static void add_use(Census *census, const char *name, Use use)
{
    Arena *arena = census->arena;
    const char *file = use.position.source ? use.position.source->name : "";
    const char *line = string_format(arena, "%s %s %u %s", name, use.user, use.position.line, file);
    const uint32_t known_lines = census->lines.words.count;
    if (dictionary_add(arena, &census->lines, line, strlen(line)) < known_lines)
        return;
    const uint32_t at = dictionary_add(arena, &census->names, name, strlen(name));
    if (at == census->uses.count)
        array_push(arena, &census->uses, (Uses){0});
    array_push(arena, &census->uses.items[at], use);
}

static void add_uses_in(Census *census, const Ledger *ledger, const Rulebase *rulebase)
{
    array_each (const Remark, remark, &rulebase_details(rulebase)->remarks) {
        const char *name = rulebase_prose(rulebase, remark->text);
        const Position at = rulebase_position(rulebase, remark->place);
        if (remark->kind == REMARK_UNDEFINED_NAME && paths_cover(&ledger->paths, at) &&
            !rulebases_define(ledger->rulebases, name))
            add_use(census, name, (Use){rulebase, at, user_of(rulebase, remark)});
    }
}

/* The notes speak only of the first rulebase that has a use. Its uses come first. */
static uint32_t count_in_first_rulebase(const Uses *uses)
{
    uint32_t count = 0;
    while (count < uses->count && uses->items[count].rulebase == uses->items->rulebase)
        count++;
    return count;
}

static Messages cite_further_uses(Arena *arena, const Uses *uses)
{
    const uint32_t further = count_in_first_rulebase(uses) - 1;
    Messages notes = {0};
    for (uint32_t at = 1; at <= further && at <= MOST_USES_CITED; at++)
        array_push(arena, &notes,
                   (Message){SEVERITY_NOTE, uses->items[at].position, "it is used here too"});
    if (further > MOST_USES_CITED) {
        const uint32_t more = further - MOST_USES_CITED;
        const char *text =
            string_format(arena, "and on %u more line%s", more, more == 1 ? "" : "s");
        array_push(arena, &notes, (Message){SEVERITY_NOTE, NOWHERE, text});
    }
    return notes;
}

/* Reports the uses that are not in the baseline, if there are any. */
static void report_name(Arena *arena, const char *name, const Uses *all, Ledger *ledger)
{
    Uses uses = {0};
    array_each (const Use, use, all)
        if (!ledger_match_use(ledger, arena, name, use->user))
            array_push(arena, &uses, *use);
    if (uses.count == 0 ||
        count_in_first_rulebase(&uses) <= ledger_unlisted_uses(ledger, arena, name))
        return;

    const char *suggestion = likely_name(uses.items->rulebase, name);
    Finding finding = {FINDING_UNDEFINED,
                       STANDING_PROVED,
                       name,
                       .suggestion = suggestion,
                       .position = uses.items->position,
                       .text =
                           string_format(arena, "%s is defined nowhere%s", name,
                                         suggestion_text(arena, &(Suggestion){.best = suggestion})),
                       .notes = cite_further_uses(arena, &uses)};
    array_each (const Use, use, &uses)
        array_push(arena, &finding.users, use->user);
    ledger_add(ledger, &finding);
}

void remarks_check_names(Ledger *ledger)
{
    Census census = {.arena = arena_child(ledger->arena)};
    array_each (const Rulebase *const, rulebase, ledger->rulebases)
        add_uses_in(&census, ledger, *rulebase);
    for (uint32_t at = 0; at < census.uses.count; at++)
        report_name(census.arena, census.names.words.items[at], &census.uses.items[at], ledger);
    arena_free(census.arena);
}

void remarks_check_ignored(Ledger *ledger)
{
    array_each (const Rulebase *const, rulebase, ledger->rulebases)
        array_each (const Remark, remark, &rulebase_details(*rulebase)->remarks) {
            if (remark->kind == REMARK_UNDEFINED_NAME)
                continue;
            const char *owner = owner_of(*rulebase, remark);
            const char *text = rulebase_prose(*rulebase, remark->text);
            const Finding finding = {
                FINDING_IGNORED, STANDING_PROVED, owner,
                .position = rulebase_position(*rulebase, remark->place),
                .text = *owner ? string_format(ledger->arena, "in %s, %s", owner, text) : text};
            ledger_add(ledger, &finding);
        }
}
