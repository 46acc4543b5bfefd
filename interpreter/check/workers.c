#include "interpreter/check/workers.h"

#include "common/model/rulebase_file.h"

#include <pthread.h>
#include <time.h>

/* Once made, a parcel is only read, and it lasts as long as its worker. */
typedef struct Parcel {
    Finding finding;
    uint64_t order;
    struct Parcel *next;
} Parcel;

typedef struct Crew Crew;

typedef struct {
    Crew *crew;
    Arena *arena; /* the root of a tree of its own */
    uint32_t share;
    pthread_t thread;
    bool has_thread;

    /* Under the lock. Nothing may allocate there, as a lack of memory would leave it locked. */
    Parcel *first;
    Parcel *last;
    CheckProgress progress;
    bool has_ended;
    const char *failure;
} Worker;

struct Crew {
    const SatLibrary *library;
    const Rulebase *rulebase;
    const CheckOptions *options;
    atomic_bool *stop_flag;
    Worker *workers;
    uint32_t count;
    pthread_mutex_t lock;
    pthread_cond_t has_news;
};

/* A worker's side */

static bool is_wanted(void *context, Arena *arena, const Finding *finding)
{
    const CheckOptions *options = ((const Worker *)context)->crew->options;
    return options->is_wanted(options->context, arena, finding);
}

static void advance(void *context, CheckProgress progress)
{
    Worker *worker = context;
    Crew *crew = worker->crew;
    pthread_mutex_lock(&crew->lock);
    worker->progress = progress;
    bool is_news = false;
    for (uint32_t at = 0; at < crew->count; at++)
        is_news |= crew->workers[at].first && crew->workers[at].first->order <= progress.order;
    pthread_mutex_unlock(&crew->lock);
    if (is_news)
        pthread_cond_signal(&crew->has_news);
}

static void send(void *context, const Finding *finding)
{
    Worker *worker = context;
    Parcel *parcel = arena_new(worker->arena, Parcel, 1);
    parcel->finding = finding_copy(worker->arena, finding);
    pthread_mutex_lock(&worker->crew->lock);
    parcel->order = worker->progress.order;
    *(worker->first ? &worker->last->next : &worker->first) = parcel;
    worker->last = parcel;
    pthread_mutex_unlock(&worker->crew->lock);
    pthread_cond_signal(&worker->crew->has_news);
}

static void check_share(Arena *arena, void *context)
{
    Worker *worker = context;
    const Crew *crew = worker->crew;
    CheckOptions options = *crew->options;
    options.scope.share = worker->share;
    options.patience.stop_flag = crew->stop_flag;
    options.is_wanted = options.is_wanted ? is_wanted : NULL;
    options.advance = advance;
    options.report = send;
    options.context = worker;
    check_rulebase(arena, crew->library, rulebase_decode_again(arena, crew->rulebase), &options);
}

static void *work(void *context)
{
    Worker *worker = context;
    const char *failure = arena_try(worker->arena, check_share, worker);
    pthread_mutex_lock(&worker->crew->lock);
    worker->has_ended = true;
    worker->failure = failure;
    pthread_mutex_unlock(&worker->crew->lock);
    pthread_cond_signal(&worker->crew->has_news);
    return NULL;
}

/* The caller's side */

/* No finding that is still to come from the worker is earlier than this. */
static uint64_t next_order(const Worker *worker)
{
    if (worker->first)
        return worker->first->order;
    return worker->has_ended ? UINT64_MAX : worker->progress.order;
}

/* The next finding in order, unless a worker may still find an earlier one. */
static const Parcel *take_parcel(const Crew *crew)
{
    Worker *earliest = NULL;
    uint64_t least = UINT64_MAX;
    for (Worker *worker = crew->workers; worker < crew->workers + crew->count; worker++) {
        const uint64_t order = next_order(worker);
        if (order < least || (order == least && worker->first)) {
            earliest = worker;
            least = order;
        }
    }
    Parcel *parcel = earliest ? earliest->first : NULL;
    if (parcel)
        earliest->first = parcel->next;
    return parcel;
}

typedef struct {
    const Parcel *parcel;
    CheckProgress progress; /* of all, with the kind of the slowest */
    const char *failure;
    bool is_over;
} News;

static News read_news(const Crew *crew)
{
    News news = {take_parcel(crew), {.order = UINT64_MAX}, .is_over = true};
    for (const Worker *worker = crew->workers; worker < crew->workers + crew->count; worker++) {
        news.progress.done += worker->progress.done;
        news.progress.total += worker->progress.total;
        if (!worker->has_ended && worker->progress.order < news.progress.order) {
            news.progress.order = worker->progress.order;
            news.progress.kind = worker->progress.kind;
        }
        news.failure = worker->failure ? worker->failure : news.failure;
        news.is_over &= worker->has_ended;
    }
    return news;
}

/* Waits a tenth of a second at most, so that the progress shows even during one long search. */
static News wait_for_news(Crew *crew)
{
    enum { SECOND = 1000000000 };
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += SECOND / 10;
    until.tv_sec += until.tv_nsec / SECOND;
    until.tv_nsec %= SECOND;
    pthread_mutex_lock(&crew->lock);
    News news = read_news(crew);
    if (!news.parcel && !news.is_over && !news.failure) {
        pthread_cond_timedwait(&crew->has_news, &crew->lock, &until);
        news = read_news(crew);
    }
    pthread_mutex_unlock(&crew->lock);
    return news;
}

/* If the caller is abandoned, the workers are still running. */
static void dismiss(void *resource)
{
    Crew *crew = resource;
    pthread_mutex_lock(&crew->lock);
    if (!read_news(crew).is_over)
        *crew->stop_flag = true;
    pthread_mutex_unlock(&crew->lock);
    for (Worker *worker = crew->workers; worker < crew->workers + crew->count; worker++)
        if (worker->has_thread)
            pthread_join(worker->thread, NULL);
    for (Worker *worker = crew->workers; worker < crew->workers + crew->count; worker++)
        if (worker->arena)
            arena_free(worker->arena);
}

static Crew *hire(Arena *arena, Crew plan)
{
    Crew *crew = arena_new(arena, Crew, 1);
    *crew = plan;
    crew->workers = arena_new(arena, Worker, crew->count);
    arena_defer(arena, dismiss, crew);
    for (uint32_t at = 0; at < crew->count; at++) {
        crew->workers[at] = (Worker){crew, arena_create(), .share = at};
        if (!crew->workers[at].arena)
            arena_abandon(arena, "out of memory");
    }
    for (Worker *worker = crew->workers; worker < crew->workers + crew->count; worker++) {
        worker->has_thread = pthread_create(&worker->thread, NULL, work, worker) == 0;
        if (!worker->has_thread)
            work(worker);
    }
    return crew;
}

void workers_check(Arena *arena, const SatLibrary *library, const Rulebase *rulebase,
                   const CheckOptions *options, atomic_bool *stop_flag)
{
    Arena *own = arena_child(arena);
    Crew *crew =
        hire(own, (Crew){library, rulebase, options, stop_flag, .count = options->scope.shares,
                         .lock = PTHREAD_MUTEX_INITIALIZER, .has_news = PTHREAD_COND_INITIALIZER});
    for (News news = {0}; news.parcel || !news.is_over;) {
        news = wait_for_news(crew);
        if (news.failure)
            arena_abandon(arena, news.failure);
        if (news.parcel)
            options->report(options->context, &news.parcel->finding);
        else if (!news.is_over && options->advance)
            options->advance(options->context, news.progress);
    }
    arena_free(own);
}
