#include "interpreter/solver/encoder/encoding.h"

#include "interpreter/solver/encoder/counting.h"
#include "interpreter/solver/encoder/inheritance.h"
#include "interpreter/solver/encoder/usage.h"

/* Landmarks make candidates, which may show the need for more. This many rounds are enough. */
enum { MOST_SURVEYS = 4 };

/* The work, as Terms counts it, that one pass over the rules may take. cmlcheck(1) states it. */
enum { BASIC_BUDGET = 500000, BUDGET_PER_NODE = 8 };

/* How many cases a symbol may inherit. The first that keeps within the budget is used. */
static const uint32_t inheritance_limits[] = {MOST_CASES, 64, 16, 4};

typedef struct {
    Encoding *encoding;
    EncodingOptions options;
    Terms *terms;
    uint32_t most_inherited;
    uint64_t budget;
    uint32_t new_rank;    /* of the new answers */
    const uint8_t *usage; /* by node */
    uint32_t *switches;   /* by node: how many an OP_ADD counts, if it adds nothing else */
    bool is_survey;       /* only to learn landmarks, for which a sketch of the circuit will do */
} Encoder;

Literal encoding_compare(Encoding *encoding, Operator op, Term a, Term b)
{
    return term_apply(&encoding->terms, op, a, b, term_of_truth(LITERAL_FALSE)).on;
}

Literal encoding_has_value(Encoding *encoding, SymbolId symbol, Value value)
{
    return encoding_compare(encoding, OP_EQUAL, encoding_symbol(encoding, symbol),
                            term_of_value(&encoding->terms, value));
}

Literal encoding_has_values(Encoding *encoding, const Requests *values)
{
    Literal all = LITERAL_TRUE;
    array_each (const Request, value, values)
        all = circuit_and(encoding->circuit, all,
                          encoding_has_value(encoding, value->symbol, value->value));
    return all;
}

Literal encoding_is_on(Encoding *encoding, SymbolId symbol)
{
    const Type type = rulebase_symbol(encoding->rulebase, symbol)->type;
    const Term term = encoding_symbol(encoding, symbol);
    if (type == TYPE_DATA)
        return encoding_compare(encoding, OP_TRUTH, term, term_of_truth(LITERAL_FALSE));
    if (type_is_logical(type))
        return term.on;
    return literal_not(encoding_has_value(encoding, symbol, type_zero(type)));
}

Verdict encoding_solve(const Encoding *encoding, Sat *sat, Literal goal)
{
    Literal assumptions[] = {goal, encoding->terms.exact};
    const Verdict verdict = sat_solve(sat, &(Literals){assumptions, 2, 2});
    if (verdict != VERDICT_IMPOSSIBLE || !sat_blames(sat, encoding->terms.exact))
        return verdict;
    const bool is_refuted = sat_solve(sat, &(Literals){assumptions, 1, 1}) == VERDICT_IMPOSSIBLE;
    return is_refuted ? VERDICT_IMPOSSIBLE : VERDICT_UNDECIDED;
}

static void add_rule(Encoding *encoding, ConflictKind kind, uint32_t index, Literal holds)
{
    const bool is_advisory =
        kind == CONFLICT_CONSTRAINT &&
        encoding->rulebase->constraints.items[index].kind == CONSTRAINT_ADVISORY;
    if (holds != LITERAL_TRUE)
        array_push(encoding->arena, &encoding->rules, (Rule){{kind, index}, holds, is_advisory});
}

static Term any_trit(Circuit *circuit, Type type)
{
    const Literal on = circuit_input(circuit);
    return type == TYPE_BOOL ? term_of_truth(on)
                             : term_of_trit(on, circuit_and(circuit, on, circuit_input(circuit)));
}

/* Any value of the symbol's type. Each input passes over one candidate, for the next. */
static Term any_value(const Encoder *encoder, SymbolId symbol)
{
    Encoding *encoding = encoder->encoding;
    Circuit *circuit = encoding->circuit;
    const Type type = rulebase_symbol(encoding->rulebase, symbol)->type;
    if (type_is_logical(type))
        return any_trit(circuit, type);
    const Candidates candidates =
        candidates_for(encoder->terms->landmarks, encoding->arena, symbol);
    Cases cases = {0};
    Literal reached = LITERAL_TRUE;
    array_each (const Candidate, candidate, &candidates) {
        const bool is_last = candidate == &array_last(&candidates);
        const Literal passes = is_last ? LITERAL_FALSE : circuit_input(circuit);
        array_push(
            encoding->arena, &cases,
            (Case){circuit_and(circuit, reached, literal_not(passes)), .candidate = *candidate});
        reached = circuit_and(circuit, reached, passes);
        array_push(encoding->arena, &encoding->passes_candidate, reached);
    }
    return term_of_cases(encoder->terms, &cases);
}

static Answer old_answer(const Encoder *encoder, SymbolId symbol)
{
    return engine_evaluator(encoder->encoding->engine)->answers[symbol];
}

/* Most numbers and texts are read by no rule, and would make up most of the circuit. */
static bool is_worth_asking(const Encoder *encoder, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(encoder->encoding->rulebase, id);
    const bool is_idle = engine_is_gated(encoder->encoding->engine, id) &&
                         !type_is_logical(symbol->type) &&
                         encoder->usage[symbol->value] == USAGE_NONE;
    return symbol->flags & SYMBOL_QUESTION && (!is_idle || encoder->options.asks_everything);
}

static void encode_answer(Encoder *encoder, SymbolId symbol)
{
    Encoding *encoding = encoder->encoding;
    const Answer old = old_answer(encoder, symbol);
    Term *answer = &encoder->encoding->answers[symbol];
    if (old.value != NONE)
        *answer = term_of_value(encoder->terms, old.value);
    if (old.rank >= encoder->new_rank)
        encoder->new_rank = old.rank + 1;
    if (!is_worth_asking(encoder, symbol))
        return;
    const Literal is_new = encoding->answered[symbol] = circuit_input(encoding->circuit);
    const Term any = any_value(encoder, symbol);
    encoding->answered_on[symbol] = any.count == 0 ? any.on : LITERAL_FALSE;
    *answer = old.value == NONE ? any : term_if(encoder->terms, is_new, any, *answer);
}

static Literal has_answer(const Encoder *encoder, SymbolId symbol)
{
    return old_answer(encoder, symbol).value == NONE ? encoder->encoding->answered[symbol]
                                                     : LITERAL_TRUE;
}

/* See operator_answer(). */
static Term answer_or(const Encoder *encoder, SymbolId symbol, Term gate, Term fallback)
{
    const Literal counts =
        circuit_and(encoder->encoding->circuit, has_answer(encoder, symbol), gate.on);
    Term answer = encoder->encoding->answers[symbol];
    if (answer.count == 0 && answer.full != LITERAL_FALSE && gate.full != gate.on)
        answer.full = circuit_and(encoder->encoding->circuit, answer.full, gate.full);
    return term_if(encoder->terms, counts, answer, fallback);
}

/*
 * New answers come after the old ones, all at once. Their own order can only pick among members
 * of a choice, and answering one member alone does as much.
 */
static Term rank_of(const Encoder *encoder, SymbolId symbol)
{
    Values *values = encoder->encoding->rulebase->values;
    const Value new_rank = value_of_number(values, (Number){encoder->new_rank, false});
    const Value old_rank =
        value_of_number(values, (Number){old_answer(encoder, symbol).rank, false});
    const Term anew = term_of_value(encoder->terms, new_rank);
    return term_if(encoder->terms, encoder->encoding->answered[symbol], anew,
                   term_of_value(encoder->terms, old_rank));
}

/* Candidates would only multiply the landmarks here, and no exact model is wanted. */
static Term unknown_value(const Encoder *encoder, SymbolId symbol)
{
    const Encoding *encoding = encoder->encoding;
    const Type type = rulebase_symbol(encoding->rulebase, symbol)->type;
    if (type_is_logical(type))
        return any_trit(encoding->circuit, type);
    Cases only = {0};
    array_push(encoding->arena, &only,
               (Case){LITERAL_TRUE, .candidate = candidate_like(type_zero(type), NONE)});
    return term_of_cases(encoder->terms, &only);
}

static Term define_symbol(const Encoder *encoder, SymbolId symbol, Term formula)
{
    Encoding *encoding = encoder->encoding;
    if (encoder->options.formulas_are_rules) {
        const Literal ignored = circuit_input(encoding->circuit);
        formula = term_if(encoder->terms, ignored, unknown_value(encoder, symbol), formula);
        add_rule(encoding, CONFLICT_INEFFECTIVE, symbol, literal_not(ignored));
    }
    add_rule(encoding, CONFLICT_FAULT, symbol, term_exclude_faults(encoder->terms, &formula));
    if (encoding->is_coarse)
        return inheritance_limit(encoder->terms, formula, encoder->most_inherited);
    return formula;
}

/* The term of an OP_IF or OP_ADD that is left for the one that reads it to collect. */
static const Term POSTPONED = {.count = NONE};

static bool is_postponed(const Term *term)
{
    return term->count == POSTPONED.count;
}

/* A node that a tree of OP_IF leads to while the literal holds. */
typedef struct {
    NodeId node;
    Literal reached;
} Branch;

/* Collects a whole tree of OP_IF at once. Link by link, a thousand defaults would be quadratic. */
static Term encode_branches(const Encoder *encoder, NodeId root)
{
    const Encoding *encoding = encoder->encoding;
    Cases cases = {0};
    ARRAY(Branch) pending = {0};
    array_push(encoding->arena, &pending, (Branch){root, LITERAL_TRUE});
    while (pending.count > 0) {
        const Branch branch = array_pop(&pending);
        if (branch.reached == LITERAL_FALSE)
            continue;
        if (branch.node != root && !is_postponed(&encoding->nodes[branch.node])) {
            term_add_cases(encoder->terms, &cases, branch.reached, encoding->nodes[branch.node]);
            continue;
        }
        const NodeId *operands = encoding->rulebase->nodes.items[branch.node].operands;
        const Literal condition = encoding->nodes[operands[0]].on;
        const Literal then = circuit_and(encoding->circuit, branch.reached, condition);
        const Literal otherwise =
            circuit_and(encoding->circuit, branch.reached, literal_not(condition));
        array_push(encoding->arena, &pending, (Branch){operands[2], otherwise});
        array_push(encoding->arena, &pending, (Branch){operands[1], then});
    }
    return term_of_cases(encoder->terms, &cases);
}

static Term encode_if(const Encoder *encoder, NodeId id)
{
    const NodeId *operands = encoder->encoding->rulebase->nodes.items[id].operands;
    Term *nodes = encoder->encoding->nodes;
    if (nodes[operands[0]].count == 0 && (nodes[operands[1]].count || nodes[operands[2]].count))
        return encoder->usage[id] == USAGE_BRANCH ? POSTPONED : encode_branches(encoder, id);
    for (size_t at = 1; at <= 2; at++)
        if (is_postponed(&nodes[operands[at]]))
            nodes[operands[at]] = encode_branches(encoder, operands[at]);
    return term_apply(encoder->terms, OP_IF, nodes[operands[0]], nodes[operands[1]],
                      nodes[operands[2]]);
}

/* How many switches a node counts; zero if it is anything else. */
static uint32_t switches_in(const Encoder *encoder, NodeId id)
{
    if (encoder->encoding->rulebase->nodes.items[id].op == OP_ADD)
        return encoder->switches[id];
    return counting_switch_of(encoder->terms, encoder->encoding->nodes[id]) != NONE;
}

/* Collects a whole tree of OP_ADD, with switches as its leaves. */
static Term encode_count(const Encoder *encoder, NodeId root)
{
    const Encoding *encoding = encoder->encoding;
    Literals switches = {0};
    Indices pending = {0};
    array_push(encoding->arena, &pending, root);
    while (pending.count > 0) {
        const NodeId id = array_pop(&pending);
        const Node *node = &encoding->rulebase->nodes.items[id];
        if (node->op == OP_ADD) {
            array_push(encoding->arena, &pending, node->operands[1]);
            array_push(encoding->arena, &pending, node->operands[0]);
        } else {
            array_push(encoding->arena, &switches,
                       counting_switch_of(encoder->terms, encoding->nodes[id]));
        }
    }
    return counting_count(encoder->terms, &switches);
}

static Term encode_sum(const Encoder *encoder, NodeId id)
{
    const NodeId *operands = encoder->encoding->rulebase->nodes.items[id].operands;
    Term *nodes = encoder->encoding->nodes;
    const uint32_t left = switches_in(encoder, operands[0]);
    const uint32_t right = switches_in(encoder, operands[1]);
    if (left > 0 && right > 0 && left + right < MOST_CASES) {
        encoder->switches[id] = left + right;
        return encoder->usage[id] == USAGE_SUMMAND ? POSTPONED : encode_count(encoder, id);
    }
    for (size_t at = 0; at < 2; at++)
        if (is_postponed(&nodes[operands[at]]))
            nodes[operands[at]] = encode_count(encoder, operands[at]);
    return term_apply(encoder->terms, OP_ADD, nodes[operands[0]], nodes[operands[1]],
                      term_of_truth(LITERAL_FALSE));
}

/* A number of many cases that is tested for each of them is the pick of a large choice. */
static Term encode_equality(const Encoder *encoder, const Node *node)
{
    enum { MANY_CASES = 8 };
    Term *a = &encoder->encoding->nodes[node->operands[0]];
    if (a->is_ordered && a->count >= MANY_CASES && !a->shows_exclusion)
        *a = term_show_exclusion(encoder->terms, *a);
    return term_apply(encoder->terms, OP_EQUAL, *a, encoder->encoding->nodes[node->operands[1]],
                      term_of_truth(LITERAL_FALSE));
}

static Term encode_node(const Encoder *encoder, NodeId id)
{
    const Node *node = &encoder->encoding->rulebase->nodes.items[id];
    const Term *nodes = encoder->encoding->nodes;
    const Term a = nodes[node->operands[0]];
    const Term b = nodes[node->operands[1]];
    const uint32_t subject = node_subject(node);
    switch (node->op) {
    case OP_CONSTANT:
        return term_of_value(encoder->terms, subject);
    case OP_SYMBOL:
        return define_symbol(encoder, subject, a);
    case OP_ANSWER:
        return answer_or(encoder, subject, a, b);
    case OP_ANSWERED:
        return term_of_truth(has_answer(encoder, subject));
    case OP_RANK:
        return rank_of(encoder, subject);
    case OP_EQUAL:
        return encode_equality(encoder, node);
    case OP_IF:
        return encode_if(encoder, id);
    case OP_ADD:
        return encode_sum(encoder, id);
    default:
        return term_apply(encoder->terms, node->op, a, b, nodes[node->operands[2]]);
    }
}

/* See link_holds(). */
static Literal encode_link(Encoding *encoding, const Link *link)
{
    Circuit *circuit = encoding->circuit;
    const Term dependent = encoding_symbol(encoding, link->dependent);
    const Literal supported =
        circuit_implies(circuit, dependent.on, encoding_is_on(encoding, link->ancestor));
    if (rulebase_symbol(encoding->rulebase, link->dependent)->type != TYPE_TRIT)
        return supported;
    const Term ancestor = encoding_symbol(encoding, link->ancestor);
    const Literal is_not_m = circuit_implies(circuit, ancestor.on, ancestor.full);
    return circuit_and(circuit, supported, circuit_implies(circuit, dependent.full, is_not_m));
}

/* See choice_holds(). */
static Literal encode_choice(const Encoding *encoding, const Choice *choice)
{
    Circuit *circuit = encoding->circuit;
    Literal one_visible = LITERAL_FALSE;
    Literal one_on = LITERAL_FALSE;
    Literal two_on = LITERAL_FALSE;
    for (uint32_t at = 0; at < choice->count; at++) {
        const SymbolId member = rulebase_member(encoding->rulebase, choice, at);
        const Literal on = encoding_symbol(encoding, member).on;
        two_on = circuit_or(circuit, two_on, circuit_and(circuit, one_on, on));
        one_on = circuit_or(circuit, one_on, on);
        one_visible = circuit_or(circuit, one_visible, encoding_is_visible(encoding, member));
    }
    const Literal needed = circuit_and(circuit, encoding->nodes[choice->needed].on, one_visible);
    return circuit_and(circuit, literal_not(two_on), circuit_implies(circuit, needed, one_on));
}

static Literal encode_freeze(Encoding *encoding, SymbolId symbol)
{
    const Literal stays =
        encoding_has_value(encoding, symbol, engine_value(encoding->engine, symbol));
    return circuit_and(encoding->circuit, stays, literal_not(encoding->answered[symbol]));
}

static void encode_rules(Encoding *encoding)
{
    const Rulebase *rulebase = encoding->rulebase;
    for (SymbolId symbol = 0; symbol < rulebase->symbols.count; symbol++)
        if (engine_is_frozen(encoding->engine, symbol))
            add_rule(encoding, CONFLICT_FROZEN, symbol, encode_freeze(encoding, symbol));
    for (uint32_t at = 0; at < rulebase->constraints.count; at++)
        add_rule(encoding, CONFLICT_CONSTRAINT, at,
                 encoding->nodes[rulebase->constraints.items[at].condition].on);
    for (uint32_t at = 0; at < rulebase->links.count; at++)
        add_rule(encoding, CONFLICT_LINK, at, encode_link(encoding, &rulebase->links.items[at]));
    for (uint32_t at = 0; at < rulebase->choices.count; at++)
        add_rule(encoding, CONFLICT_CHOICE, at,
                 encode_choice(encoding, &rulebase->choices.items[at]));
}

/* The pairs of cases that comparing each number with its defaults will try. */
static uint64_t work_of_defaults(const Encoding *encoding)
{
    const Rulebase *rulebase = encoding->rulebase;
    uint64_t work = 0;
    array_each (const Clause, clause, &rulebase_details(rulebase)->clauses) {
        if (clause->kind != CLAUSE_DEFAULT ||
            !type_is_numeric(rulebase_symbol(rulebase, clause->symbol)->type))
            continue;
        const uint32_t cases = encoding->nodes[clause->value].count;
        if (cases > 1)
            work += (uint64_t)cases * encoding_symbol(encoding, clause->symbol).count;
    }
    return work;
}

static Encoding *begin_encoding(Arena *arena, const Engine *engine, Landmarks *landmarks,
                                const Encoder *encoder)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    Circuit *circuit = circuit_create(arena, encoder->is_survey);
    Encoding *encoding = arena_new(arena, Encoding, 1);
    *encoding = (Encoding){.arena = arena,
                           .engine = engine,
                           .rulebase = rulebase,
                           .terms = terms_create(circuit, rulebase->values, landmarks),
                           .circuit = circuit,
                           .nodes = arena_new(arena, Term, rulebase->nodes.count),
                           .answered = arena_new(arena, Literal, rulebase->symbols.count),
                           .answered_on = arena_new(arena, Literal, rulebase->symbols.count),
                           .answers = arena_new(arena, Term, rulebase->symbols.count),
                           .is_coarse = encoder->most_inherited < MOST_CASES};
    encoding->terms.learns_from_variables = !encoding->is_coarse;
    return encoding;
}

/* Returns NULL as soon as the budget is spent. */
static Encoding *encode(Arena *arena, const Engine *engine, Landmarks *landmarks, Encoder encoder)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    Encoding *encoding = encoder.encoding = begin_encoding(arena, engine, landmarks, &encoder);
    encoder.terms = &encoding->terms;
    encoder.switches = arena_new(arena, uint32_t, rulebase->nodes.count);
    for (SymbolId symbol = 0; symbol < rulebase->symbols.count; symbol++)
        encode_answer(&encoder, symbol);
    encoding->end_of_answers = encoding->circuit->gates.count;
    for (NodeId id = 0; id < rulebase->nodes.count; id++) {
        encoding->nodes[id] = encode_node(&encoder, id);
        if (encoding->terms.work > encoder.budget)
            return NULL;
    }
    encode_rules(encoding);
    if (encoder.options.compares_defaults)
        encoding->terms.work += work_of_defaults(encoding);
    return encoding->terms.work > encoder.budget ? NULL : encoding;
}

/*
 * Encodes everything for the sake of the comparisons that this makes, and throws it away. Returns
 * whether that was within the budget.
 */
static bool survey(Arena *arena, const Engine *engine, Landmarks *landmarks, Encoder encoder)
{
    Arena *scratch = arena_child(arena);
    encoder.is_survey = true;
    Encoding *encoding = encode(scratch, engine, landmarks, encoder);
    const bool is_within_budget = encoding != NULL;
    if (is_within_budget && encoder.options.of_interest)
        array_each (const Request, request, encoder.options.of_interest)
            encoding_has_value(encoding, request->symbol, request->value);
    arena_free(scratch);
    return is_within_budget;
}

static Encoding *survey_and_encode(Arena *arena, const Engine *engine, Encoder encoder)
{
    Landmarks *landmarks = landmarks_create(arena, engine_evaluator(engine));
    for (unsigned round = 0; landmarks_settle(landmarks) && round < MOST_SURVEYS; round++)
        if (!survey(arena, engine, landmarks, encoder))
            return NULL;
    return encode(arena, engine, landmarks, encoder);
}

Encoding *encoding_create(Arena *arena, const Engine *engine, EncodingOptions options)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    uint8_t *usage = usage_find(arena, rulebase);
    if (options.of_interest)
        array_each (const Request, request, options.of_interest)
            usage[rulebase_symbol(rulebase, request->symbol)->value] = USAGE_OTHER;
    Encoder encoder = {.options = options,
                       .usage = usage,
                       .budget = BASIC_BUDGET + (uint64_t)BUDGET_PER_NODE * rulebase->nodes.count};
    for (size_t at = 0;; at++) {
        encoder.most_inherited = inheritance_limits[at];
        if (at + 1 == COUNT_OF(inheritance_limits))
            encoder.budget = UINT64_MAX; /* there is nothing coarser to fall back on */
        Arena *attempt = arena_child(arena);
        Encoding *encoding = survey_and_encode(attempt, engine, encoder);
        if (encoding)
            return encoding;
        arena_free(attempt);
    }
}
