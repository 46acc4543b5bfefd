#include "compiler/cml2/rules.h"

#include "compiler/cml2/expression.h"
#include "compiler/cml2/menus.h"

static Rule begin_rule(const Parser *parser, RuleKind kind)
{
    return (Rule){.kind = kind,
                  .subject = NONE,
                  .first_mention = parser->ruleset->mentions.count,
                  .position = parser->ahead[0].position};
}

static void add_mention(Parser *parser, Mention mention)
{
    if (!parser->failed)
        array_push(parser->arena, &parser->ruleset->mentions, mention);
}

static void add_rule(Parser *parser, Rule rule)
{
    rule.mention_count = parser->ruleset->mentions.count - rule.first_mention;
    if (!parser->failed)
        array_push(parser->arena, &parser->ruleset->rules, rule);
}

/* Parses the names that end a rule, and adds the rule. */
static void parse_names(Parser *parser, Rule rule)
{
    while (parser_at_name(parser))
        add_mention(parser, parser_take_name(parser, "a name"));
    add_rule(parser, rule);
}

/* private-declaration = "private" {name} */
void parse_private(Parser *parser)
{
    const Rule rule = begin_rule(parser, RULE_ATTRIBUTE);
    parse_names(parser, rule);
    for (uint32_t at = rule.first_mention; at < parser->ruleset->mentions.count; at++)
        parser_item(parser, parser->ruleset->mentions.items[at])->is_private = true;
}

/* guard-rule = ("unless" | "when") formula ("suppress" ["dependent"] | "save") {name} */
static void parse_guard_rule(Parser *parser, bool is_when)
{
    Rule rule = begin_rule(parser, RULE_SUPPRESS);
    rule.formula = parse_formula(parser);
    if (parser_accept(parser, "save"))
        rule.kind = RULE_SAVE;
    else if (!parser_accept(parser, "suppress"))
        parser_fail(parser, "an operator, 'suppress' or 'save'");
    else if (parser_accept(parser, "dependent"))
        rule.kind = RULE_SUPPRESS_DEPENDENT;
    rule.negated = is_when != (rule.kind == RULE_SAVE);
    parse_names(parser, rule);
}

void parse_unless(Parser *parser)
{
    parse_guard_rule(parser, false);
}

void parse_when(Parser *parser)
{
    parse_guard_rule(parser, true);
}

/* derivation = "derive" name "from" formula */
void parse_derive(Parser *parser)
{
    const Mention name = parser_take_name(parser, "the symbol's name");
    const bool is_new = parser_define(parser, name, ITEM_DERIVED);
    parser_expect(parser, "from");
    const Formula formula = parse_formula(parser);
    if (!is_new)
        return;
    Item *item = parser_item(parser, name);
    if (item->formula.count > 0)
        diagnostics_error(parser->diagnostics, name.position,
                          "%s has a default, so it cannot be derived too", item->name);
    item->formula = formula;
    array_push(parser->arena, &parser->ruleset->derived, name.item);
}

/* span = number ["-" number] */
static Mention parse_span(Parser *parser, ItemId subject)
{
    Mention span = {.item = subject, .position = parser->ahead[0].position};
    span.low = span.high = parser_take_number(parser);
    if (parser_accept(parser, "-"))
        span.high = parser_take_number(parser);
    if (!parser->failed && number_compare(span.low, span.high) > 0)
        diagnostics_error(parser->diagnostics, span.position, "this range is empty");
    return span;
}

/* enumerator = name "=" number */
static Mention parse_enumerator(Parser *parser)
{
    Mention label = parser_take_name(parser, "a label, as in LOW=1");
    parser_define(parser, label, ITEM_TEXT);
    parser_expect(parser, "=");
    label.low = label.high = parser_take_number(parser);
    return label;
}

/* legal-values = "range" span {span} | "enum" enumerator {enumerator} */
static void parse_legal_values(Parser *parser, ItemId subject)
{
    Rule rule = begin_rule(parser, RULE_RANGE);
    rule.subject = subject;
    if (parser_accept(parser, "range")) {
        do
            add_mention(parser, parse_span(parser, subject));
        while (!parser->failed && parser->ahead[0].kind == TOKEN_NUMBER);
    } else if (parser_accept(parser, "enum")) {
        rule.kind = RULE_ENUM;
        do
            add_mention(parser, parse_enumerator(parser));
        while (parser_at_name(parser));
    } else {
        return;
    }
    add_rule(parser, rule);
}

/* default-definition = "default" name "from" formula [legal-values] */
void parse_default(Parser *parser)
{
    const Mention name = parser_take_name(parser, "the symbol's name");
    parser_expect(parser, "from");
    const Formula formula = parse_formula(parser);
    if (parser->failed)
        return;
    Item *item = parser_item(parser, name);
    if (item->formula.count > 0) {
        diagnostics_error(parser->diagnostics, name.position, "%s already has a %s", item->name,
                          item->kind == ITEM_DERIVED ? "derivation" : "default");
        diagnostics_note(parser->diagnostics, item->formula.position, "it is here");
    } else {
        item->formula = formula;
    }
    parse_legal_values(parser, name.item);
}

/* requirement = ("require" | "prohibit") formula ["explanation" name] */
static void parse_requirement(Parser *parser, bool negated)
{
    Rule rule = begin_rule(parser, RULE_REQUIRE);
    rule.negated = negated;
    rule.formula = parse_formula(parser);
    rule.text = parser_text_since(parser, 0);
    if (parser_accept(parser, "explanation")) {
        const Mention explanation = parser_take_name(parser, "the name of an explanation");
        parser_define(parser, explanation, ITEM_TEXT);
        add_mention(parser, explanation);
    }
    add_rule(parser, rule);
}

void parse_require(Parser *parser)
{
    parse_requirement(parser, false);
}

void parse_prohibit(Parser *parser)
{
    parse_requirement(parser, true);
}

void parse_choicegroup(Parser *parser)
{
    parse_names(parser, begin_rule(parser, RULE_CHOICEGROUP));
}

void parse_warndepend(Parser *parser)
{
    parse_names(parser, begin_rule(parser, RULE_WARNDEPEND));
}

/* give-declaration = "give" {name} "property" word */
void parse_give(Parser *parser)
{
    const Rule rule = begin_rule(parser, RULE_ATTRIBUTE);
    while (parser_at_name(parser) && !token_is(parser->ahead, "property"))
        add_mention(parser, parser_take_name(parser, "a name"));
    const uint32_t property =
        parser_expect(parser, "property") ? parser_take_property(parser) : NONE;
    for (uint32_t at = rule.first_mention; at < parser->ruleset->mentions.count && !parser->failed;
         at++)
        item_add_label(parser->arena, parser_item(parser, parser->ruleset->mentions.items[at]),
                       property);
    add_rule(parser, rule);
}
