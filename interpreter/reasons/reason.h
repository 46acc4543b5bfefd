/*
 * Reasons, as records. One type serves for why a symbol has its value, for refusals, for side
 * effects and for plans: each is a kind, a symbol, a value, a place, and the reasons beneath it.
 *
 * A record holds the values that it speaks of, so it stays true to the moment when it was made.
 * It has no words of ours: wording.h supplies those, and json.h writes it for programs.
 */
#ifndef INTERPRETER_REASONS_REASON_H
#define INTERPRETER_REASONS_REASON_H

#include "common/diagnostics.h"
#include "common/model/rulebase.h"
#include "interpreter/reasons/warning_kind.h"

typedef enum {
    /* Why a symbol has its value. */
    REASON_ANSWERED,
    REASON_LOADED,
    REASON_FROZEN,
    REASON_RECALLED,  /* an earlier run inferred it */
    REASON_REQUIRED,  /* by the rule, on account of `other` */
    REASON_INFERRED,  /* to meet the rule */
    REASON_NEAREST,   /* the legal value that is nearest to its default, `other` */
    REASON_NEEDED,    /* by the dependent `other` */
    REASON_HELD_DOWN, /* by the ancestor `other` */
    REASON_EXCLUDED,  /* by the member `other` */
    REASON_GAVE_WAY,  /* the member is hidden, so its choice has another */
    REASON_CHOICE_DEFAULT,
    REASON_PASSED_ON, /* it is the choice's pick, but not its default */
    REASON_LEFT_ON,   /* for the dependent `other`, which has since been answered n */
    REASON_LEFT_DOWN, /* by the value `other`, which the ancestor has no longer */
    REASON_CLAUSE,    /* a default, formula, range, select or imply */
    REASON_HIDDEN,    /* by a guard that is n */
    REASON_LIMITED,   /* by a guard that is m */
    REASON_TRITS_OFF,
    REASON_TRITS_NEVER_ON,
    REASON_UNANSWERED,
    REASON_UNSET,     /* it is no question, and no rule gives it a value */
    REASON_OVERRULED, /* `other` is the answer that does not count */
    REASON_NOT_A_QUESTION,
    REASON_PROBED,   /* the rule's text is a command, and `text` is what that printed */
    REASON_REPEATED, /* the reason stands earlier in the same explanation */
    REASON_CUT_SHORT,

    /* Why it has changed, or what could change it. */
    REASON_RELEASED, /* the rule no longer calls for a deduction, perhaps because of `other` */
    REASON_LAPSED,   /* the clause no longer applies, because of `other` */
    REASON_DORMANT,  /* the clause does not apply */
    REASON_REMEDY,   /* the same, and it would give the value `other`; `omitted` more would too */

    /*
     * An explanation has parts beneath it: on the value, on what else it could be, on visibility.
     */
    REASON_EXPLANATION,
    REASON_VALUE,
    REASON_VALUE_OF_HIDDEN, /* what hides the symbol decides its value too */
    REASON_DEFAULT,         /* `value` is the default that an answer hides */
    REASON_COULD_BE_ON,
    REASON_VISIBLE,
    REASON_INVISIBLE,
    REASON_NEVER_VISIBLE,
    REASON_PROBES, /* the commands that the other parts rest on */

    /* What goes wrong. Beneath each are the reasons for the values that it involves. */
    REASON_REFUSAL, /* of one setting, or of several if it has no symbol */
    REASON_BROKEN_RULE,
    REASON_OUT_OF_RANGE,
    REASON_UNMET_DEPENDENCY,
    REASON_FAULT, /* a formula has no value */
    REASON_FROZEN_WOULD_CHANGE,
    REASON_INEFFECTIVE,
    REASON_AMBIGUOUS,      /* the rule could be mended in several ways */
    REASON_OSCILLATES,     /* what the rule deduces keeps taking away its own support */
    REASON_GAVE_UP,        /* the search for a way to mend it has ended at its limit */
    REASON_SHORTFALL,      /* the value did not take effect; `other` is what the symbol has */
    REASON_DROPPED,        /* an offer was left out, for the rule */
    REASON_SET_REGARDLESS, /* there is no plan, but the answer holds without one */

    REASON_UNDONE,   /* a later setting has made the value `other` */
    REASON_KNOCK_ON, /* the settings beneath were lost for the same cause as the last shortfall */
    REASON_FIX_HINT, /* beneath it are the answers of a plan that would avoid the last refusal */

    REASON_SIDE_EFFECTS,

    /*
     * Plans. Beneath one that is found are its answers, any last resorts, and in one that is only
     * on offer a preview. Beneath an impossible one are the obstacles.
     */
    REASON_PLAN,
    REASON_PLANS_EXHAUSTED,
    REASON_PLAN_IMPOSSIBLE,
    REASON_PLAN_UNDECIDED,
    REASON_PLAN_UNAVAILABLE, /* `text` says why there is no solver */
    REASON_SETTING,          /* a value that is asked for; `text` is its prompt */
    REASON_PREVIEW,     /* like REASON_SIDE_EFFECTS, but it counts every value that would change */
    REASON_ONLY_RESORT, /* the settings beneath are last resorts, and no plan has fewer */
    REASON_LAST_RESORT, /* the same in a later plan, which may have more than it must */
    REASON_OBSTACLE,    /* the rule */

    /* What the checks find. */
    REASON_NEVER_HOLDS,    /* the guard */
    REASON_NEVER_TOGETHER, /* the guard, with those of the obstacles before it */
    REASON_NEVER_SETS,     /* the clause never switches its symbol on */
    REASON_OTHERS_NEVER_SET,
    REASON_NOTHING_SETS,
    REASON_WITNESS, /* the answers beneath lead to a finding */

    REASON_SET_TWICE, /* by one file; `other` is the earlier value, and `text` its line */
    REASON_SAVED,     /* `text` is the file */
    REASON_MESSAGE,   /* `text` is a diagnostic about input or output */
    REASON_KIND_COUNT,
} ReasonKind;

typedef enum {
    CITES_NOTHING,
    CITES_REQUIREMENT,
    CITES_LEGAL_VALUES,
    CITES_DEPENDENCIES,
    CITES_LINK, /* `symbol` depends on `ancestor` */
    CITES_CHOICE,
    CITES_CHOICE_GROUP,
    CITES_FROZEN, /* `symbol` is frozen at `value` */
    CITES_FORMULA,
    CITES_GUARD,
    CITES_CLAUSE,
    CITES_COMMAND,
    CITES_SAME,      /* a rule that has just been quoted */
    CITES_NO_PROMPT, /* this and the next three are about how `symbol` is defined */
    CITES_MEMBERSHIP,
    CITES_TRIT_TYPE,
    CITES_DEFINITION,
    CITES_SETTINGS, /* this and the next two are what a plan is for, if not for one setting */
    CITES_FROZEN_FILE,
    CITES_LOADED_FILES,
    CITATION_KIND_COUNT,
} CitationKind;

/* The rule that a reason appeals to. */
typedef struct {
    CitationKind kind;
    SymbolId symbol; /* whose rule it is, or NONE */
    SymbolId ancestor;
    Value value;
    ClauseKind clause;
    const char *text;            /* as its author wrote it; of a choice, the prompt */
    const char *explanation;     /* its author's words for a refusal, or NULL */
    const ShellCommand *command; /* the last that went into a guard or a clause, or NULL */
} Citation;

typedef struct {
    SymbolId symbol; /* or NONE */
    Value value;
} Assignment;

typedef ARRAY(Assignment) Assignments;

typedef struct Reason Reason;
typedef ARRAY(Reason) Reasons;

struct Reason {
    ReasonKind kind;
    SymbolId symbol; /* or NONE */
    Value value;
    Position place; /* of the rule or the answer; may be NOWHERE */
    Citation rule;
    Assignment other;
    Assignment trigger;  /* in a side effect: the change that has let this reason count */
    bool is_joint;       /* the reason before it is enough only together with this one */
    bool is_frozen;      /* the value can never change */
    const char *text;    /* see the kinds; for a guard or a clause, an undefined name in it */
    Assignments grounds; /* the values of other symbols that make it so */
    Reasons beneath;
    uint32_t omitted;    /* how many more there would be beneath it */
    NodeId premises[2];  /* the formulas that the grounds come from, or NODE_N */
    bool is_of_prompt;   /* the guard keeps an answer from counting, but does not give the value */
    WarningKind warning; /* if it is a warning, or a note that goes with one */
};

/* Something that a user is told. */
typedef struct {
    Severity severity;
    Reason reason;
} Event;

typedef ARRAY(Event) Events;

/* A reason with nothing but its subject. */
static inline Reason reason_about(ReasonKind kind, SymbolId symbol, Value value, Position place)
{
    return (Reason){kind,
                    symbol,
                    value,
                    place,
                    .rule.symbol = NONE,
                    .other.symbol = NONE,
                    .trigger.symbol = NONE};
}

/* A reason that is only a formatted text. */
PRINTF_LIKE(3, 0)
static inline Reason reason_message(Arena *arena, Position place, const char *format,
                                    va_list arguments)
{
    Buffer text = {.arena = arena};
    buffer_format_list(&text, format, arguments);
    Reason message = reason_about(REASON_MESSAGE, NONE, NONE, place);
    message.text = buffer_text(&text);
    return message;
}

static inline uint32_t reason_count_beneath(const Reason *reason, ReasonKind kind)
{
    uint32_t count = 0;
    array_each (const Reason, item, &reason->beneath)
        count += item->kind == kind;
    return count;
}

/* Whether two reasons make the same point about the same rule. */
static inline bool reason_is_same(const Reason *a, const Reason *b)
{
    return a->kind == b->kind && a->rule.text == b->rule.text && a->place.line == b->place.line &&
           a->place.source == b->place.source;
}

#endif
