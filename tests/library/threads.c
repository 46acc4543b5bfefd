/* Two threads, each with sessions of its own, get what one does. */
#include "tests/library/tour.h"
#include "tests/unit/unit.h"

#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

enum { TOURS = 10 };

typedef struct {
    char output[64];
    uint64_t digest;
    int done; /* how many requests were */
} Worker;

static void *work(void *context)
{
    Worker *worker = context;
    for (int tour = 0; tour < TOURS; tour++) {
        cml_session *session;
        cml_open(TOUR_RULEBASE, 0, &session);
        for (int step = 0; step < tour_length; step++) {
            worker->done += tour_step(session, step, worker->output) == CML_DONE;
            worker->digest = 31 * worker->digest + tour_account(session);
        }
        cml_close(session);
    }
    unlink(worker->output);
    return NULL;
}

static void two_threads_get_what_one_does(void **state)
{
    (void)state;
    Worker workers[3] = {0};
    pthread_t threads[2];
    for (size_t at = 0; at < COUNT_OF(workers); at++)
        snprintf(workers[at].output, sizeof workers[at].output, "thread-%d-%zu", getpid(), at);
    /* The threads go first, so that they meet whatever is done only once. */
    for (size_t at = 0; at < COUNT_OF(threads); at++)
        assert_int_equal(pthread_create(&threads[at], NULL, work, &workers[at]), 0);
    for (size_t at = 0; at < COUNT_OF(threads); at++)
        assert_int_equal(pthread_join(threads[at], NULL), 0);
    work(&workers[2]);
    assert_true(workers[2].done > TOURS * tour_length / 2);
    for (size_t at = 0; at < COUNT_OF(threads); at++)
        assert_int_equal(workers[at].digest, workers[2].digest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(two_threads_get_what_one_does)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
