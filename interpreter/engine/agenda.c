#include "interpreter/engine/agenda.h"

void agenda_schedule(Agenda *agenda, RuleId rule, Stage stage)
{
    if (agenda->rules[rule].waiting & 1U << stage)
        return;
    agenda->rules[rule].waiting |= (uint8_t)(1U << stage);
    if (stage == STAGE_PICK)
        heap_push(agenda->arena, &agenda->queues[stage].rules, rule);
    else
        array_push(agenda->arena, &agenda->queues[stage].rules, rule);
}

void agenda_wake(Agenda *agenda, NodeId node, bool reviews)
{
    index_each (rule, &agenda->watchers, node) {
        const RuleState state = agenda->rules[*rule];
        unsigned stages = state.wakes_at & ~(unsigned)state.waiting;
        if (reviews && agenda->made[*rule] != NONE && *rule != agenda->acting)
            stages |= 1U << STAGE_REVIEW;
        for (Stage stage = 0; stages != 0; stage++, stages >>= 1)
            if (stages & 1)
                agenda_schedule(agenda, *rule, stage);
    }
}

/* The room is made first, so that a lack of memory cannot leave half a lesson. */
static void learn(Agenda *agenda, Lesson lesson, RuleId rule)
{
    array_reserve(agenda->arena, &agenda->lessons, 1);
    array_push(agenda->arena, lesson.list, rule);
    array_push(agenda->arena, &agenda->lessons, lesson);
}

void agenda_keep_lessons(Agenda *agenda, uint32_t count)
{
    while (agenda->lessons.count > count) {
        const Lesson lesson = array_pop(&agenda->lessons);
        lesson.list->count--;
        if (lesson.reviewer != NONE)
            agenda->rules[lesson.reviewer].is_reviewer = false;
    }
}

void agenda_add_reviewer(Agenda *agenda, RuleId rule, const Indices *symbols)
{
    if (!agenda->reviewers)
        agenda->reviewers = arena_new(agenda->arena, Indices, agenda->symbol_count);
    array_each (const SymbolId, symbol, symbols)
        learn(agenda, (Lesson){&agenda->reviewers[*symbol], rule}, rule);
}

void agenda_wake_reviewers(Agenda *agenda, SymbolId symbol)
{
    if (!agenda->reviewers)
        return;
    array_each (const RuleId, rule, &agenda->reviewers[symbol])
        if (agenda->made[*rule] != NONE && *rule != agenda->acting)
            agenda_schedule(agenda, *rule, STAGE_REVIEW);
}

void agenda_add_follower(Agenda *agenda, RuleId rule, RuleId choice)
{
    if (rule == NONE || rule == choice)
        return;
    if (!agenda->followers)
        agenda->followers = arena_new(agenda->arena, Indices, agenda->rule_count);
    array_each (const RuleId, follower, &agenda->followers[rule])
        if (*follower == choice)
            return;
    learn(agenda, (Lesson){&agenda->followers[rule], NONE}, choice);
}

RuleId agenda_take(Agenda *agenda, Stage stage)
{
    Queue *queue = &agenda->queues[stage];
    if (queue->next == queue->rules.count) {
        queue->next = queue->rules.count = 0;
        return NONE;
    }
    const RuleId rule =
        stage == STAGE_PICK ? heap_pop(&queue->rules) : queue->rules.items[queue->next++];
    agenda->rules[rule].waiting &= (uint8_t) ~(1U << stage);
    return rule;
}

void agenda_note_broken(Agenda *agenda, RuleId rule)
{
    array_push(agenda->arena, &agenda->broken, rule);
    agenda->rules[rule].is_broken = true;
}

void agenda_forget_broken(Agenda *agenda)
{
    array_each (const RuleId, rule, &agenda->broken)
        agenda->rules[*rule].is_broken = false;
    agenda->broken.count = 0;
}

void agenda_clear(Agenda *agenda)
{
    agenda_forget_broken(agenda);
    agenda->acting = NONE;
    for (RuleId rule = 0; rule < agenda->rule_count; rule++)
        agenda->rules[rule].waiting = 0;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        agenda->queues[stage].next = agenda->queues[stage].rules.count = 0;
}
