/*
 * Runs one random script of answers, resets and files on variants of one random rule set, and
 * checks what must not depend on the variant or on history. `property-outcomes FIRST COUNT` runs
 * other seeds.
 */
#include "common/text.h"
#include "compiler/cdl/cdl.h"
#include "compiler/cml2/cml2.h"
#include "compiler/kconfig/kconfig.h"
#include "interpreter/session/settings.h"
#include "interpreter/session/several.h"
#include "tests/property/random_cdl.h"
#include "tests/property/random_kconfig.h"
#include "tests/property/random_rules.h"
#include "tests/support/support.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { STEPS = 10, MOST_LINES = 6, COPIES = 3, WIDE = 140, VERY_WIDE = 2100, BYSTANDERS = 40 };

typedef struct {
    FrontEnd *compile;
    const char *(*make_rules)(Arena *arena, uint64_t *dice, const char *padding);
    const char *heading;      /* the first lines of the rules, which are not copied */
    const char *spare;        /* declares the question whose name stands for each @ */
    const char *padding[3];   /* declares PAD: what goes before, between and after its terms */
    const char *line;         /* of a saved file, with @ for the name and ~ for the value */
    const char *const *trits; /* as those lines spell them */
    bool has_least_minimal;
} Dialect;

typedef struct {
    const Dialect *dialect;
    uint64_t seed;
    uint64_t count;
    unsigned usable;
    unsigned failed;
} Run;

typedef struct {
    uint32_t spares; /* the terms of the padding */
    uint32_t copies;
    uint32_t bystanders; /* unrelated questions, which every file answers too */
} Variant;

typedef struct {
    Arena *arena;
    const Dialect *dialect;
    uint64_t seed;
    Variant variant;
    const char *rules; /* of one copy */
    const Rulebase *rulebase;
    uint32_t symbols; /* S0 and up, in each copy */
    Session *session;
    Buffer steps; /* as command lines would give them */
    Buffer outcomes[COPIES];
} Subject;

static const char *random_cml2(Arena *arena, uint64_t *dice, const char *padding)
{
    RandomRules *rules = random_rules(arena, dice, (RandomStyle){true, padding});
    return strstr(buffer_text(&rules->text), "menu main");
}

static const char *const letters[] = {"n", "m", "y"};

static const Dialect cml2 = {cml2_compile,
                             random_cml2,
                             "start main\nmenus main 'Main'\ncondition trits on y\n",
                             "symbols @ '@' menu main @\n",
                             {"derive PAD from ", " or ", "\n"},
                             "@=~\n",
                             letters,
                             true};

static const Dialect kconfig = {kconfig_compile,
                                random_kconfig,
                                "config MODULES\n\tdef_bool y\n\tmodules\n",
                                "config @\n\tbool \"@\"\n",
                                {"config PAD\n\tdef_bool ", " || ", "\n"},
                                "CONFIG_@=~\n",
                                letters,
                                false};

static const Dialect cdl = {cdl_compile,
                            random_cdl,
                            "",
                            "cdl_option @ { default_value 0 }\n",
                            {"cdl_option PAD { calculated { ", " || ", " } }\n"},
                            "cdl_option @ { user_value ~ };\n",
                            (const char *const[]){"0", "1", "1"},
                            false};

static void add_filled(Buffer *out, const char *pattern, const char *name, const char *value)
{
    for (; *pattern; pattern++)
        if (*pattern == '@' || *pattern == '~')
            buffer_add(out, *pattern == '@' ? name : value);
        else
            buffer_put(out, *pattern);
}

/* The names of a copy end in _0, _1 and so on. Only one symbol can stand for Kconfig's modules. */
static void add_copy(Buffer *out, const char *rules, uint32_t copy)
{
    while (*rules) {
        const size_t length = text_is_word(*rules) ? (size_t)(text_skip_word(rules) - rules) : 1;
        const bool is_choice = text_starts_with(rules, "choice") && text_is_digit(rules[6]);
        if (!text_is(rules, length, "modules"))
            buffer_append(out, rules, length);
        if ((*rules >= 'A' && *rules <= 'Z') || is_choice)
            buffer_format(out, "_%u", copy);
        rules += length;
    }
}

static const char *name_of(const Subject *subject, char letter, uint32_t index, uint32_t copy)
{
    return string_format(subject->arena, "%c%u_%u", letter, index, copy);
}

static SymbolId symbol_of(const Subject *subject, uint32_t index, uint32_t copy)
{
    const char *name = name_of(subject, 'S', index, copy);
    return rulebase_find(subject->rulebase, name, strlen(name));
}

static bool compile(Subject *subject)
{
    const Dialect *dialect = subject->dialect;
    Arena *arena = subject->arena;
    uint64_t dice = subject->seed * 0x9e3779b97f4a7c15U;
    Buffer one = {.arena = arena};
    buffer_add(&one, dialect->make_rules(arena, &dice, "PAD"));
    for (uint32_t at = 0; at < subject->variant.spares; at++)
        add_filled(&one, dialect->spare, string_format(arena, "P%u", at), "");
    for (uint32_t at = 0; at < subject->variant.spares; at++)
        buffer_format(&one, "%sP%u", dialect->padding[at > 0], at);
    buffer_add(&one, dialect->padding[2]);
    subject->rules = buffer_text(&one);

    Buffer all = {.arena = arena};
    buffer_add(&all, dialect->heading);
    for (uint32_t copy = 0; copy < subject->variant.copies; copy++)
        add_copy(&all, subject->rules, copy);
    for (uint32_t at = 0; at < subject->variant.bystanders; at++)
        add_filled(&all, dialect->spare, name_of(subject, 'U', at, 0), "");
    subject->rulebase =
        support_compile(arena, dialect->compile, buffer_text(&all), &(Buffer){.arena = arena});
    while (subject->rulebase && symbol_of(subject, subject->symbols, 0) != NONE)
        subject->symbols++;
    return subject->rulebase != NULL;
}

static Outcome load(const Subject *subject, Session *session, Buffer *text, SettingKind kind)
{
    Setting setting = {kind, .text = support_file(subject->arena, buffer_text(text), text->count)};
    return settings_apply(session, &(Settings){&setting, 1, 1})->outcome;
}

static const char *values_in(const Subject *subject, const Session *session, uint32_t copy)
{
    Buffer text = {.arena = subject->arena};
    for (uint32_t at = 0; at < subject->symbols; at++) {
        const SymbolId symbol = symbol_of(subject, at, copy);
        buffer_format(&text, " S%u=%s", at,
                      rulebase_show(subject->arena, subject->rulebase, symbol,
                                    engine_value(session->engine, symbol)));
    }
    return buffer_text(&text);
}

static void note_outcome(Subject *subject, uint32_t copy, Outcome outcome)
{
    buffer_format(&subject->outcomes[copy], "%d%s\n", outcome,
                  values_in(subject, subject->session, copy));
}

/* The index of a symbol, and a value for it. */
typedef struct {
    uint32_t index;
    const char *value;
} Wish;

static Wish random_wish(const Subject *subject, uint64_t *dice)
{
    static const char *const numbers[] = {"0", "1", "2", "3"};
    const uint32_t index = support_roll(dice, subject->symbols);
    const Type type = rulebase_symbol(subject->rulebase, symbol_of(subject, index, 0))->type;
    if (!type_is_logical(type))
        return (Wish){index, numbers[support_roll(dice, COUNT_OF(numbers))]};
    const uint32_t trit = support_roll(dice, 3);
    return (Wish){index, subject->dialect->trits[trit == 1 && type == TYPE_BOOL ? 2 : trit]};
}

/* One file has the lines of all the copies. */
static Buffer random_file(Subject *subject, uint64_t *dice)
{
    Buffer text = {.arena = subject->arena};
    for (uint32_t left = 1 + support_roll(dice, MOST_LINES); left > 0; left--) {
        const Wish wish = random_wish(subject, dice);
        buffer_format(&subject->steps, " S%u=%s", wish.index, wish.value);
        for (uint32_t copy = 0; copy < subject->variant.copies; copy++)
            add_filled(&text, subject->dialect->line, name_of(subject, 'S', wish.index, copy),
                       wish.value);
    }
    for (uint32_t at = 0; at < subject->variant.bystanders; at++)
        add_filled(&text, subject->dialect->line, name_of(subject, 'U', at, 0),
                   subject->dialect->trits[VALUE_Y]);
    return text;
}

static void take_step(Subject *subject, uint64_t *dice)
{
    Session *session = subject->session;
    const uint32_t which = support_roll(dice, 6);
    if (which == 0) {
        buffer_add(&subject->steps, "\n-i");
        Buffer file = random_file(subject, dice);
        const Outcome outcome = load(subject, session, &file, SETTING_LOAD);
        for (uint32_t copy = 0; copy < subject->variant.copies; copy++)
            note_outcome(subject, copy, outcome);
        return;
    }
    const Wish wish = random_wish(subject, dice);
    buffer_format(&subject->steps, which == 1 ? "\n--reset S%u" : "\n--set S%u=%s", wish.index,
                  wish.value);
    for (uint32_t copy = 0; copy < subject->variant.copies; copy++) {
        const SymbolId symbol = symbol_of(subject, wish.index, copy);
        const Report *report = which == 1
                                   ? session_reset(session, symbol, 0)
                                   : session_answer(session, (Reply){symbol, .text = wish.value});
        note_outcome(subject, copy, report->outcome);
    }
}

static bool is_valid(const Subject *subject)
{
    Conflicts broken = {0};
    engine_find_conflicts(subject->session->engine, subject->arena, &broken, &(Conflicts){0});
    return broken.count == 0;
}

/* The spares are frozen off, so that the padding is a constant however wide it is. */
static Session *open_session(const Subject *subject)
{
    Session *session = session_open(subject->arena, subject->rulebase, (SessionOptions){0});
    Buffer text = {.arena = subject->arena};
    for (uint32_t copy = 0; copy < subject->variant.copies; copy++)
        for (uint32_t at = 0; at < subject->variant.spares; at++)
            add_filled(&text, subject->dialect->line, name_of(subject, 'P', at, copy),
                       subject->dialect->trits[VALUE_N]);
    return load(subject, session, &text, SETTING_LOAD_FROZEN) == OUTCOME_DONE ? session : NULL;
}

/* Returns false if the rules cannot be used. */
static bool run_script(Subject *subject)
{
    if (!compile(subject) || !(subject->session = open_session(subject)) || !is_valid(subject))
        return false;
    uint64_t dice = subject->seed;
    subject->steps.arena = subject->arena;
    for (uint32_t copy = 0; copy < subject->variant.copies; copy++) {
        subject->outcomes[copy].arena = subject->arena;
        note_outcome(subject, copy, OUTCOME_DONE);
    }
    for (int step = 0; step < STEPS; step++)
        take_step(subject, &dice);
    return true;
}

static const char *compare_variant(Subject *plain, Variant variant, const char *fault)
{
    Subject other = {plain->arena, plain->dialect, plain->seed, .variant = variant};
    if (!run_script(&other))
        return fault;
    for (uint32_t copy = 0; copy < variant.copies; copy++)
        if (strcmp(buffer_text(plain->outcomes), buffer_text(&other.outcomes[copy])) != 0)
            return string_format(plain->arena, "%s\n%s---\n%s", fault, buffer_text(plain->outcomes),
                                 buffer_text(&other.outcomes[copy]));
    return NULL;
}

/* Compiles the rules without their padding, which would be answers that cannot be reset. */
static Subject unpadded(const Subject *padded)
{
    Subject subject = {padded->arena,
                       padded->dialect,
                       padded->seed,
                       .variant.copies = 1,
                       .steps.arena = padded->arena,
                       .outcomes[0].arena = padded->arena};
    uint64_t dice = subject.seed * 0x9e3779b97f4a7c15U;
    Buffer text = {.arena = subject.arena};
    buffer_add(&text, subject.dialect->heading);
    subject.rules = subject.dialect->make_rules(subject.arena, &dice, NULL);
    add_copy(&text, subject.rules, 0);
    subject.rulebase = support_compile(subject.arena, subject.dialect->compile, buffer_text(&text),
                                       &(Buffer){.arena = subject.arena});
    subject.symbols = padded->symbols;
    if (subject.rulebase)
        subject.session = session_open(subject.arena, subject.rulebase, (SessionOptions){0});
    return subject;
}

/* A reset can be refused while other answers stand, so those that are left go all at once. */
static const char *check_resets(Subject *subject, uint64_t *dice)
{
    Session *session = subject->session;
    const uint32_t first = support_roll(dice, subject->symbols);
    for (uint32_t at = 0; at < subject->symbols; at++)
        session_reset(session, symbol_of(subject, (first + at) % subject->symbols, 0), 0);
    Indices left = {0};
    for (uint32_t at = 0; at < subject->symbols; at++)
        if (engine_answer(session->engine, symbol_of(subject, at, 0)))
            array_push(subject->arena, &left, symbol_of(subject, at, 0));
    if (left.count > 0 && several_reset(session, &left, &(Indices){0})->outcome != OUTCOME_DONE)
        return "resetting every answer is refused";
    const Session *fresh = session_open(subject->arena, subject->rulebase, (SessionOptions){0});
    return strcmp(values_in(subject, session, 0), values_in(subject, fresh, 0)) != 0
               ? "with every answer reset, the values are not the start's"
               : NULL;
}

static const char *saved_text(const Subject *subject, Session *session, Destination which)
{
    Destinations to = {0};
    to.paths[which] = support_file(subject->arena, "", 0);
    Buffer text = {.arena = subject->arena};
    if (session_save_to(session, &to)->outcome == OUTCOME_DONE)
        source_read_bytes(to.paths[which], &text);
    return buffer_text(&text);
}

/* The values and the header, which tells a hidden default from a hidden value that was set. */
static const char *result_of(const Subject *subject, Session *session)
{
    return string_format(subject->arena, "%s\n%s", values_in(subject, session, 0),
                         saved_text(subject, session, DESTINATION_MACROS));
}

static const char *result_of_files(const Subject *subject, Buffer *base, const char *before,
                                   int length, const char *after)
{
    Session *session = session_open(subject->arena, subject->rulebase, (SessionOptions){0});
    Buffer lines = {.arena = subject->arena};
    buffer_format(&lines, "%.*s%s", length, before, after);
    load(subject, session, base, SETTING_LOAD_BASE);
    load(subject, session, &lines, SETTING_LOAD);
    return result_of(subject, session);
}

/* A base can set what no later file unsets, so with one only the values must come back. */
static const char *check_minimal(const Subject *subject, Buffer *base)
{
    const char *minimal = saved_text(subject, subject->session, DESTINATION_MINIMAL);
    const char *wanted = result_of(subject, subject->session);
    const char *loaded = result_of_files(subject, base, "", 0, minimal);
    const size_t length = base->count > 0 ? strcspn(wanted, "\n") : SIZE_MAX;
    if (strncmp(loaded, wanted, length) != 0)
        return string_format(subject->arena, "the minimal file loads otherwise\n%s", minimal);
    for (const char *line = minimal; *line; line = strchr(line, '\n') + 1) {
        const char *rest = strchr(line, '\n') + 1;
        if (strcmp(result_of_files(subject, base, minimal, (int)(line - minimal), rest), loaded) ==
            0)
            return string_format(subject->arena, "a line of the minimal file can go\n%.*sof\n%s",
                                 (int)(rest - line), line, minimal);
    }
    return NULL;
}

static const char *check_history(Subject *subject)
{
    if (!subject->session || !is_valid(subject))
        return NULL;
    uint64_t dice = subject->seed;
    Buffer base = {.arena = subject->arena};
    if (subject->seed % 2 == 0) {
        buffer_add(&subject->steps, "\n--base");
        base = random_file(subject, &dice);
        load(subject, subject->session, &base, SETTING_LOAD_BASE);
    }
    for (int step = 0; step < STEPS; step++)
        take_step(subject, &dice);
    const char *fault = subject->dialect->has_least_minimal ? check_minimal(subject, &base) : NULL;
    return fault ? fault : check_resets(subject, &dice);
}

static void run_trial(Arena *arena, void *context)
{
    Run *run = context;
    Subject subject = {arena, run->dialect, run->seed, .variant = {2, 1, 0}};
    if (!run_script(&subject))
        return;
    run->usable++;
    const uint32_t spares = run->seed % 32 == 0 ? VERY_WIDE : WIDE;
    const char *fault = compare_variant(&subject, (Variant){spares, 1, 0}, "padding matters");
    if (!fault)
        fault =
            compare_variant(&subject, (Variant){2, COPIES, BYSTANDERS}, "unrelated rules matter");
    if (!fault) {
        subject = unpadded(&subject);
        fault = check_history(&subject);
    }
    if (fault)
        fprintf(stderr, "seed %llu: %s\n", (unsigned long long)run->seed, fault);
    if (fault && run->failed++ < 3)
        fprintf(stderr, "%s%s\n\n", subject.rules, buffer_text(&subject.steps));
}

static void outcomes_agree(void **state)
{
    Run *run = *state;
    for (const uint64_t end = run->seed + run->count; run->seed < end; run->seed++)
        assert_null(arena_guard(run_trial, run));
    print_message("%u rule sets\n", run->usable);
    assert_int_equal(run->failed, 0);
    assert_true(run->usable > run->count / 5);
}

int main(int argc, char **argv)
{
    const uint64_t seed = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    const uint64_t count = argc > 2 ? strtoull(argv[2], NULL, 10) : 300;
    Run runs[] = {{&cml2, seed, .count = argc > 2 ? count : 4 * count},
                  {&kconfig, seed, .count = count},
                  {&cdl, seed, .count = count}};
    const struct CMUnitTest tests[] = {
        {"cml2", outcomes_agree, .initial_state = &runs[0]},
        {"kconfig", outcomes_agree, .initial_state = &runs[1]},
        {"cdl", outcomes_agree, .initial_state = &runs[2]},
    };
    if (argc > 3)
        cmocka_set_test_filter(argv[3]);
    return _cmocka_run_group_tests("outcomes", tests, HAVE_CDL ? 3 : 2, NULL, NULL);
}
