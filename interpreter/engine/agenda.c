#include "interpreter/engine/agenda.h"

void agenda_schedule(Agenda *agenda, RuleId rule, Stage stage)
{
    if (agenda->rules[rule].waiting & 1U << stage)
        return;
    agenda->rules[rule].waiting |= (uint8_t)(1U << stage);
    array_push(agenda->arena, &agenda->queues[stage].rules, rule);
}

void agenda_wake_rule(Agenda *agenda, RuleId rule)
{
    unsigned stages = agenda->rules[rule].wakes_at & ~(unsigned)agenda->rules[rule].waiting;
    for (Stage stage = 0; stages != 0; stage++, stages >>= 1)
        if (stages & 1)
            agenda_schedule(agenda, rule, stage);
}

static RuleId dequeue(Queue *queue)
{
    if (queue->next < queue->rules.count)
        return queue->rules.items[queue->next++];
    queue->next = queue->rules.count = 0;
    return NONE;
}

static RuleId first_choice(Agenda *agenda)
{
    for (RuleId rule; (rule = dequeue(&agenda->queues[STAGE_PICK])) != NONE;)
        heap_push(agenda->arena, &agenda->choices, rule);
    return agenda->choices.count > 0 ? heap_pop(&agenda->choices) : NONE;
}

static void unschedule(Agenda *agenda, RuleId rule, Stage stage)
{
    agenda->rules[rule].waiting &= (uint8_t) ~(1U << stage);
}

RuleId agenda_take(Agenda *agenda, Stage stage)
{
    const RuleId rule =
        stage == STAGE_PICK ? first_choice(agenda) : dequeue(&agenda->queues[stage]);
    if (rule != NONE)
        unschedule(agenda, rule, stage);
    return rule;
}

AgendaMark agenda_mark(const Agenda *agenda)
{
    AgendaMark mark = {.broken = agenda->broken.count};
    for (Stage stage = STAGE_PICK; stage < STAGE_COUNT; stage++)
        mark.queued[stage] = agenda->queues[stage].rules.count;
    return mark;
}

void agenda_rewind(Agenda *agenda, AgendaMark mark)
{
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        Queue *queue = &agenda->queues[stage];
        while (queue->rules.count > mark.queued[stage])
            unschedule(agenda, array_pop(&queue->rules), stage);
        if (queue->next > queue->rules.count)
            queue->next = queue->rules.count;
    }
    agenda_forget_broken(agenda, mark.broken);
}

void agenda_note_broken(Agenda *agenda, RuleId rule)
{
    array_push(agenda->arena, &agenda->broken, rule);
    agenda->rules[rule].is_broken = true;
}

void agenda_forget_broken(Agenda *agenda, uint32_t kept)
{
    while (agenda->broken.count > kept)
        agenda->rules[array_pop(&agenda->broken)].is_broken = false;
}

void agenda_clear(Agenda *agenda)
{
    agenda_rewind(agenda, (AgendaMark){0});
    agenda->reviews.count = agenda->choices.count = 0;
    for (RuleId rule = 0; rule < agenda->rule_count; rule++)
        agenda->rules[rule].waiting = 0;
}
