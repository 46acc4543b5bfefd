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

void agenda_wake(Agenda *agenda, NodeId node)
{
    index_each (rule, &agenda->watchers, node) {
        const RuleState state = agenda->rules[*rule];
        unsigned stages = state.wakes_at & ~(unsigned)state.waiting;
        for (Stage stage = 0; stages != 0; stage++, stages >>= 1)
            if (stages & 1)
                agenda_schedule(agenda, *rule, stage);
    }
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
    for (RuleId rule = 0; rule < agenda->rule_count; rule++)
        agenda->rules[rule].waiting = 0;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        agenda->queues[stage].next = agenda->queues[stage].rules.count = 0;
}
