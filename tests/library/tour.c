#include "tests/library/tour.h"

#include <string.h>

enum { ANSWER, REFUSE, MISSPELL, WHY, ANSWER_ALL, RESET, UNDO, LOAD, PLAN, APPLY, SAVE };

const int tour_length = SAVE + CML_MENUS + 1;

cml_status tour_step(cml_session *session, int step, const char *output)
{
    static const char *const names[] = {"SLOW", "NAME", "PORT"};
    static const char *const values[] = {"y", "text", "7"};
    switch (step) {
    case ANSWER:
        return cml_answer(session, "TLS", "y");
    case REFUSE:
        return cml_answer(session, "PORT", "100");
    case MISSPELL:
        return cml_answer(session, "TSL", "y");
    case WHY:
        return cml_why(session, "CRYPTO");
    case ANSWER_ALL:
        return cml_answer_all(session, names, values, 3);
    case RESET:
        return cml_reset(session, "TLS");
    case UNDO:
        return cml_undo(session);
    case LOAD:
        return cml_load(session, "saved.config");
    case PLAN:
        return cml_plan(session, &(const char *){"BOTH"}, values, 1, 3);
    case APPLY:
        return cml_apply_plan(session, 1);
    default:
        return cml_save(session, (cml_output)(step - SAVE), output);
    }
}

static uint64_t mix(uint64_t digest, const char *text)
{
    for (; text && *text; text++)
        digest = 31 * digest + (unsigned char)*text;
    return 31 * digest;
}

uint64_t tour_state(cml_session *session)
{
    uint64_t digest = 0;
    const char *name;
    for (size_t at = 0; (name = cml_symbol_at(session, at)); at++) {
        const char *high = NULL;
        cml_symbol_range(session, name, 0, NULL, &high);
        digest = mix(mix(digest, cml_symbol_value(session, name)), high) +
                 cml_symbol_flags(session, name);
    }
    return digest;
}

static uint64_t mix_reason(uint64_t digest, const cml_reason *reason)
{
    if (reason && strcmp(cml_reason_kind(reason), "saved") != 0)
        digest = mix(digest, cml_reason_text(reason));
    for (size_t at = 0; cml_reason_beneath(reason, at); at++)
        digest = mix_reason(digest, cml_reason_beneath(reason, at));
    return digest;
}

uint64_t tour_account(cml_session *session)
{
    return mix_reason(mix(tour_state(session), cml_message(session)), cml_report(session));
}
