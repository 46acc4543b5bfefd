#include "interpreter/reasons/template.h"

#include "interpreter/reasons/excerpt.h"
#include "interpreter/reasons/phrases.h"

enum { MOST_GROUNDS_SHOWN = 8 };

typedef struct {
    Arena *arena;
    const Rulebase *rulebase;
    const Reason *reason;
} Subject;

const char *template_of(const Reason *reason)
{
    if (reason->kind == REASON_RELEASED && reason->rule.kind == CITES_LINK)
        return reason->symbol == reason->rule.symbol ? "no longer held down by %a"
                                                     : "no longer needed by %n";
    if (reason->kind == REASON_HIDDEN && reason->is_of_prompt)
        return "its prompt needs '%q'";
    if (reason->kind == REASON_REMEDY && reason->rule.clause == CLAUSE_DEFAULT)
        return "it could be %w %u";
    if (reason->kind == REASON_REFUSAL && reason->symbol == NONE)
        return "these settings are refused";
    if (reason->kind == REASON_PLAN_IMPOSSIBLE && reason->beneath.count > 0)
        return "no other answers allow %p, because of:";
    return reason_phrases[reason->kind].words;
}

static const char *name_of(const Subject *subject, SymbolId symbol)
{
    return symbol == NONE ? "" : rulebase_symbol_name(subject->rulebase, symbol);
}

static const char *value_of(const Subject *subject, SymbolId symbol, Value value)
{
    return symbol == NONE ? "" : rulebase_show(subject->arena, subject->rulebase, symbol, value);
}

static const char *setting_of(const Subject *subject, SymbolId symbol, Value value)
{
    return symbol == NONE ? "" : rulebase_setting(subject->arena, subject->rulebase, symbol, value);
}

static const char *fill(const Subject *subject, const char *template)
{
    return template_fill(subject->arena, subject->rulebase, template, subject->reason);
}

static const char *rule_of(const Subject *subject)
{
    const Citation *rule = &subject->reason->rule;
    return fill(subject, rule->kind == CITES_CLAUSE ? clause_phrases[rule->clause].as_rule
                                                    : citation_phrases[rule->kind]);
}

/* Whether a reason's own words give the value of one of its grounds. */
static bool is_named(const Reason *reason, Assignment ground)
{
    if (reason->rule.kind == CITES_FROZEN)
        return ground.symbol == reason->rule.symbol && ground.value == reason->rule.value;
    return ground.symbol == reason->other.symbol;
}

static const char *grounds_of(const Subject *subject)
{
    const Assignments *grounds = &subject->reason->grounds;
    Buffer text = {.arena = subject->arena};
    for (uint32_t at = 0; at < grounds->count && at <= MOST_GROUNDS_SHOWN; at++) {
        const Assignment ground = grounds->items[at];
        if (at < MOST_GROUNDS_SHOWN && is_named(subject->reason, ground))
            continue;
        buffer_add(&text, text.count > 0 ? ", " : "");
        buffer_add(&text, at < MOST_GROUNDS_SHOWN ? setting_of(subject, ground.symbol, ground.value)
                                                  : "...");
    }
    return buffer_text(&text);
}

static const char *settings_beneath(const Subject *subject)
{
    Buffer text = {.arena = subject->arena};
    array_each (const Reason, setting, &subject->reason->beneath)
        buffer_format(&text, "%s%s", text.count > 0 ? ", " : "",
                      setting_of(subject, setting->symbol, setting->value));
    if (subject->reason->omitted > 0)
        buffer_format(&text, " and %u more", subject->reason->omitted);
    return buffer_text(&text);
}

static const char *count_of_answers(const Subject *subject)
{
    const uint32_t count = reason_count_beneath(subject->reason, REASON_SETTING);
    return count == 0
               ? "no other answer"
               : string_format(subject->arena, "%u other answer%s:", count, count == 1 ? "" : "s");
}

static const char *count_of_effects(const Subject *subject)
{
    const uint32_t count = subject->reason->beneath.count + subject->reason->omitted;
    return count == 0
               ? "no other value"
               : string_format(subject->arena, "%u other value%s", count, count == 1 ? "" : "s");
}

/* Returns NULL or the empty text for what is missing. */
static const char *expand(const Subject *subject, char letter)
{
    const Reason *reason = subject->reason;
    const Citation *rule = &reason->rule;
    switch (letter) {
    case 's':
        return setting_of(subject, reason->symbol, reason->value);
    case 'v':
        return value_of(subject, reason->symbol, reason->value);
    case 'o':
        return setting_of(subject, reason->other.symbol, reason->other.value);
    case 'w':
        return value_of(subject, reason->other.symbol, reason->other.value);
    case 't':
        return reason->text;
    case 'r':
        return rule_of(subject);
    case 'n':
        return name_of(subject, rule->symbol);
    case 'a':
        return name_of(subject, rule->ancestor);
    case 'q':
        return rule->kind == CITES_CHOICE || rule->kind == CITES_COMMAND
                   ? rule->text
                   : excerpt_of_rule(subject->arena, subject->rulebase, reason);
    case 'f':
        return setting_of(subject, rule->symbol, rule->value);
    case 'c':
        return rule->kind == CITES_CHOICE ? fill(subject, "the choice '%q'") : "its choice group";
    case 'e':
        return rule->explanation;
    case 'g':
        return grounds_of(subject);
    case 'u':
        return fill(subject, clause_phrases[rule->clause].as_cause);
    case 'l':
        return settings_beneath(subject);
    case 'i':
        return setting_of(subject, reason->trigger.symbol, reason->trigger.value);
    case 'x':
        return count_of_effects(subject);
    case 'p':
        return fill(subject, reason->symbol == NONE ? "%r" : "%s");
    default:
        return count_of_answers(subject);
    }
}

const char *template_fill(Arena *arena, const Rulebase *rulebase, const char *template,
                          const Reason *reason)
{
    const Subject subject = {arena, rulebase, reason};
    Buffer out = {.arena = arena};
    uint32_t part_start = 0;
    bool is_part_whole = true;
    for (const char *at = template; *at; at++) {
        if (*at == '{') {
            part_start = out.count;
            is_part_whole = true;
        } else if (*at == '}') {
            out.count = is_part_whole ? out.count : part_start;
        } else if (*at == '%') {
            const char *text = expand(&subject, *++at);
            is_part_whole &= text && *text;
            buffer_add(&out, text ? text : "");
        } else {
            buffer_put(&out, *at);
        }
    }
    return buffer_text(&out);
}
