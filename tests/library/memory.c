/* The static library with each of its allocations failing in turn. */
#include "tests/library/tour.h"
#include "tests/session/allocator.h"
#include "tests/unit/unit.h"

#include <unistd.h>

static const char output[] = "memory.saved";

static cml_session *go_up_to(int step)
{
    cml_session *session;
    assert_int_equal(cml_open(TOUR_RULEBASE, 0, &session), CML_DONE);
    for (int earlier = 0; earlier < step; earlier++)
        tour_step(session, earlier, output);
    unlink(output);
    return session;
}

static void opening_fails_cleanly(void **state)
{
    (void)state;
    const long held = allocator_held();
    long allowed = 0;
    for (bool ran_out = true; ran_out; allowed++) {
        cml_session *session;
        allocator_allow(allowed);
        const cml_status status = cml_open(TOUR_RULEBASE, 0, &session);
        ran_out = allocator_has_failed();
        allocator_allow(-1);
        assert_int_equal(status, ran_out ? CML_FAILED : CML_DONE);
        assert_int_equal(cml_answer(session, "NET", "y"), status);
        assert_string_equal(cml_message(session), ran_out ? "error: out of memory\n" : "");
        cml_close(session);
        assert_int_equal(allocator_held(), held);
    }
    assert_true(allowed > 5);
}

/* Returns whether memory ran out: in the request, which then changed nothing, or in reading. */
static bool try_step(int step, long allowed, cml_status wanted_status, uint64_t wanted_account)
{
    cml_session *session = go_up_to(step);
    const uint64_t before = tour_state(session);
    allocator_allow(allowed);
    cml_status status = tour_step(session, step, output);
    const bool has_failed = allocator_has_failed();
    tour_account(session);
    const bool ran_out = allocator_has_failed();
    allocator_allow(-1);
    if (has_failed) {
        assert_int_equal(status, CML_FAILED);
        assert_string_equal(cml_message(session), "error: out of memory\n");
        assert_int_equal(tour_state(session), before);
        assert_int_not_equal(access(output, F_OK), 0);
        status = tour_step(session, step, output);
    }
    assert_int_equal(status, wanted_status);
    assert_int_equal(tour_account(session), wanted_account);
    cml_close(session);
    return ran_out;
}

static void a_request_that_fails_changes_nothing_and_can_be_repeated(void **state)
{
    (void)state;
    const long held = allocator_held();
    for (int step = 0; step < tour_length; step++) {
        cml_session *model = go_up_to(step);
        const cml_status status = tour_step(model, step, output);
        const uint64_t account = tour_account(model);
        cml_close(model);
        long allowed = 0;
        while (try_step(step, allowed, status, account))
            allowed += 1 + allowed / 16;
        assert_true(allowed > 1);
        assert_int_equal(allocator_held(), held);
    }
}

static void reading_and_asking_keep_memory_level(void **state)
{
    (void)state;
    cml_session *session = go_up_to(0);
    long held = 0;
    for (int round = 0; round < 500; round++) {
        held = round == 10 ? allocator_held() : held;
        cml_answer(session, "TLS", "y");
        tour_account(session);
        cml_why(session, "CRYPTO");
        tour_account(session);
        assert_int_equal(cml_undo(session), CML_DONE);
    }
    assert_in_range(allocator_held(), held - 4096, held + 4096);
    cml_close(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(opening_fails_cleanly),
        cmocka_unit_test(a_request_that_fails_changes_nothing_and_can_be_repeated),
        cmocka_unit_test(reading_and_asking_keep_memory_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
