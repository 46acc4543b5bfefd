/* What a library needs of a session: it survives failures, keeps its size, and shares nothing. */
#include "common/model/rulebase_file.h"
#include "compiler/cml2/cml2.h"
#include "interpreter/reasons/wording.h"
#include "interpreter/session/session.h"
#include "tests/session/allocator.h"
#include "tests/support/support.h"
#include "tests/unit/unit.h"

#include <pthread.h>

/* The long chain makes the engine's arrays outgrow their first blocks during a call. */
enum { CHAIN = 600 };

static Buffer compiled_rules(Arena *arena)
{
    Buffer rules = {.arena = arena};
    Buffer messages = {.arena = arena};
    buffer_add(&rules, "start main symbols main 'm' A 'a' N 'n' S 's' k 'k' X 'x' Y 'y'\n"
                       "menu main A N% S$ k choices k X Y default N from 3 range 1-9\n"
                       "require A implies C0 and Y\n");
    for (int at = 0; at < CHAIN; at++)
        buffer_format(&rules, "symbols C%d 'c' menu main C%d require C%d implies %s%d\n", at, at,
                      at, at + 1 < CHAIN ? "C" : "N>", at + 1 < CHAIN ? at + 1 : 1);
    const Buffer file = support_compile_to_file(
        arena, cml2_compile, support_file(arena, rules.items, rules.count), &messages);
    assert_string_equal(buffer_text(&messages), "");
    return file;
}

typedef struct {
    Session *session;
    const char *input;
    const char *output;
} Subject;

static Subject open_subject(Arena *arena, Buffer file)
{
    static const char lines[] = "N=1\nA=y\nS=\"text\"\nUNKNOWN=y\n";
    const char *problem;
    const Rulebase *rulebase = rulebase_decode(arena, file.items, file.count, &problem);
    Subject subject = {NULL, support_file(arena, lines, strlen(lines)), support_file(arena, "", 0)};
    const SessionOptions options = {.destinations.paths[DESTINATION_MINIMAL] = subject.output};
    subject.session = session_open(arena, rulebase, options);
    return subject;
}

enum { A, N };
enum { ANSWER, WHY, REFUSAL, UNDO, REDO, UNDO_AGAIN, LOAD, SAVE, UNDO_LOAD, CALL_COUNT };

/* One round of these calls ends where it began. */
static const Report *call(const Subject *subject, int which)
{
    static const char *name = "C9";
    Session *session = subject->session;
    switch (which) {
    case ANSWER:
        return session_answer(session, (Reply){A, .text = "y"});
    case WHY:
        return session_why(session, &(Strings){&name, 1, 1});
    case REFUSAL:
        return session_answer(session, (Reply){N, .text = "77"});
    case REDO:
        return session_redo(session);
    case LOAD:
        return session_load(session, subject->input, false, 0);
    case SAVE:
        return session_save(session, NULL, SAVE_AND_GO_ON);
    default:
        return session_undo(session);
    }
}

static const char *values_of(Arena *arena, const Session *session)
{
    Buffer text = {.arena = arena};
    for (SymbolId symbol = 0; symbol < session->rulebase->symbols.count; symbol++)
        buffer_add(&text, rulebase_show(arena, session->rulebase, symbol,
                                        engine_value(session->engine, symbol)));
    return buffer_text(&text);
}

/* All that a call says, and the values that it leaves. */
static const char *account_of(Arena *arena, const Session *session, const Report *report)
{
    Buffer text = {.arena = arena};
    buffer_format(&text, "%d %s", report->outcome, values_of(arena, session));
    array_each (const Event, event, &report->events) {
        const Messages messages =
            wording_messages(arena, session->rulebase, &event->reason, event->severity);
        array_each (const Message, message, &messages)
            buffer_add(&text, event->reason.kind == REASON_SAVED ? "saved" : message->text);
    }
    return buffer_text(&text);
}

/* Returns whether the call ran out of memory. If so, it must have changed nothing. */
static bool try_with_little_memory(Arena *arena, Buffer file, int which, long allowed,
                                   const char *wanted)
{
    const Subject subject = open_subject(arena, file);
    for (int earlier = 0; earlier < which; earlier++)
        call(&subject, earlier);
    const char *before = values_of(arena, subject.session);
    allocator_allow(allowed);
    const Report *report = call(&subject, which);
    const bool ran_out = allocator_has_failed();
    allocator_allow(-1);
    if (ran_out) {
        assert_int_equal(report->outcome, OUTCOME_FAILED);
        assert_string_equal(report->events.items[0].reason.text, "out of memory");
        assert_string_equal(values_of(arena, subject.session), before);
        report = call(&subject, which == REDO ? ANSWER : which);
    }
    if (which == REDO && ran_out) /* a failure forgets what was undone, as a refusal does */
        assert_int_equal(report->outcome, OUTCOME_DONE);
    else
        assert_string_equal(account_of(arena, subject.session, report), wanted);
    return ran_out;
}

UNIT_TEST(a_call_that_runs_out_of_memory_fails_alone)
{
    const Buffer file = compiled_rules(arena);
    const Subject model = open_subject(arena, file);
    for (int which = 0; which < CALL_COUNT; which++) {
        const char *wanted = account_of(arena, model.session, call(&model, which));
        long allowed = 0;
        for (bool ran_out = true; ran_out; allowed += 1 + allowed / 32) {
            Arena *trial = arena_child(arena);
            ran_out = try_with_little_memory(trial, file, which, allowed, wanted);
            arena_free(trial);
        }
        assert_true(allowed > 2);
    }
}

UNIT_TEST(a_damaged_section_fails_only_the_calls_that_need_it)
{
    const Buffer file = compiled_rules(arena);
    const Rulebase *whole = open_subject(arena, file).session->rulebase;
    Buffer sections[SECTION_COUNT];
    for (Section section = 0; section < SECTION_COUNT; section++) {
        const Reader bytes = rulebase_section(arena, whole, section);
        sections[section] = (Buffer){.arena = arena};
        buffer_append(&sections[section], bytes.at, (size_t)(bytes.end - bytes.at));
    }
    sections[SECTION_DETAILS].count--;
    Buffer damaged = {.arena = arena};
    rulebase_pack(sections, COMPRESSION_FAST, &damaged);

    const Subject subject = open_subject(arena, damaged);
    for (int round = 0; round < 2; round++) {
        const Report *report = call(&subject, ANSWER);
        assert_int_equal(report->outcome, OUTCOME_FAILED);
        assert_non_null(strstr(report->events.items[0].reason.text, "damaged"));
        assert_int_equal(engine_value(subject.session->engine, A), VALUE_N);
    }
    assert_int_equal(session_answer(subject.session, (Reply){N, .text = "5"})->outcome,
                     OUTCOME_DONE);
    assert_int_equal(call(&subject, SAVE)->outcome, OUTCOME_DONE);
}

static void take_rounds(const Subject *subject, int rounds)
{
    for (int at = 0; at < rounds * CALL_COUNT; at++)
        call(subject, at % CALL_COUNT);
}

UNIT_TEST(memory_stays_level)
{
    const Subject subject = open_subject(arena, compiled_rules(arena));
    take_rounds(&subject, 20); /* by then, the index for suggesting names has been built */
    const long held = allocator_held();
    take_rounds(&subject, 200);
    assert_in_range(allocator_held(), held - 4096, held + 4096);
}

typedef struct {
    Buffer file;
    uint32_t digest; /* of all that the session said */
} Worker;

static void work(Arena *arena, void *context)
{
    Worker *worker = context;
    const Subject subject = open_subject(arena, worker->file);
    for (int at = 0; at < 20 * CALL_COUNT; at++) {
        const char *account = account_of(arena, subject.session, call(&subject, at % CALL_COUNT));
        worker->digest = 31 * worker->digest + table_hash(account, strlen(account));
    }
}

static void *run_worker(void *worker)
{
    return arena_guard(work, worker) ? NULL : worker;
}

UNIT_TEST(two_threads_get_what_one_does)
{
    const Buffer file = compiled_rules(arena);
    Worker workers[] = {{file, 0}, {file, 0}, {file, 0}};
    pthread_t threads[2];
    assert_non_null(run_worker(&workers[2]));
    for (size_t at = 0; at < COUNT_OF(threads); at++)
        assert_int_equal(pthread_create(&threads[at], NULL, run_worker, &workers[at]), 0);
    for (size_t at = 0; at < COUNT_OF(threads); at++) {
        assert_int_equal(pthread_join(threads[at], NULL), 0);
        assert_int_equal(workers[at].digest, workers[2].digest);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_call_that_runs_out_of_memory_fails_alone),
        cmocka_unit_test(a_damaged_section_fails_only_the_calls_that_need_it),
        cmocka_unit_test(memory_stays_level),
        cmocka_unit_test(two_threads_get_what_one_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
