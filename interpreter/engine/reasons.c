#include "interpreter/engine/reasons.h"

/* A symbol that hundreds select, or that lies very deep, gets only the first few reasons. */
enum { MOST_REASONS = 16 };

static void add(Reasons *reasons, const char *text, Position at, NodeId first, NodeId second)
{
    if (reasons->count < MOST_REASONS)
        array_push(reasons->arena, reasons, (Reason){text, at, {first, second}});
}

static const char *setting(const Engine *engine, SymbolId symbol)
{
    return rulebase_setting(engine_rulebase(engine)->arena, engine_rulebase(engine), symbol,
                            engine_value(engine, symbol));
}

static Value node_value(const Engine *engine, NodeId node)
{
    return engine_evaluator(engine)->values[node];
}

static const char *choice_phrase(const Rulebase *rulebase, Arena *arena, EntryId entry)
{
    if (entry == NONE)
        return "its choice group";
    return string_format(arena, "the choice '%s'",
                         rulebase_prose(rulebase, rulebase_caption(rulebase, entry)->prompt));
}

static Reason constraint_reason(const Rulebase *rulebase, Arena *arena,
                                const Constraint *constraint)
{
    const char *text = rulebase_prose(rulebase, constraint->text);
    const char *owner =
        constraint->symbol == NONE ? "" : rulebase_symbol_name(rulebase, constraint->symbol);
    if (constraint_is_range(constraint))
        text = string_format(arena, "the legal values of %s: %s", owner, text);
    else if (constraint->kind == CONSTRAINT_ADVISORY)
        text = string_format(arena, "the dependencies of %s", owner);
    else
        text = string_format(arena, "the rule '%s'%s%s", text, *owner ? " of " : "", owner);
    Reason reason = {text, rulebase_position(rulebase, constraint->place), {constraint->condition}};
    /* The premise of a goal is only that its symbol is on, which is no news if it always is. */
    const Node *top = &rulebase->nodes.items[constraint->condition];
    if (constraint_is_goal(constraint) && top->op == OP_IMPLIES) {
        reason.rests_on[0] = top->operands[1];
        const Symbol *symbol = rulebase_symbol(rulebase, constraint->symbol);
        if (symbol->flags & SYMBOL_QUESTION ||
            rulebase->nodes.items[symbol->fallback].op != OP_CONSTANT)
            reason.rests_on[1] = symbol->value;
    }
    return reason;
}

Reason reason_of_conflict(const Engine *engine, Arena *arena, Conflict conflict)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    if (conflict.kind == CONFLICT_CONSTRAINT)
        return constraint_reason(rulebase, arena, &rulebase->constraints.items[conflict.index]);
    if (conflict.kind == CONFLICT_LINK) {
        const Link *link = &rulebase->links.items[conflict.index];
        return (Reason){string_format(arena, "the rule that %s depends on %s",
                                      rulebase_symbol_name(rulebase, link->dependent),
                                      rulebase_symbol_name(rulebase, link->ancestor)),
                        rulebase_position(rulebase, link->place),
                        {rulebase_symbol(rulebase, link->dependent)->value,
                         rulebase_symbol(rulebase, link->ancestor)->value}};
    }
    if (conflict.kind == CONFLICT_CHOICE) {
        const Choice *choice = &rulebase->choices.items[conflict.index];
        return (Reason){.text = string_format(arena, "%s, which takes %s one member",
                                              choice_phrase(rulebase, arena, choice->entry),
                                              choice->entry == NONE ? "at most" : "exactly"),
                        .position = rulebase_position(rulebase, choice->place)};
    }
    const Symbol *symbol = rulebase_symbol(rulebase, conflict.index);
    const Binding *binding = engine_binding(engine, conflict.index);
    if (conflict.kind == CONFLICT_FROZEN && binding)
        return (Reason){string_format(arena, "the frozen %s",
                                      rulebase_setting(rulebase->arena, rulebase, conflict.index,
                                                       binding->value)),
                        binding->origin,
                        {symbol->value}};
    const Clauses clauses = rulebase_clauses(rulebase, conflict.index);
    return (Reason){
        string_format(arena, "the formula of %s", rulebase_name(rulebase, symbol->name)),
        clauses.count ? rulebase_position(rulebase, clauses.items[0].place) : NOWHERE,
        {rulebase->nodes.items[symbol->value].operands[0]}};
}

static void add_deduction(const Engine *engine, const Binding *binding, Reasons *reasons)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    Arena *arena = reasons->arena;
    const char *because = binding->because == NONE ? "" : setting(engine, binding->because);
    const char *frozen = binding->firmness == FIRMNESS_FROZEN ? "frozen, " : "";
    const ConflictKind kind = binding->cause == CAUSE_REQUIREMENT ? CONFLICT_CONSTRAINT
                              : binding->cause <= CAUSE_ANCESTOR  ? CONFLICT_LINK
                                                                  : CONFLICT_CHOICE;
    Reason rule = reason_of_conflict(engine, arena, (Conflict){kind, binding->rule});
    const char *choice =
        kind != CONFLICT_CHOICE
            ? NULL
            : choice_phrase(rulebase, arena, rulebase->choices.items[binding->rule].entry);
    if (binding->cause == CAUSE_REQUIREMENT &&
        constraint_is_goal(&rulebase->constraints.items[binding->rule]))
        rule.text = string_format(arena, "inferred from %s", rule.text);
    else if (binding->cause == CAUSE_REQUIREMENT)
        rule.text = string_format(arena, "required by %s%s%s", because, *because ? " under " : "",
                                  rule.text);
    else if (binding->cause == CAUSE_DEPENDENT)
        rule.text = string_format(arena, "needed by %s", because);
    else if (binding->cause == CAUSE_ANCESTOR)
        rule.text = string_format(arena, "held down by %s, which it depends on", because);
    else if (binding->cause == CAUSE_EXCLUSION)
        rule.text = string_format(arena, "excluded by %s in %s", because, choice);
    else if (binding->cause == CAUSE_LAST_MEMBER)
        rule.text = string_format(arena, "all that %s has left after %s", choice, because);
    else
        rule.text = string_format(arena, "the default of %s", choice);
    if (kind != CONFLICT_CONSTRAINT)
        rule.rests_on[0] =
            binding->because == NONE ? NODE_N : rulebase_symbol(rulebase, binding->because)->value;
    add(reasons, string_format(arena, "%s%s", frozen, rule.text), rule.position, rule.rests_on[0],
        kind == CONFLICT_CONSTRAINT ? rule.rests_on[1] : NODE_N);
}

static void add_binding(const Engine *engine, const Binding *binding, Reasons *reasons)
{
    if (binding->cause == CAUSE_RECALLED)
        add(reasons, "inferred earlier", binding->origin, NODE_N, NODE_N);
    else if (binding->cause != CAUSE_ANSWER)
        add_deduction(engine, binding, reasons);
    else if (binding->firmness == FIRMNESS_FROZEN)
        add(reasons, "frozen", binding->origin, NODE_N, NODE_N);
    else
        add(reasons, binding->origin.source ? "loaded" : "answered", binding->origin, NODE_N,
            NODE_N);
}

static void add_clause(const Engine *engine, const Clause *clause, Reasons *reasons)
{
    static const char *const leads[CLAUSE_KIND_COUNT] = {
        [CLAUSE_DEFAULT] = "by default", [CLAUSE_FORMULA] = "derived from",
        [CLAUSE_RANGE] = "kept within",  [CLAUSE_LABEL] = "named",
        [CLAUSE_SELECT] = "selected by", [CLAUSE_IMPLY] = "implied by",
    };
    const Rulebase *rulebase = engine_rulebase(engine);
    const bool is_pull = clause->kind == CLAUSE_SELECT || clause->kind == CLAUSE_IMPLY;
    add(reasons,
        string_format(reasons->arena, is_pull ? "%s %s" : "%s '%s'", leads[clause->kind],
                      rulebase_prose(rulebase, clause->text)),
        rulebase_position(rulebase, clause->place), clause->value,
        is_pull ? NODE_N : clause->condition);
}

/* Adds the clauses of one kind that are in force. Of defaults and ranges, only the first is. */
static void add_clauses(const Engine *engine, SymbolId symbol, ClauseKind kind, Reasons *reasons)
{
    const bool is_pull = kind == CLAUSE_SELECT || kind == CLAUSE_IMPLY;
    const Clauses clauses = rulebase_clauses(engine_rulebase(engine), symbol);
    array_each (const Clause, clause, &clauses) {
        if (clause->kind != kind ||
            !engine_holds(engine, is_pull ? clause->value : clause->condition))
            continue;
        add_clause(engine, clause, reasons);
        if (!is_pull)
            return;
    }
}

void reasons_for_hiding_entry(const Engine *engine, EntryId entry, Value least, Reasons *reasons)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Guard *guards = rulebase_details(rulebase)->guards.items;
    for (uint32_t at = rulebase_caption(rulebase, entry)->guard;
         at != NONE && reasons->count < MOST_REASONS; at = guards[at].outer) {
        const Value value = node_value(engine, guards[at].condition);
        if (value < least)
            add(reasons,
                string_format(reasons->arena,
                              value == VALUE_N ? "needs '%s'" : "limited to m by '%s'",
                              rulebase_prose(rulebase, guards[at].text)),
                rulebase_position(rulebase, guards[at].place), guards[at].condition, NODE_N);
    }
}

void reasons_for_hiding(const Engine *engine, SymbolId symbol, Value least, Reasons *reasons)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const bool is_question = rulebase_symbol(rulebase, symbol)->flags & SYMBOL_QUESTION;
    index_each (entry, rulebase_entries_of(rulebase), symbol)
        if (!is_question || rulebase_caption(rulebase, *entry)->prompt)
            reasons_for_hiding_entry(engine, *entry, least, reasons);
}

/* For a visible member of a choice, says which member the choice has. */
static void add_choice_outcome(const Engine *engine, SymbolId symbol, Reasons *reasons)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const EntryId parent = rulebase_choice_of(rulebase, symbol);
    if (parent == NONE || !engine_is_visible(engine, symbol))
        return;
    const char *choice = choice_phrase(rulebase, reasons->arena, parent);
    const Position at = rulebase_position(rulebase, rulebase_caption(rulebase, parent)->place);
    for (EntryId id = parent + 1; id < rulebase_entry(rulebase, parent)->end;
         id = rulebase_entry(rulebase, id)->end) {
        const SymbolId member = rulebase_entry(rulebase, id)->symbol;
        if (member == NONE || engine_value(engine, member) != VALUE_Y)
            continue;
        if (member == symbol)
            add(reasons, string_format(reasons->arena, "the default of %s", choice), at, NODE_N,
                NODE_N);
        else
            add(reasons,
                string_format(reasons->arena, "excluded by %s in %s", setting(engine, member),
                              choice),
                at, rulebase_symbol(rulebase, member)->value, NODE_N);
        return;
    }
}

static bool binding_counts(const Engine *engine, const Binding *binding)
{
    const uint32_t flags = rulebase_symbol(engine_rulebase(engine), binding->symbol)->flags;
    return flags & SYMBOL_QUESTION &&
           (!(flags & SYMBOL_GATED) || engine_is_visible(engine, binding->symbol));
}

static void add_trits_reason(const Engine *engine, Reasons *reasons)
{
    const NodeId trits = engine_rulebase(engine)->heading.trits;
    add(reasons,
        trits == NODE_N ? "m counts as y, because these rules never switch trits on"
                        : "m counts as y while trits are off",
        NOWHERE, trits, NODE_N);
}

/* Why a symbol's formula turns an answer into something else. */
static void add_overruling(const Engine *engine, SymbolId symbol, Value answer, Reasons *reasons)
{
    const Value value = engine_value(engine, symbol);
    const uint32_t before = reasons->count;
    if (!value_is_trit(answer)) {
        add_clauses(engine, symbol, CLAUSE_RANGE, reasons);
    } else if (answer == VALUE_M && value == VALUE_Y && !engine_allows_m(engine, symbol)) {
        add_trits_reason(engine, reasons);
    } else if (value > answer) {
        add_clauses(engine, symbol, CLAUSE_SELECT, reasons);
    } else {
        reasons_for_hiding(engine, symbol, answer, reasons);
    }
    if (reasons->count == before)
        add_choice_outcome(engine, symbol, reasons);
}

static bool defaults_to_m(const Engine *engine, SymbolId symbol)
{
    const Clauses clauses = rulebase_clauses(engine_rulebase(engine), symbol);
    array_each (const Clause, clause, &clauses)
        if (clause->kind == CLAUSE_DEFAULT && engine_holds(engine, clause->condition))
            return node_value(engine, clause->value) == VALUE_M &&
                   rulebase_symbol(engine_rulebase(engine), symbol)->type == TYPE_TRIT;
    return false;
}

static void add_unanswered(const Engine *engine, SymbolId id, Reasons *reasons)
{
    const Symbol *symbol = rulebase_symbol(engine_rulebase(engine), id);
    const uint32_t before = reasons->count;
    add_clauses(engine, id, CLAUSE_SELECT, reasons);
    add_clauses(engine, id, CLAUSE_FORMULA, reasons);
    const Value value = engine_value(engine, id);
    const bool is_capped = value_is_trit(value) && value < node_value(engine, symbol->fallback);
    if (is_capped)
        reasons_for_hiding(engine, id, value + 1, reasons);
    else if (symbol->type == TYPE_DATA)
        reasons_for_hiding(engine, id, VALUE_M, reasons);
    if (value == VALUE_Y && defaults_to_m(engine, id) && !engine_allows_m(engine, id))
        add_trits_reason(engine, reasons);
    add_clauses(engine, id, CLAUSE_DEFAULT, reasons);
    add_clauses(engine, id, CLAUSE_IMPLY, reasons);
    if (reasons->count == before)
        add_choice_outcome(engine, id, reasons);
    const bool needs_to_be_visible =
        symbol->flags & SYMBOL_GATED || rulebase_choice_of(engine_rulebase(engine), id) != NONE;
    if (reasons->count == before && needs_to_be_visible && !engine_is_visible(engine, id))
        reasons_for_hiding(engine, id, VALUE_M, reasons);
    if (reasons->count == before)
        add(reasons,
            symbol->flags & SYMBOL_QUESTION ? "not answered, and no default applies"
                                            : "nothing sets it",
            NOWHERE, NODE_N, NODE_N);
}

void reasons_for_value(const Engine *engine, SymbolId symbol, Reasons *reasons)
{
    const Binding *binding = engine_binding(engine, symbol);
    if (!binding || !binding_counts(engine, binding)) {
        add_unanswered(engine, symbol, reasons);
    } else if (engine_has_value(engine, symbol, binding->value)) {
        add_binding(engine, binding, reasons);
        add_clauses(engine, symbol, CLAUSE_SELECT, reasons);
    } else {
        add_overruling(engine, symbol, binding->value, reasons);
        add(reasons,
            string_format(reasons->arena, "in place of the answer %s",
                          rulebase_show(engine_rulebase(engine)->arena, engine_rulebase(engine),
                                        symbol, binding->value)),
            binding->origin, NODE_N, NODE_N);
    }
}

void reasons_against(const Engine *engine, SymbolId symbol, Value wanted, Reasons *reasons)
{
    const Binding *binding = engine_binding(engine, symbol);
    const uint32_t flags = rulebase_symbol(engine_rulebase(engine), symbol)->flags;
    const Value value = engine_value(engine, symbol);
    const bool is_held_up = value_is_trit(value) && value > wanted;
    if (!(flags & SYMBOL_QUESTION))
        add(reasons, "it is not a question", NOWHERE, NODE_N, NODE_N);
    else if (binding && !binding_counts(engine, binding) && !is_held_up)
        reasons_for_hiding(engine, symbol, VALUE_M, reasons);
    if (reasons->count == 0 || !(flags & SYMBOL_QUESTION))
        reasons_for_value(engine, symbol, reasons);
}

const char *reason_with_place(Arena *arena, const Reason *reason)
{
    const Position at = reason->position;
    if (!at.source)
        return reason->text;
    return string_format(arena, "%s (%s:%u)", reason->text, at.source->name, at.line);
}
