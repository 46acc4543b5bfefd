#include "tests/property/random_rules.h"

#include "tests/support/support.h"

#include <string.h>

typedef struct {
    Arena *arena;
    uint64_t *dice;
    RandomRules *rules;
    Buffer menu;
    Buffer declarations;
    RandomStyle style;
} Maker;

static int roll(const Maker *maker, int sides)
{
    return (int)support_roll(maker->dice, (uint32_t)sides);
}

static Kind kind_of(const Maker *maker, int symbol)
{
    return maker->rules->symbols[symbol].kind;
}

/* One of the numbers before `limit`, or -1. */
static int pick_number(const Maker *maker, int limit)
{
    const int first = limit > 0 ? roll(maker, limit) : 0;
    for (int step = 0; step < limit; step++)
        if (kind_of(maker, (first + step) % limit) == KIND_NUMBER)
            return (first + step) % limit;
    return -1;
}

static void make_equation(const Maker *maker, Test *test, int limit)
{
    test->other = pick_number(maker, limit);
    test->op = test->other == test->symbol ? '%' : '=';
    test->constant = roll(maker, 2);
}

/* A test over the symbols before `limit`. */
static const Test *make_test(const Maker *maker, int limit, int depth)
{
    Test *test = arena_new(maker->arena, Test, 1);
    if (depth > 0 && roll(maker, 4) > 0) {
        test->op = "&|>>>!"[roll(maker, 6)];
        test->left = make_test(maker, limit, depth - 1);
        test->right = make_test(maker, limit, depth - 1);
        return test;
    }
    *test = (Test){
        .op = "==#<]"[roll(maker, 5)], .symbol = roll(maker, limit), .other = roll(maker, limit)};
    const Kind kind = kind_of(maker, test->symbol);
    test->constant = kind == KIND_NUMBER ? roll(maker, 4)
                     : kind == KIND_TRIT ? roll(maker, 3)
                                         : 2 * roll(maker, 2);
    if (roll(maker, 5) > 0 || (kind == KIND_NUMBER) != (kind_of(maker, test->other) == KIND_NUMBER))
        test->other = -1;
    if (test->other >= 0)
        test->constant = 0;
    if (maker->style.has_arithmetic && kind == KIND_NUMBER && roll(maker, 2))
        make_equation(maker, test, limit);
    return test;
}

static const char *spell(const Maker *maker, const Test *test)
{
    static const char codes[] = "&|>!=#<]";
    static const char *const words[] = {"and", "or", "implies", "not", "==", "!=", "<", ">="};
    if (test->op == '%')
        return string_format(maker->arena, "(S%d / 2 * 2)==S%d", test->symbol, test->symbol);
    const char *word = words[strchr(codes, test->op) - codes];
    if (test->left && test->op == '!')
        return string_format(maker->arena, "(not %s)", spell(maker, test->left));
    if (test->left)
        return string_format(maker->arena, "(%s %s %s)", spell(maker, test->left), word,
                             spell(maker, test->right));
    if (test->other >= 0 && test->constant > 0)
        return string_format(maker->arena, "S%d%s(S%d + %d)", test->symbol, word, test->other,
                             test->constant);
    if (test->other >= 0)
        return string_format(maker->arena, "S%d%sS%d", test->symbol, word, test->other);
    const char *constants = kind_of(maker, test->symbol) == KIND_NUMBER ? "0123" : "nmy";
    return string_format(maker->arena, "S%d%s%c", test->symbol, word, constants[test->constant]);
}

static const char *spell_padded(const Maker *maker, const Test *test)
{
    if (!maker->style.padding)
        return spell(maker, test);
    return string_format(maker->arena, "%s or %s", spell(maker, test), maker->style.padding);
}

static bool passes(const Test *test, const int *values)
{
    const int other = test->other >= 0 && !test->left ? values[test->other] : 0;
    const int difference = values[test->symbol] - other - test->constant;
    switch (test->op) {
    case '&':
        return passes(test->left, values) && passes(test->right, values);
    case '|':
        return passes(test->left, values) || passes(test->right, values);
    case '>':
        return !passes(test->left, values) || passes(test->right, values);
    case '!':
        return !passes(test->left, values);
    case '%':
        return values[test->symbol] % 2 == 0;
    case '=':
        return difference == 0;
    case '#':
        return difference != 0;
    default:
        return (difference < 0) == (test->op == '<');
    }
}

static int add_symbol(Maker *maker, Kind kind, uint32_t ancestors)
{
    const int symbol = maker->rules->symbol_count++;
    maker->rules->symbols[symbol] = (Described){kind, -1, ancestors, NULL};
    if (kind != KIND_DERIVED)
        buffer_format(&maker->declarations, "symbols S%d 'S%d'\n", symbol, symbol);
    return symbol;
}

/* Perhaps hides a name behind the symbols before `limit`. Returns the ancestors that this adds. */
static uint32_t add_guard(Maker *maker, const char *name, int limit)
{
    const int ancestor = limit > 0 ? roll(maker, limit) : 0;
    if (limit == 0 || roll(maker, 2))
        return 0;
    if (roll(maker, 3) == 0) {
        buffer_format(&maker->declarations, "when %s suppress %s\n",
                      spell(maker, make_test(maker, limit, 0)), name);
        return 0;
    }
    buffer_format(&maker->declarations, "unless S%d!=%c suppress dependent %s\n", ancestor,
                  kind_of(maker, ancestor) == KIND_NUMBER ? '0' : 'n', name);
    return 1U << ancestor;
}

static void add_choice(Maker *maker, uint32_t ancestors)
{
    const int first = maker->rules->symbol_count;
    const int count = 2 + roll(maker, 2);
    const char *name = string_format(maker->arena, "choice%d", first);
    ancestors |= add_guard(maker, name, first);
    Buffer members = {.arena = maker->arena};
    for (int member = first; member < first + count; member++) {
        const char *member_name = string_format(maker->arena, "S%d", member);
        add_symbol(maker, KIND_MEMBER,
                   ancestors | (roll(maker, 2) ? add_guard(maker, member_name, first) : 0));
        maker->rules->symbols[member].group = first;
        buffer_format(&members, " S%d", member);
    }
    buffer_format(&maker->declarations, "symbols %s 'Choice'\nchoices %s%s default S%d\n", name,
                  name, buffer_text(&members), first + roll(maker, count));
    buffer_format(&maker->menu, " %s", name);
}

/* A computed one can leave the range. */
static const char *make_number_default(const Maker *maker, int symbol)
{
    const int constant = roll(maker, 3);
    if (!maker->style.has_arithmetic || roll(maker, 3) == 0)
        return string_format(maker->arena, "%d", constant);
    const int other = pick_number(maker, symbol);
    if (other >= 0 && roll(maker, 2))
        return string_format(maker->arena, "S%d + %d", other, roll(maker, 2));
    const char *test = spell(maker, make_test(maker, symbol, 0));
    return string_format(maker->arena, "%s ? %d : %d", test, roll(maker, 5), constant);
}

static int add_question(Maker *maker, uint32_t ancestors)
{
    static const Kind kinds[] = {KIND_BOOL, KIND_BOOL, KIND_BOOL,
                                 KIND_TRIT, KIND_TRIT, KIND_NUMBER};
    const int symbol = maker->rules->symbol_count;
    Kind kind = symbol == 0 ? KIND_BOOL : kinds[roll(maker, COUNT_OF(kinds))];
    if (maker->style.has_arithmetic && symbol > 0 && roll(maker, 6) == 0)
        kind = KIND_NUMBER;
    add_symbol(maker, kind,
               ancestors | add_guard(maker, string_format(maker->arena, "S%d", symbol), symbol));
    buffer_format(&maker->menu, " S%d%s", symbol,
                  kind == KIND_TRIT     ? "?"
                  : kind == KIND_NUMBER ? "%"
                                        : "");
    if (kind == KIND_NUMBER)
        buffer_format(&maker->declarations, "default S%d from %s range 0-3\n", symbol,
                      make_number_default(maker, symbol));
    else if (symbol > 0 && roll(maker, 5) == 0)
        buffer_format(&maker->declarations, "default S%d from %s\n", symbol,
                      spell(maker, make_test(maker, symbol, 1)));
    else if (roll(maker, 3) == 0)
        buffer_format(&maker->declarations, "default S%d from %c\n", symbol, "my"[roll(maker, 2)]);
    return symbol;
}

static void add_derived(Maker *maker)
{
    const Test *formula = make_test(maker, maker->rules->symbol_count, 1);
    const int symbol = add_symbol(maker, KIND_DERIVED, 0);
    maker->rules->symbols[symbol].formula = formula;
    buffer_format(&maker->declarations, "derive S%d from %s\n", symbol,
                  spell_padded(maker, formula));
}

static void add_entries(Maker *maker, int until, uint32_t ancestors)
{
    while (maker->rules->symbol_count < until) {
        const int which = maker->rules->symbol_count == 0 ? 9 : roll(maker, 10);
        if (which < 2) {
            add_choice(maker, ancestors);
        } else if (which < 3) {
            add_derived(maker);
        } else {
            const int guard = add_question(maker, ancestors);
            if (which > 6 || guard + 3 > until)
                continue;
            buffer_add(&maker->menu, " {");
            /* A number cannot be held down, so what it holds is linked to its ancestors. */
            const Described *around = &maker->rules->symbols[guard];
            add_entries(maker, guard + 2 + roll(maker, 2),
                        (around->kind == KIND_NUMBER ? around->ancestors : ancestors) |
                            1U << guard);
            buffer_add(&maker->menu, " }");
        }
    }
}

static void add_choice_group(Maker *maker)
{
    Described *symbols = maker->rules->symbols;
    const int first = roll(maker, maker->rules->symbol_count);
    const int second = roll(maker, maker->rules->symbol_count);
    if (first == second || symbols[first].kind > KIND_TRIT || symbols[second].kind > KIND_TRIT)
        return;
    symbols[first].group = symbols[second].group = first;
    buffer_format(&maker->declarations, "choicegroup S%d S%d\n", first, second);
}

RandomRules *random_rules(Arena *arena, uint64_t *dice, RandomStyle style)
{
    RandomRules *rules = arena_new(arena, RandomRules, 1);
    Maker maker = {arena, NULL, rules, {.arena = arena}, {.arena = arena}, style};
    maker.dice = dice;
    add_entries(&maker, 3 + roll(&maker, 10), 0);
    add_choice_group(&maker);
    rules->has_modules = roll(&maker, 2);
    rules->text.arena = arena;
    buffer_format(&rules->text,
                  "start main\nmenus main 'Main'\ncondition trits on %s\nmenu main%s\n%s",
                  rules->has_modules ? "S0" : "y", buffer_text(&maker.menu),
                  buffer_text(&maker.declarations));
    for (int left = roll(&maker, 5); left > 0; left--) {
        const Test *rule = make_test(&maker, rules->symbol_count, 1 + roll(&maker, 2));
        rules->rules[rules->rule_count++] = rule;
        buffer_format(&rules->text, "require %s\n", spell_padded(&maker, rule));
    }
    return rules;
}

static const char *judge_symbol(const RandomRules *rules, int at, const int *values)
{
    const Described *symbol = &rules->symbols[at];
    if (symbol->kind == KIND_NUMBER)
        return values[at] > 3 ? "a number is out of its range" : NULL;
    if (symbol->kind == KIND_DERIVED)
        return values[at] != 2 * passes(symbol->formula, values) ? "a derived value is stale"
                                                                 : NULL;
    if (values[at] == 1 && (symbol->kind != KIND_TRIT || (rules->has_modules && values[0] == 0)))
        return "m where it is not legal";
    for (int ancestor = 0; ancestor < at; ancestor++) {
        const bool both_trits =
            symbol->kind == KIND_TRIT && rules->symbols[ancestor].kind == KIND_TRIT;
        if (symbol->ancestors >> ancestor & 1 &&
            values[at] > (both_trits ? values[ancestor] : 2 * !!values[ancestor]))
            return "a dependent exceeds its ancestor";
    }
    return NULL;
}

static const char *judge_group(const RandomRules *rules, int first, const int *values,
                               const bool *visible)
{
    int on = 0;
    bool needs_one = false;
    for (int at = 0; at < rules->symbol_count; at++) {
        on += rules->symbols[at].group == first && values[at] > 0;
        needs_one |= rules->symbols[at].group == first && rules->symbols[at].kind == KIND_MEMBER &&
                     visible[at];
    }
    return on > 1 ? "two members are on" : needs_one && on == 0 ? "a choice has no member" : NULL;
}

const char *random_rules_judge(const RandomRules *rules, const int *values, const bool *visible)
{
    const char *fault = NULL;
    for (int at = 0; at < rules->symbol_count && !fault; at++)
        fault = judge_symbol(rules, at, values);
    for (int at = 0; at < rules->symbol_count && !fault; at++)
        fault = judge_group(rules, at, values, visible);
    for (int at = 0; at < rules->rule_count && !fault; at++)
        fault = passes(rules->rules[at], values) ? NULL : "a requirement is broken";
    return fault;
}

bool random_rules_is_stranded(const RandomRules *rules, int at, const int *values,
                              const bool *visible)
{
    const Described *symbol = &rules->symbols[at];
    bool has_visible_rival = false;
    for (int other = 0; other < rules->symbol_count; other++)
        has_visible_rival |= rules->symbols[other].group == symbol->group && visible[other];
    return symbol->kind == KIND_MEMBER && values[at] > 0 && !visible[at] && has_visible_rival;
}
