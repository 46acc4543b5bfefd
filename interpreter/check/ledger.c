#include "interpreter/check/ledger.h"

#include "interpreter/check/report.h"

#include <string.h>

static uint32_t find(const Dictionary *dictionary, const char *key)
{
    return dictionary_find(dictionary, key, strlen(key));
}

static uint32_t add(const Ledger *ledger, Dictionary *dictionary, const char *key)
{
    return dictionary_add(ledger->arena, dictionary, key, strlen(key));
}

static bool has_several(const Ledger *ledger)
{
    return ledger->rulebases->count > 1;
}

static Allowance *add_allowance(Ledger *ledger, const char *fingerprint)
{
    const uint32_t at = add(ledger, &ledger->fingerprints, fingerprint);
    if (at == ledger->allowances.count)
        array_push(ledger->arena, &ledger->allowances, (Allowance){0});
    return &ledger->allowances.items[at];
}

static Allowance *find_allowance(const Ledger *ledger, const char *fingerprint)
{
    const uint32_t at = find(&ledger->fingerprints, fingerprint);
    return at == NONE ? NULL : &ledger->allowances.items[at];
}

static bool take_one(uint32_t *left)
{
    if (*left == 0)
        return false;
    --*left;
    return true;
}

static const char *fingerprint_of_use(Arena *arena, const char *name, const char *user)
{
    return string_format(arena, "use %s %s", name, user);
}

static const char *fingerprint_of_unlisted_uses(Arena *arena, const char *name)
{
    return string_format(arena, "uses %s", name);
}

static void allow_uses(Ledger *ledger, const Finding *finding)
{
    Arena *arena = ledger->arena;
    array_each (const char *const, user, &finding->users)
        add_allowance(ledger, fingerprint_of_use(arena, finding->symbol, *user))->proved++;
    add_allowance(ledger, fingerprint_of_unlisted_uses(arena, finding->symbol))->proved =
        finding->use_count;
}

static void allow_finding(Ledger *ledger, const Finding *finding)
{
    const char *fingerprint = finding_fingerprint(ledger->arena, finding);
    Allowance *allowance = add_allowance(ledger, fingerprint);
    if (finding->standing != STANDING_PROVED) {
        allowance->undecided++;
        return;
    }
    allowance->proved++;
    /* A symbol may gain a second default that reads like the first. */
    if (finding->kind != FINDING_DEFAULT && finding->kind != FINDING_IGNORED)
        add(ledger, &ledger->known, fingerprint);
}

void ledger_add_baseline(Ledger *ledger, const Findings *baseline)
{
    array_each (const Finding, finding, baseline) {
        if (finding->kind == FINDING_UNDEFINED)
            allow_uses(ledger, finding);
        else
            allow_finding(ledger, finding);
    }
}

bool ledger_match_use(Ledger *ledger, Arena *scratch, const char *name, const char *user)
{
    Allowance *allowance = find_allowance(ledger, fingerprint_of_use(scratch, name, user));
    return allowance && take_one(&allowance->proved);
}

uint32_t ledger_unlisted_uses(const Ledger *ledger, Arena *scratch, const char *name)
{
    const Allowance *allowance =
        find_allowance(ledger, fingerprint_of_unlisted_uses(scratch, name));
    return allowance ? allowance->proved : 0;
}

static void add_names(Ledger *ledger, const Rulebase *rulebase)
{
    for (EntryId entry = 0; entry < rulebase->entries.count; entry++) {
        const SymbolId symbol = rulebase_entry(rulebase, entry)->symbol;
        const Place place = rulebase_caption(rulebase, entry)->place;
        if (symbol != NONE && paths_cover(&ledger->paths, rulebase_position(rulebase, place)))
            add(ledger, &ledger->names, rulebase_symbol_name(rulebase, symbol));
    }
}

/* A patch may touch folders that have no rules. But a gate that looks at nothing must not pass. */
bool ledger_narrow(Ledger *ledger, const Strings *prefixes)
{
    Strings unused = {0};
    for (uint32_t at = 0; at < prefixes->count; at++) {
        paths_add(ledger->arena, &ledger->paths, prefixes->items[at]);
        bool is_used = false;
        array_each (const Rulebase *const, rulebase, ledger->rulebases)
            is_used = is_used || paths_is_used(&ledger->paths, at, *rulebase);
        if (!is_used)
            array_push(ledger->arena, &unused, prefixes->items[at]);
    }
    const bool is_blind = unused.count > 0 && unused.count == prefixes->count;
    array_each (const char *const, prefix, &unused)
        (is_blind ? diagnostics_error : diagnostics_note)(ledger->diagnostics, NOWHERE,
                                                          "no rule is in %s", *prefix);
    if (has_several(ledger) && prefixes->count > 0)
        array_each (const Rulebase *const, rulebase, ledger->rulebases)
            add_names(ledger, *rulebase);
    return !is_blind;
}

/* A symbol may be defined in other files for other rulebases, and one of those can clear it. */
bool ledger_wants(const Ledger *ledger, Arena *arena, const Finding *finding)
{
    const bool may_clear = has_several(ledger) && finding_traits[finding->kind].is_about_all &&
                           find(&ledger->names, finding->symbol) != NONE;
    if (!may_clear && !paths_cover(&ledger->paths, finding->position))
        return false;
    if (ledger->known.words.count > 0 &&
        find(&ledger->known, finding_fingerprint(arena, finding)) != NONE)
        return false;
    return ledger->settled.words.count == 0 ||
           find(&ledger->settled, finding_identity(arena, finding)) == NONE;
}

/* What was undecided and is now proved is news. The other way round, it is not. */
static bool is_in_baseline(Ledger *ledger, Arena *scratch, const Finding *finding)
{
    Allowance *allowance = find_allowance(ledger, finding_fingerprint(scratch, finding));
    if (!allowance)
        return false;
    if (finding->standing == STANDING_UNDECIDED && take_one(&allowance->undecided))
        return true;
    return take_one(&allowance->proved);
}

static void report(Ledger *ledger, Arena *scratch, const Finding *finding)
{
    if (is_in_baseline(ledger, scratch, finding) ||
        (finding->kind != FINDING_VOID && !paths_cover(&ledger->paths, finding->position)))
        return;
    Finding copy = finding_copy(ledger->arena, finding);
    if (copy.witness)
        copy.witness_path = report_witness_path(ledger->arena, ledger->witness_folder, &copy);
    array_push(ledger->arena, &ledger->reported, copy);
    report_finding(&copy, ledger->diagnostics);
}

/* Whether no later rulebase can change what is said of it. */
static bool is_final(const Finding *finding)
{
    return finding->standing ==
           (finding_traits[finding->kind].is_about_all ? STANDING_CLEARED : STANDING_PROVED);
}

/* That one architecture lacks what another has explains little. */
static bool says_little(const Ledger *ledger, const Finding *finding)
{
    return finding->lack && (!*finding->lack || rulebases_define(ledger->rulebases, finding->lack));
}

/* Doubt about one rulebase is doubt about all. */
static bool supersedes(const Ledger *ledger, const Finding *finding, const Finding *held)
{
    if (finding->standing != held->standing)
        return finding->standing == STANDING_UNDECIDED;
    if (!paths_cover(&ledger->paths, finding->position))
        return false;
    return !paths_cover(&ledger->paths, held->position) ||
           (says_little(ledger, held) && !says_little(ledger, finding));
}

static void hold(Ledger *ledger, Arena *scratch, const Finding *finding)
{
    const uint32_t at = add(ledger, &ledger->identities, finding_identity(scratch, finding));
    const bool is_new = at == ledger->held.count;
    if (is_new)
        array_push(ledger->arena, &ledger->held, (Finding){0});
    Finding *held = &ledger->held.items[at];
    if (!is_new && is_final(held))
        return;
    if (is_final(finding))
        *held = (Finding){.kind = finding->kind, .standing = finding->standing};
    else if (is_new || supersedes(ledger, finding, held))
        *held = finding_copy(ledger->arena, finding);
    if (is_final(finding) && finding->standing == STANDING_PROVED)
        report(ledger, scratch, finding);
}

void ledger_add(Ledger *ledger, const Finding *finding)
{
    Arena *scratch = arena_child(ledger->arena);
    (has_several(ledger) ? hold : report)(ledger, scratch, finding);
    arena_free(scratch);
}

void ledger_settle(Ledger *ledger)
{
    for (uint32_t at = 0; at < ledger->held.count; at++)
        if (is_final(&ledger->held.items[at]))
            add(ledger, &ledger->settled, ledger->identities.words.items[at]);
}

void ledger_release(Ledger *ledger, FindingKind first, FindingKind last)
{
    for (FindingKind kind = first; kind <= last; kind++)
        array_each (const Finding, finding, &ledger->held)
            if (finding->kind == kind && !is_final(finding))
                report(ledger, ledger->arena, finding);
}
