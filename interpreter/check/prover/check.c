#include "interpreter/check/prover/check.h"

#include "common/process.h"
#include "interpreter/check/prover/obstacles.h"
#include "interpreter/check/prover/witness.h"
#include "interpreter/files/format.h"
#include "interpreter/reasons/causes.h"
#include "interpreter/reasons/wording.h"
#include "interpreter/solver/planner/contradiction.h"

/* The shortest witness takes a search of its own, which a thousand findings cannot each have. */
enum { MOST_SHORTEST_WITNESSES = 10 };

typedef struct {
    Arena *arena;
    const CheckOptions *options;
    const Rulebase *rulebase;
    Engine *engine;
    Explainer explainer; /* in the arena of the claim in hand */
    Prover *prover;
    uint32_t witnesses;
    Indices selectors; /* that have been reported for the symbol in hand */
} Checker;

static bool is_stopped(const Checker *checker)
{
    return checker->options->patience.stop_flag && *checker->options->patience.stop_flag;
}

static Finding finding_of(const Checker *checker, const Claim *claim, Standing standing)
{
    const Rulebase *rulebase = checker->rulebase;
    const Clause *clause = claim->clause;
    const char *symbol = rulebase_symbol_name(rulebase, claim->symbol);
    Buffer text = {.arena = checker->explainer.arena};
    buffer_format(&text, "%s%s %s", standing == STANDING_UNDECIDED ? FINDING_DOUBT : "", symbol,
                  claim->fault);
    if (clause)
        buffer_format(&text, claim->kind == FINDING_UNMET ? " by '%s'" : " '%s'",
                      rulebase_prose(rulebase, clause->text));
    const bool has_selector = clause && clause->other != NONE;
    return (Finding){claim->kind,
                     standing,
                     symbol,
                     has_selector ? rulebase_symbol_name(rulebase, clause->other) : NULL,
                     .position = claim_position(rulebase, claim),
                     .text = buffer_text(&text)};
}

/* What hides a symbol is said of its value; the other notes stand by themselves. */
static void report(const Checker *checker, Finding finding, const Reasons *notes)
{
    Arena *arena = checker->explainer.arena;
    array_each (const Reason, note, notes) {
        const char *text = wording_phrase(arena, checker->rulebase, note);
        if (note->kind == REASON_HIDDEN || note->kind == REASON_LIMITED)
            text = string_format(
                arena, "%s: %s",
                rulebase_setting(arena, checker->rulebase, note->symbol, note->value), text);
        array_push(arena, &finding.notes, (Message){SEVERITY_NOTE, note->place, text});
        if (note->kind == REASON_NOTHING_SETS || (note->kind == REASON_NEVER_HOLDS && note->text))
            finding.lack = note->text ? note->text : "";
    }
    if (!is_stopped(checker))
        checker->options->report(checker->options->context, &finding);
}

static void report_void(const Checker *checker, const SatLibrary *library, Verdict verdict)
{
    Finding finding = {FINDING_VOID, STANDING_UNDECIDED, "",
                       .text = FINDING_DOUBT "any configuration obeys these rules"};
    Reasons notes = {0};
    if (verdict == VERDICT_IMPOSSIBLE) {
        notes = contradiction_explain(checker->arena, library, checker->engine, &(Requests){0},
                                      process_clock() + checker->options->patience.seconds);
        finding.standing = STANDING_PROVED;
        finding.text = "no configuration obeys these rules";
        finding.position = notes.count > 0 ? notes.items[0].place : NOWHERE;
    }
    report(checker, finding, &notes);
}

/* For a claim that something can hold. */
static void check_possible(const Checker *checker, const Claim *claim)
{
    const Verdict evidence = prover_decide(checker->prover, claim->evidence);
    Reasons notes = {0};
    if (evidence == VERDICT_POSSIBLE) {
        if (checker->options->reports_cleared && claim->can_clear)
            report(checker, finding_of(checker, claim, STANDING_CLEARED), &notes);
        return;
    }
    const Verdict premise = prover_decide(checker->prover, claim->premise);
    if (premise == VERDICT_IMPOSSIBLE)
        return;
    const bool is_proved = evidence == VERDICT_IMPOSSIBLE && premise == VERDICT_POSSIBLE;
    if (is_proved && claim->kind == FINDING_DEAD)
        notes = obstacles_explain(&checker->explainer, checker->prover, claim);
    report(checker, finding_of(checker, claim, is_proved ? STANDING_PROVED : STANDING_UNDECIDED),
           &notes);
}

/* Takes down what the engine shows of an unmet select. */
static void report_unmet(const Checker *checker, const Claim *claim, const Requests *answers)
{
    Arena *arena = checker->explainer.arena;
    const Value selected = engine_node_value(checker->engine, claim->clause->value);
    Reasons notes = {0};
    causes_of_unmet_dependency(&checker->explainer, claim->symbol, selected, &notes);
    Reason witness = reason_about(REASON_WITNESS, NONE, NONE, NOWHERE);
    array_each (const Request, answer, answers)
        array_push(arena, &witness.beneath,
                   reason_about(REASON_SETTING, answer->symbol, answer->value, NOWHERE));
    array_push(arena, &notes, witness);

    Finding finding = finding_of(checker, claim, STANDING_PROVED);
    if (checker->options->saves_witnesses) {
        Buffer saved = {.arena = arena};
        format_of(checker->rulebase)->write(checker->engine, NULL, &saved);
        finding.witness = buffer_text(&saved);
    }
    report(checker, finding, &notes);
}

/* A symbol may select another on several lines. One witness for the two is enough. */
static void check_select(Checker *checker, const Claim *claim)
{
    const Clause *select = claim->clause;
    array_each (const SymbolId, selector, &checker->selectors)
        if (*selector == select->other)
            return;
    const Lanes *model;
    const Verdict verdict = prover_find(checker->prover, claim->evidence, &model);
    if (verdict == VERDICT_IMPOSSIBLE)
        return;

    const bool is_shortest = checker->witnesses++ < MOST_SHORTEST_WITNESSES;
    const Value *values = engine_evaluator(checker->engine)->values;
    Requests answers = {0};
    engine_begin(checker->engine);
    if (verdict == VERDICT_POSSIBLE &&
        witness_show(checker->explainer.arena, checker->prover,
                     (Exhibit){claim->evidence, model, is_shortest}, &answers) &&
        values[select->value] > values[select->limit]) {
        report_unmet(checker, claim, &answers);
        array_push(checker->arena, &checker->selectors, select->other);
    } else {
        report(checker, finding_of(checker, claim, STANDING_UNDECIDED), &(Reasons){0});
    }
    engine_roll_back(checker->engine);
}

static void begin_claim(Checker *checker)
{
    Arena *arena = arena_child(checker->arena);
    arena_free(checker->explainer.arena);
    checker->explainer.arena = arena;
}

static void drop_unwanted(Checker *checker, Claims *claims)
{
    const CheckOptions *options = checker->options;
    uint32_t kept = 0;
    array_each (const Claim, claim, claims) {
        begin_claim(checker);
        const Finding finding = finding_of(checker, claim, STANDING_PROVED);
        if (options->is_wanted(options->context, checker->explainer.arena, &finding))
            claims->items[kept++] = *claim;
    }
    claims->count = kept;
}

static void expect_evidence(const Checker *checker, const Claim *from, const Claim *end)
{
    const Encoding *encoding = checker->prover->encoding;
    Quarries quarries = {0};
    for (const Claim *claim = from; claim < end; claim++) {
        const bool can_aim =
            !claim->clause && encoding->answered_on[claim->symbol] != LITERAL_FALSE;
        if (claim->evidence != LITERAL_FALSE)
            array_push(checker->arena, &quarries,
                       (Quarry){claim->evidence, can_aim ? claim->symbol : NONE,
                                claim->kind == FINDING_DEAD});
    }
    sampler_expect(checker->prover->sampler, quarries);
}

static void check_claims(Checker *checker, const Claims *claims)
{
    const CheckOptions *options = checker->options;
    for (uint32_t at = 0; at < claims->count && !is_stopped(checker); at++) {
        const Claim *claim = &claims->items[at];
        if (options->advance)
            options->advance(options->context,
                             (CheckProgress){claim->order, claim->kind, at, claims->count});
        if (at == 0 || claim[-1].symbol != claim->symbol)
            checker->selectors.count = 0;
        if (claim->kind != FINDING_UNMET && (at == 0 || claim[-1].kind == FINDING_UNMET))
            expect_evidence(checker, claim, claims->items + claims->count);
        begin_claim(checker);
        if (claim->kind == FINDING_UNMET)
            check_select(checker, claim);
        else
            check_possible(checker, claim);
    }
}

void check_rulebase(Arena *arena, const SatLibrary *library, const Rulebase *rulebase,
                    const CheckOptions *options)
{
    Checker checker = {arena, options, rulebase, .engine = engine_create(arena, rulebase, false)};
    checker.explainer = explainer_create(arena, checker.engine);
    checker.explainer.arena = arena_child(arena);
    Encoding *encoding = encoding_create(arena, checker.engine, (EncodingOptions){0});
    Claims claims = claims_list(encoding, &options->scope);
    if (options->is_wanted)
        drop_unwanted(&checker, &claims);
    checker.prover = prover_create(arena, library, checker.engine, encoding, options->patience);

    const Verdict verdict = prover_decide(checker.prover, LITERAL_TRUE);
    if (verdict == VERDICT_POSSIBLE)
        check_claims(&checker, &claims);
    else if (options->scope.share == 0)
        report_void(&checker, library, verdict);
}
