#include "interpreter/check/prover/check.h"

#include "common/process.h"
#include "interpreter/check/prover/examples.h"
#include "interpreter/check/prover/facts.h"
#include "interpreter/check/prover/obstacles.h"
#include "interpreter/check/prover/sweep.h"
#include "interpreter/check/prover/witness.h"
#include "interpreter/files/format.h"
#include "interpreter/reasons/causes.h"
#include "interpreter/reasons/wording.h"
#include "interpreter/solver/planner/contradiction.h"

/* The shortest witness takes a search of its own, which a thousand findings cannot each have. */
enum { MOST_SHORTEST_WITNESSES = 10 };

/*
 * To find that something is possible, the prover runs the whole circuit, and an example is far
 * cheaper. But it is looked for in vain where the thing is impossible. So examples come first until
 * so many in a row have failed, and again once the prover has had to find a configuration.
 */
enum { MOST_FAILED_EXAMPLES = 3 };

/* A sweep that fails takes thousands of tries, which a thousand open questions cannot each have. */
enum { MOST_FAILED_SWEEPS = 20 };

typedef struct {
    Arena *arena;
    const CheckOptions *options;
    const Rulebase *rulebase;
    Engine *engine;
    Explainer explainer; /* in the arena of the claim in hand */
    Prover *prover;
    Examples *examples;
    Walker *walker;           /* for sweeps */
    uint32_t failed_examples; /* since something was last found possible */
    uint32_t pause;           /* how many claims the prover was last told to leave to examples */
    uint32_t pause_left;      /* and how many of those are still to come */
    uint32_t failed_sweeps;
    uint32_t witnesses;      /* how many have been looked for */
    SymbolId *last_selected; /* by selector: the latest symbol that it was reported for, or NONE */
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
    if (finding.standing == STANDING_UNDECIDED && checker->prover->encoding->is_coarse)
        array_push(arena, &finding.notes,
                   (Message){SEVERITY_NOTE, NOWHERE,
                             "these rules pass the limit of work on numbers and texts, so those "
                             "were followed only roughly"});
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

/* If it returns true, the engine is left in the example. */
static bool show_example(Checker *checker, const Claim *claim, Fact fact)
{
    if (circuit_contradicts_itself(checker->prover->encoding->circuit, fact.literal))
        return false;
    const bool is_shown = examples_find(checker->examples, claim, fact);
    checker->failed_examples = is_shown ? 0 : checker->failed_examples + 1;
    return is_shown;
}

static bool do_examples_pay(const Checker *checker)
{
    return checker->failed_examples < MOST_FAILED_EXAMPLES;
}

static bool sweep(Checker *checker, const Claim *claim, Fact fact)
{
    if (checker->failed_sweeps == MOST_FAILED_SWEEPS || !checker->examples->starts_valid ||
        is_stopped(checker))
        return false;
    examples_close(checker->examples);
    const bool is_found = sweep_finds(checker->explainer.arena, checker->engine,
                                      checker->prover->encoding, checker->walker, claim, fact);
    checker->failed_sweeps += !is_found;
    return is_found;
}

/*
 * An example settles one claim, and one of the prover's models may settle thousands. So the prover
 * goes first while its models pay, and pauses twice as long each time that one does not.
 */
static Verdict ask_prover(Checker *checker, Literal literal)
{
    const Sampler *sampler = checker->prover->sampler;
    const uint32_t unseen = sampler->unseen.count;
    examples_close(checker->examples);
    const Verdict verdict = prover_decide(checker->prover, literal);
    if (verdict != VERDICT_POSSIBLE)
        return verdict;
    checker->failed_examples = 0;
    if (unseen - sampler->unseen.count >= sampler_least_yield(sampler))
        checker->pause = 0;
    else if (checker->pause < unseen)
        checker->pause = 2 * checker->pause + 1;
    checker->pause_left = checker->pause;
    return verdict;
}

/* In a coarse encoding, exact models are hard to find and settle little. */
static bool is_turn_of_examples(const Checker *checker)
{
    return do_examples_pay(checker) &&
           (checker->pause_left > 0 || checker->prover->encoding->is_coarse);
}

static Verdict decide(Checker *checker, const Claim *claim, Fact fact)
{
    Sampler *sampler = checker->prover->sampler;
    if (sampler->seen[fact.literal])
        return VERDICT_POSSIBLE;
    const bool starts_with_example = is_turn_of_examples(checker);
    if (starts_with_example && show_example(checker, claim, fact)) {
        sampler_give_up(sampler, fact.literal);
        checker->pause_left -= checker->pause_left > 0;
        return VERDICT_POSSIBLE;
    }
    const Verdict verdict = ask_prover(checker, fact.literal);
    if (verdict != VERDICT_UNDECIDED)
        return verdict;
    if (!starts_with_example && show_example(checker, claim, fact))
        return VERDICT_POSSIBLE;
    return sweep(checker, claim, fact) ? VERDICT_POSSIBLE : VERDICT_UNDECIDED;
}

/* For a claim that something can hold. */
static void check_possible(Checker *checker, const Claim *claim)
{
    const Verdict evidence = decide(checker, claim, claim->evidence);
    Reasons notes = {0};
    if (evidence == VERDICT_POSSIBLE) {
        if (checker->options->reports_cleared && claim->can_clear)
            report(checker, finding_of(checker, claim, STANDING_CLEARED), &notes);
        return;
    }
    const Verdict premise = decide(checker, claim, claim->premise);
    if (premise == VERDICT_IMPOSSIBLE)
        return;
    const bool is_proved = evidence == VERDICT_IMPOSSIBLE && premise == VERDICT_POSSIBLE;
    if (is_proved && claim->kind == FINDING_DEAD) {
        examples_close(checker->examples);
        notes = obstacles_explain(&checker->explainer, checker->prover, claim);
    }
    report(checker, finding_of(checker, claim, is_proved ? STANDING_PROVED : STANDING_UNDECIDED),
           &notes);
}

/* Takes down what the engine shows of an unmet select. */
static void report_unmet(Checker *checker, const Claim *claim, const Requests *answers)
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
    checker->last_selected[claim->clause->other] = claim->symbol;
}

/* The next two return whether they have reported the select as unmet. */

static bool report_example(Checker *checker, const Claim *claim)
{
    if (!show_example(checker, claim, claim->evidence))
        return false;
    report_unmet(checker, claim, &checker->examples->answers);
    return true;
}

static bool report_model(Checker *checker, const Claim *claim, const Lanes *model)
{
    const Exhibit exhibit = {claim->evidence.literal, model,
                             .is_shortest = checker->witnesses++ < MOST_SHORTEST_WITNESSES};
    Requests answers = {0};
    examples_close(checker->examples);
    checker->failed_examples = 0;
    const bool is_shown =
        witness_show(checker->explainer.arena, checker->prover, exhibit, &answers) &&
        fact_holds(checker->engine, claim, claim->evidence);
    if (is_shown)
        report_unmet(checker, claim, &answers);
    engine_roll_back(checker->engine);
    return is_shown;
}

static void check_select(Checker *checker, const Claim *claim)
{
    /* A symbol may select another on several lines. One witness for the two is enough. */
    if (checker->last_selected[claim->clause->other] == claim->symbol)
        return;
    const bool starts_with_example =
        checker->witnesses >= MOST_SHORTEST_WITNESSES && do_examples_pay(checker);
    if (starts_with_example && report_example(checker, claim))
        return;
    const Lanes *model;
    const Verdict verdict = prover_find(checker->prover, claim->evidence.literal, &model);
    if (verdict == VERDICT_IMPOSSIBLE)
        return;
    if (verdict == VERDICT_POSSIBLE && report_model(checker, claim, model))
        return;
    if (starts_with_example || !report_example(checker, claim))
        report(checker, finding_of(checker, claim, STANDING_UNDECIDED), &(Reasons){0});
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
    Targets targets = {0};
    for (const Claim *claim = from; claim < end; claim++) {
        const bool can_aim =
            !claim->clause && encoding->answered_on[claim->symbol] != LITERAL_FALSE;
        if (claim->evidence.literal != LITERAL_FALSE)
            array_push(checker->arena, &targets,
                       (Target){claim->evidence.literal, can_aim ? claim->symbol : NONE,
                                claim->kind == FINDING_DEAD});
    }
    sampler_expect(checker->prover->sampler, targets);
}

static void check_claims(Checker *checker, const Claims *claims)
{
    const CheckOptions *options = checker->options;
    for (uint32_t at = 0; at < claims->count && !is_stopped(checker); at++) {
        const Claim *claim = &claims->items[at];
        if (options->advance)
            options->advance(options->context,
                             (CheckProgress){claim->order, claim->kind, at, claims->count});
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
    Encoding *encoding =
        encoding_create(arena, checker.engine, (EncodingOptions){.compares_defaults = true});
    Claims claims = claims_list(encoding, &options->scope);
    if (options->is_wanted)
        drop_unwanted(&checker, &claims);
    checker.prover = prover_create(arena, library, checker.engine, encoding, options->patience);
    checker.examples = examples_create(arena, checker.engine, checker.prover->neighbourhood);
    checker.walker = walker_create(arena, rulebase);
    checker.last_selected = array_of_none(arena, rulebase->symbols.count);

    const Verdict verdict = prover_decide(checker.prover, LITERAL_TRUE);
    if (verdict == VERDICT_POSSIBLE)
        check_claims(&checker, &claims);
    else if (options->scope.share == 0)
        report_void(&checker, library, verdict);
}
