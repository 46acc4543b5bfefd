#include "interpreter/settings.h"

#include "interpreter/fix.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static void note_side_effects(const Session *session, Diagnostics *diagnostics)
{
    const Strings lines = session_side_effects(session);
    diagnostics->muted = false;
    array_each (const char *const, line, &lines)
        diagnostics_note(diagnostics, NOWHERE, "%s", *line);
}

/* On the first run of `-i .config -o .config`, there is nothing to load yet. */
static bool is_yet_to_be_written(Arena *arena, const CommandLine *command, const char *path)
{
    const char *const outputs[] = {command->destinations.defconfig, command->destinations.minimal,
                                   command->preset_defconfig};
    if (strcmp(path, "-") == 0 || access(path, F_OK) == 0 || errno != ENOENT)
        return false;
    for (size_t at = 0; at < COUNT_OF(outputs); at++)
        if (outputs[at] && output_same_file(arena, path, outputs[at]))
            return true;
    return false;
}

static Status load(Session *session, const CommandLine *command, const Step *step,
                   Diagnostics *diagnostics)
{
    if (is_yet_to_be_written(session->arena, command, step->text))
        return STATUS_DONE;
    const bool was_clean = !session_has_unsaved_changes(session);
    const Status status =
        session_load(session, step->text, step->kind == STEP_LOAD_FROZEN, diagnostics);
    if (status == STATUS_DONE)
        note_side_effects(session, diagnostics);
    if (was_clean)
        session_set_baseline(session);
    return status;
}

static void repair(Session *session, Diagnostics *diagnostics)
{
    if (session->fixes && fix_loaded_files(session, diagnostics))
        note_side_effects(session, diagnostics);
}

static Status set(Session *session, const Step *step, Diagnostics *diagnostics)
{
    const size_t length = strcspn(step->text, "=");
    Request request = {.stance = step->kind == STEP_SET_FROZEN ? STANCE_FREEZE : STANCE_ANSWER};
    request.symbol =
        session_find(session, arena_copy(session->arena, step->text, length), diagnostics);
    if (request.symbol == NONE)
        return STATUS_FAILED;
    request.value = session_parse(session, request.symbol,
                                  step->text[length] ? step->text + length + 1 : "y", diagnostics);
    if (request.value == NONE ||
        !(session->fixes ? fix_answer : session_answer)(session, request, diagnostics))
        return STATUS_REFUSED;
    note_side_effects(session, diagnostics);
    return STATUS_DONE;
}

static void fill(Session *session, const CommandLine *command, const Step *step,
                 Diagnostics *diagnostics)
{
    uint64_t seed = command->seed;
    if (step->fill == FILL_RANDOM && !command->has_seed) {
        seed = (uint32_t)time(NULL) ^ (uint32_t)getpid() << 16;
        diagnostics_note(diagnostics, NOWHERE, "--seed %" PRIu64 " gives these answers again",
                         seed);
    }
    repair(session, diagnostics);
    fill_open_questions(session->arena, session->engine, step->fill, seed);
}

Status settings_apply(Session *session, const CommandLine *command, Diagnostics *diagnostics)
{
    Status status = STATUS_DONE;
    for (uint32_t at = 0; at < command->steps.count && status == STATUS_DONE; at++) {
        const Step *step = &command->steps.items[at];
        if (step->kind == STEP_LOAD || step->kind == STEP_LOAD_FROZEN)
            status = load(session, command, step, diagnostics);
        else if (step->kind == STEP_FILL)
            fill(session, command, step, diagnostics);
        else
            status = set(session, step, diagnostics);
    }
    /* A later setting may supply just what an earlier file lacked, so files are judged last. */
    if (status == STATUS_DONE)
        repair(session, diagnostics);
    if (status == STATUS_DONE)
        session_report_offers(session, diagnostics);
    return status == STATUS_DONE && diagnostics->errors > 0 ? STATUS_FAILED : status;
}
