#include "compiler/cml2/lower.h"

#include "compiler/cml2/defaults.h"
#include "compiler/cml2/tree.h"

#include <string.h>

typedef struct {
    Lowering lowering;
    Ruleset *ruleset;
    Builder *builder;
    const ItemScope *item_scopes;
    NodeId *touched; /* by item: it is answered, or derived from something that is */
    Origins origins;
} Pass;

static void add_symbol(Pass *pass, ItemId id)
{
    Item *item = ruleset_item(pass->ruleset, id);
    if (!item_has_value(item) || item->symbol != NONE)
        return;
    const bool is_question = item->kind == ITEM_QUESTION;
    item->symbol = builder_symbol(pass->builder, item->name, is_question ? item->type : TYPE_BOOL,
                                  is_question ? SYMBOL_QUESTION : 0);
    array_push(pass->ruleset->arena, &pass->origins.symbols, item->formula.position);
    if (is_question)
        pass->touched[id] = builder_node(pass->builder, OP_ANSWERED, 0, 0, item->symbol);

    Buffer labels = {.arena = pass->ruleset->arena};
    array_each (const uint32_t, label, &item->labels)
        buffer_format(&labels, "%s%s", labels.count ? ", " : "",
                      pass->ruleset->properties.words.items[*label]);
    if (labels.count > 0)
        builder_record(pass->builder, item->symbol)->labels =
            builder_name(pass->builder, buffer_text(&labels));
}

/* Symbols are numbered as they are saved: in menu order, and then the derived ones. */
static void add_symbols(Pass *pass)
{
    array_each (const ItemId, id, &pass->ruleset->walk)
        if (ruleset_item(pass->ruleset, *id)->kind == ITEM_QUESTION)
            add_symbol(pass, *id);
    array_each (const Placement, placement, &pass->ruleset->placements)
        add_symbol(pass, placement->item);
    array_each (const ItemId, id, &pass->ruleset->derived)
        add_symbol(pass, *id);
}

static void add_clause(Pass *pass, const Item *item, ClauseKind kind, NodeId value)
{
    const Clause clause = {item->symbol, kind, NODE_Y, value, .other = NONE};
    builder_clause(pass->builder, clause, item->formula.text, item->formula.position);
}

/* The item that one of a formula's expressions names, or NONE. */
static ItemId named_at(const Ruleset *ruleset, const Formula *formula, uint32_t at)
{
    const Expression *expression = &ruleset->expressions.items[formula->first + at];
    return expression->op == OP_SYMBOL ? expression->subject : NONE;
}

static void lower_derivation(Pass *pass, ItemId id)
{
    Item *item = ruleset_item(pass->ruleset, id);
    const NodeId formula = formula_lower(&pass->lowering, &item->formula, &item->type);
    Symbol *symbol = builder_record(pass->builder, item->symbol);
    symbol->type = item->type == TYPE_UNKNOWN ? TYPE_BOOL : item->type;
    symbol->fallback = formula;
    add_clause(pass, item, CLAUSE_FORMULA, formula);

    Indices inputs = {0};
    for (uint32_t at = 0; at < item->formula.count; at++) {
        const ItemId input = named_at(pass->ruleset, &item->formula, at);
        if (input != NONE)
            array_push(pass->ruleset->arena, &inputs, pass->touched[input]);
    }
    pass->touched[id] = builder_join(pass->builder, OP_MAX, inputs.items, inputs.count);
}

/* A derived symbol's type comes from its formula, so those that it names are lowered first. */
static void lower_derivations(Pass *pass)
{
    const Ruleset *ruleset = pass->ruleset;
    uint32_t *progress = array_of_none(ruleset->arena, ruleset->items.count);
    Indices pending = {0};
    array_each (const ItemId, first, &ruleset->derived) {
        for (ItemId next = *first; next != NONE || pending.count > 0;) {
            if (next != NONE && progress[next] == NONE &&
                ruleset_item(ruleset, next)->kind == ITEM_DERIVED) {
                progress[next] = 0;
                array_push(ruleset->arena, &pending, next);
            }
            next = NONE;
            if (pending.count == 0)
                break;
            const ItemId id = array_last(&pending);
            const Formula *formula = &ruleset_item(ruleset, id)->formula;
            if (progress[id] < formula->count)
                next = named_at(ruleset, formula, progress[id]++);
            else
                lower_derivation(pass, array_pop(&pending));
        }
    }
}

static NodeId lower_flag(Pass *pass, Flag flag, NodeId otherwise)
{
    const Formula *formula = &pass->ruleset->flags[flag];
    Type type;
    const NodeId value = formula_lower(&pass->lowering, formula, &type);
    return type == TYPE_UNKNOWN ? otherwise : formula_is_on(pass->builder, value, type);
}

/* Makes a trit's m count as y while trits are off. The symbol that says so is exempt. */
static NodeId heeding_trits(const Pass *pass, ItemId id, NodeId value)
{
    const Formula *flag = &pass->ruleset->flags[FLAG_TRITS];
    if (ruleset_item(pass->ruleset, id)->type != TYPE_TRIT ||
        (flag->count > 0 && named_at(pass->ruleset, flag, 0) == id))
        return value;
    return builder_pair(pass->builder, OP_RAISE, value, pass->builder->rulebase->heading.trits);
}

/* A question is its answer, else its default as far as its ancestors allow. */
static void define_question(Pass *pass, ItemId id)
{
    Builder *builder = pass->builder;
    const Item *item = ruleset_item(pass->ruleset, id);
    const ItemScope *own = &pass->item_scopes[id];
    const NodeId fallback = formula_lower_default(&pass->lowering, item);
    if (item->formula.count > 0)
        add_clause(pass, item, CLAUSE_DEFAULT, fallback);

    NodeId capped = fallback;
    if (type_is_logical(item->type))
        capped = builder_and(builder, fallback, own->cap);
    if (item->type == TYPE_BOOL && capped != fallback)
        capped = builder_pair(builder, OP_RAISE, capped, NODE_N);
    Symbol *symbol = builder_record(builder, item->symbol);
    const NodeId answer = builder_node(builder, OP_ANSWER, NODE_Y, capped, item->symbol);
    builder_define(builder, symbol->value, heeding_trits(pass, id, answer));
    symbol->fallback = fallback;
    symbol->saved =
        builder_or(builder, symbol->visible, builder_or(builder, own->kept, pass->touched[id]));
}

static void define_derived(Pass *pass, ItemId id)
{
    Builder *builder = pass->builder;
    const Item *item = ruleset_item(pass->ruleset, id);
    const ItemScope *own = &pass->item_scopes[id];
    Symbol *symbol = builder_record(builder, item->symbol);
    builder_define(builder, symbol->value, heeding_trits(pass, id, symbol->fallback));
    const NodeId matters = type_is_logical(symbol->type)
                               ? builder_or(builder, symbol->value, pass->touched[id])
                               : NODE_Y;
    symbol->saved = builder_or(builder, builder_and(builder, own->shown, matters), own->kept);
}

static void define_symbols(Pass *pass)
{
    const Item *first_trit = NULL;
    for (ItemId id = 0; id < pass->ruleset->items.count; id++) {
        const Item *item = ruleset_item(pass->ruleset, id);
        if (!item_has_value(item))
            continue;
        (item->kind == ITEM_QUESTION ? define_question : define_derived)(pass, id);
        if (item->is_private)
            builder_record(pass->builder, item->symbol)->saved = NODE_N;
        if (!first_trit && item->kind == ITEM_QUESTION && item->type == TYPE_TRIT)
            first_trit = item;
    }
    if (first_trit && pass->ruleset->flags[FLAG_TRITS].count == 0 && !pass->ruleset->is_garbled)
        diagnostics_warning(pass->lowering.diagnostics, first_trit->defined,
                            "%s is a trit, but nothing can be m until the rules say "
                            "'condition trits on y', or name a symbol there",
                            first_trit->name);
}

static void add_constraint(Pass *pass, Constraint constraint, const char *text, Position at)
{
    builder_constraint(pass->builder, constraint, text, at);
    array_push(pass->ruleset->arena, &pass->origins.constraints, at);
}

static const char *prompt_of(const Pass *pass, const Mention *mention)
{
    const char *prompt = ruleset_item(pass->ruleset, mention->item)->prompt;
    return prompt ? prompt : "";
}

static void lower_requirement(Pass *pass, const Rule *rule)
{
    const NodeId condition = formula_lower_condition(&pass->lowering, &rule->formula);
    if (condition == NONE)
        return;
    Constraint constraint = {CONSTRAINT_REQUIREMENT, .symbol = NONE};
    constraint.condition = rule->negated ? builder_not(pass->builder, condition) : condition;
    if (rule->mention_count > 0)
        constraint.explanation =
            builder_prose(pass->builder, prompt_of(pass, ruleset_mention(pass->ruleset, rule, 0)));
    add_constraint(pass, constraint, rule->text, rule->position);
}

/* Adds the clause for one span of legal values, and returns whether the symbol is within it. */
static NodeId lower_span(Pass *pass, const Rule *rule, const Mention *span, Buffer *text)
{
    Builder *builder = pass->builder;
    const Item *item = ruleset_item(pass->ruleset, rule->subject);
    Values *values = builder->rulebase->values;
    Clause clause = {item->symbol, CLAUSE_RANGE, NODE_Y, .other = NONE};
    clause.value = builder_constant(builder, value_of_number(values, span->low));
    clause.limit = builder_constant(builder, value_of_number(values, span->high));

    buffer_add(text, text->count > 0 ? ", " : "");
    const uint32_t start = text->count;
    number_format(text, span->low, item->type == TYPE_HEX);
    if (clause.value != clause.limit) {
        buffer_add(text, " to ");
        number_format(text, span->high, item->type == TYPE_HEX);
    }
    clause.kind = rule->kind == RULE_ENUM ? CLAUSE_LABEL : CLAUSE_RANGE;
    builder_clause(builder, clause,
                   rule->kind == RULE_ENUM ? prompt_of(pass, span) : buffer_text(text) + start,
                   span->position);

    const NodeId value = builder_record(builder, item->symbol)->value;
    if (clause.value == clause.limit)
        return builder_pair(builder, OP_EQUAL, value, clause.value);
    const NodeId above = builder_pair(builder, OP_AT_LEAST, value, clause.value);
    return builder_and(builder, above, builder_pair(builder, OP_AT_MOST, value, clause.limit));
}

static void lower_legal_values(Pass *pass, const Rule *rule)
{
    Arena *arena = pass->ruleset->arena;
    const Item *item = ruleset_item(pass->ruleset, rule->subject);
    if (item->kind != ITEM_QUESTION || !type_is_numeric(item->type))
        return;
    Buffer text = {.arena = arena};
    NodeId *spans = arena_new(arena, NodeId, rule->mention_count);
    for (uint32_t at = 0; at < rule->mention_count; at++)
        spans[at] = lower_span(pass, rule, ruleset_mention(pass->ruleset, rule, at), &text);
    const NodeId legal = builder_join(pass->builder, OP_MAX, spans, rule->mention_count);
    add_constraint(pass, (Constraint){CONSTRAINT_RANGE, legal, .symbol = item->symbol},
                   buffer_text(&text), item->formula.position);
}

static void add_member(Pass *pass, Choice *choice, ItemId id)
{
    const Item *item = ruleset_item(pass->ruleset, id);
    if (item->kind != ITEM_QUESTION || !type_is_logical(item->type))
        return;
    array_push(pass->builder->arena, &pass->builder->rulebase->members, item->symbol);
    choice->count++;
}

static void add_choice(Pass *pass, Choice choice, Position at)
{
    Rulebase *rulebase = pass->builder->rulebase;
    choice.first = rulebase->members.count - choice.count;
    choice.place = builder_place(pass->builder, at);
    if (choice.count == 0)
        return;
    array_push(pass->builder->arena, &rulebase->choices, choice);
    array_push(pass->ruleset->arena, &pass->origins.choices, at);
}

static void lower_choice(Pass *pass, ItemId id)
{
    const Ruleset *ruleset = pass->ruleset;
    const Item *item = ruleset_item(ruleset, id);
    Choice choice = {.needed = pass->item_scopes[id].shown, .entry = pass->item_scopes[id].entry};
    for (uint32_t at = item->first_child; at != NONE; at = ruleset->placements.items[at].next) {
        const uint32_t position = choice.count;
        add_member(pass, &choice, ruleset->placements.items[at].item);
        if (ruleset->placements.items[at].item == item->preferred && choice.count > position)
            choice.preferred = position;
    }
    add_choice(pass, choice, item->defined);
}

static void lower_choicegroup(Pass *pass, const Rule *rule)
{
    Choice choice = {.needed = NODE_N, .entry = NONE};
    Dictionary seen = {0};
    for (uint32_t at = 0; at < rule->mention_count; at++) {
        const ItemId id = ruleset_mention(pass->ruleset, rule, at)->item;
        const char *name = ruleset_item(pass->ruleset, id)->name;
        const uint32_t known = seen.words.count;
        if (dictionary_add(pass->ruleset->arena, &seen, name, strlen(name)) == known)
            add_member(pass, &choice, id);
    }
    add_choice(pass, choice, rule->position);
}

/* Choices take their defaults in the order of their table, which is that of the menus. */
static void lower_rules(Pass *pass)
{
    const Ruleset *ruleset = pass->ruleset;
    array_each (const ItemId, id, &ruleset->walk)
        if (ruleset_item(ruleset, *id)->kind == ITEM_CHOICE)
            lower_choice(pass, *id);
    for (ItemId id = 0; id < ruleset->items.count; id++)
        if (ruleset_item(ruleset, id)->kind == ITEM_CHOICE &&
            ruleset_item(ruleset, id)->order == NONE)
            lower_choice(pass, id);
    array_each (const Rule, rule, &ruleset->rules) {
        if (rule->kind == RULE_REQUIRE)
            lower_requirement(pass, rule);
        else if (rule->kind == RULE_RANGE || rule->kind == RULE_ENUM)
            lower_legal_values(pass, rule);
        else if (rule->kind == RULE_CHOICEGROUP)
            lower_choicegroup(pass, rule);
    }
}

static void lower_heading(Pass *pass)
{
    Ruleset *ruleset = pass->ruleset;
    Builder *builder = pass->builder;
    Heading *heading = &builder->rulebase->heading;
    const Mention *banner = ruleset->banner.item != NONE ? &ruleset->banner : &ruleset->start;
    heading->prefix = builder_name(builder, ruleset->prefix);
    heading->banner = builder_name(builder, banner->item != NONE ? prompt_of(pass, banner) : "");
    heading->options = builder_name(builder, buffer_text(&ruleset->options));
    heading->icon = builder_help(builder, ruleset->icon ? ruleset->icon : "");
    heading->trits = lower_flag(pass, FLAG_TRITS, NODE_N);
    heading->expert = lower_flag(pass, FLAG_EXPERT, NODE_N);
}

Rulebase *cml2_lower(Ruleset *ruleset, Diagnostics *diagnostics)
{
    Builder *builder = builder_create(ruleset->arena, LANGUAGE_CML2);
    Pass pass = {.lowering = {ruleset, builder, diagnostics},
                 .ruleset = ruleset,
                 .builder = builder,
                 .touched = arena_new(ruleset->arena, NodeId, ruleset->items.count)};
    add_symbols(&pass);
    lower_derivations(&pass);
    lower_heading(&pass);
    pass.item_scopes = tree_lower(&pass.lowering, lower_flag(&pass, FLAG_NOHELP, NODE_Y));
    define_symbols(&pass);
    lower_rules(&pass);

    const uint32_t errors = diagnostics->errors;
    Rulebase *rulebase = builder_finish(builder, diagnostics);
    /* A cycle or a skipped declaration leaves values that are not what the author wrote. */
    if (diagnostics->errors == errors && !ruleset->is_garbled)
        defaults_check(rulebase, &pass.origins, diagnostics);
    return rulebase;
}
