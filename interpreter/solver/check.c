#include "interpreter/solver/check.h"

#include "interpreter/files/format.h"
#include "interpreter/reasons/causes.h"
#include "interpreter/solver/claims.h"
#include "interpreter/solver/contradiction.h"
#include "interpreter/solver/prover.h"

typedef struct {
    Arena *arena;
    const SatLibrary *library;
    const Rulebase *rulebase;
    Engine *engine;
    Explainer explainer;
    Prover *prover;
    Findings findings;
} Checker;

static void report_void(Checker *checker, Verdict verdict)
{
    Finding finding = {FINDING_VOID, verdict == VERDICT_UNDECIDED, NONE, NONE,
                       .text = "undecided: whether any configuration obeys these rules"};
    if (verdict == VERDICT_IMPOSSIBLE) {
        finding.text = "no configuration obeys these rules";
        finding.notes = contradiction_explain(checker->arena, checker->library, checker->engine,
                                              &(Requests){0}, 1e300);
        finding.position = finding.notes.count > 0 ? finding.notes.items[0].place : NOWHERE;
    }
    array_push(checker->arena, &checker->findings, finding);
}

static Position position_of(const Rulebase *rulebase, const Claim *claim)
{
    const EntryId entry = rulebase_symbol(rulebase, claim->symbol)->entry;
    const Clauses clauses = rulebase_clauses(rulebase, claim->symbol);
    if (claim->clause)
        return rulebase_position(rulebase, claim->clause->place);
    if (entry != NONE)
        return rulebase_position(rulebase, rulebase_caption(rulebase, entry)->place);
    return clauses.count > 0 ? rulebase_position(rulebase, clauses.items[0].place) : NOWHERE;
}

static Finding finding_of(const Checker *checker, const Claim *claim, bool is_undecided)
{
    const Rulebase *rulebase = checker->rulebase;
    const Clause *clause = claim->clause;
    Buffer text = {.arena = checker->arena};
    buffer_format(&text, "%s%s %s", is_undecided ? "undecided: whether " : "",
                  rulebase_symbol_name(rulebase, claim->symbol), claim->fault);
    if (clause)
        buffer_format(&text, claim->kind == FINDING_UNMET ? " by '%s'" : " '%s'",
                      rulebase_prose(rulebase, clause->text));
    return (Finding){claim->kind,
                     is_undecided,
                     claim->symbol,
                     clause ? clause->other : NONE,
                     position_of(rulebase, claim),
                     .text = buffer_text(&text)};
}

/* For a claim that something can hold. */
static void check_possible(Checker *checker, const Claim *claim)
{
    const Verdict evidence = prover_decide(checker->prover, claim->evidence);
    if (evidence == VERDICT_POSSIBLE)
        return;
    const Verdict premise = prover_decide(checker->prover, claim->premise);
    if (premise == VERDICT_IMPOSSIBLE)
        return;
    const Finding finding =
        finding_of(checker, claim, evidence == VERDICT_UNDECIDED || premise == VERDICT_UNDECIDED);
    array_push(checker->arena, &checker->findings, finding);
}

/* Takes down what the engine shows of an unmet select. */
static void record_witness(const Checker *checker, const Clause *select, const Requests *answers,
                           Finding *finding)
{
    const Engine *engine = checker->engine;
    const Value selected = engine_node_value(engine, select->value);
    causes_of_hiding(&checker->explainer, select->symbol, selected, &finding->notes);
    Reason witness = reason_about(REASON_WITNESS, NONE, NONE, NOWHERE);
    array_each (const Request, answer, answers)
        array_push(checker->arena, &witness.beneath,
                   reason_about(REASON_SETTING, answer->symbol, answer->value, NOWHERE));
    array_push(checker->arena, &finding->notes, witness);

    Buffer saved = {.arena = checker->arena};
    format_of(checker->rulebase)->write(engine, NULL, &saved);
    finding->witness = buffer_text(&saved);
}

/* A symbol may select another on several lines. One witness for the two is enough. */
static bool is_reported(const Checker *checker, const Clause *select)
{
    for (uint32_t at = checker->findings.count; at-- > 0;) {
        const Finding *finding = &checker->findings.items[at];
        if (finding->symbol != select->symbol)
            break;
        if (finding->selector == select->other && !finding->is_undecided)
            return true;
    }
    return false;
}

static void check_select(Checker *checker, const Claim *claim)
{
    const Clause *select = claim->clause;
    if (is_reported(checker, select))
        return;
    const Verdict verdict = prover_decide(checker->prover, claim->evidence);
    if (verdict == VERDICT_IMPOSSIBLE)
        return;

    Arena *scratch = arena_child(checker->arena);
    const Value *values = engine_evaluator(checker->engine)->values;
    Requests answers = {0};
    const bool is_shown = verdict == VERDICT_POSSIBLE &&
                          prover_demonstrate(checker->prover, scratch, claim->evidence, &answers) &&
                          values[select->value] > values[select->limit];
    Finding finding = finding_of(checker, claim, !is_shown);
    if (is_shown)
        record_witness(checker, select, &answers, &finding);
    engine_roll_back(checker->engine);
    arena_free(scratch);
    array_push(checker->arena, &checker->findings, finding);
}

Findings check_rulebase(Arena *arena, const SatLibrary *library, const Rulebase *rulebase,
                        const CheckOptions *options)
{
    Checker checker = {arena, library, rulebase, .engine = engine_create(arena, rulebase, false)};
    checker.explainer = explainer_create(arena, checker.engine);
    Encoding *encoding = encoding_create(arena, checker.engine, (EncodingOptions){0});
    const Claims claims = claims_list(encoding, options->wanted);
    checker.prover = prover_create(arena, library, checker.engine, encoding, options->seconds);

    const Verdict verdict = prover_decide(checker.prover, LITERAL_TRUE);
    if (verdict != VERDICT_POSSIBLE) {
        report_void(&checker, verdict);
        return checker.findings;
    }
    for (uint32_t at = 0; at < claims.count; at++) {
        const Claim *claim = &claims.items[at];
        if (options->progress)
            options->progress(options->context, claim->kind, at, claims.count);
        (claim->kind == FINDING_UNMET ? check_select : check_possible)(&checker, claim);
    }
    return checker.findings;
}
