#include "compiler/cml2/parser.h"

#include "common/quote.h"
#include "common/text.h"
#include "compiler/cml2/expression.h"
#include "compiler/cml2/help.h"
#include "compiler/cml2/hints.h"
#include "compiler/cml2/menus.h"

#include <string.h>

static Item *item_of(const Parser *parser, Mention name)
{
    return ruleset_item(parser->ruleset, name.item);
}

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

/* help = "text" lines "." | "like" name */
static const char *parse_help(Parser *parser, const char *old_help)
{
    if (parser->ahead[0].kind == TOKEN_HELP) {
        const Token token = parser_take(parser);
        return help_from_text(parser->arena, token.text, token.length);
    }
    if (parser->ahead[1].kind != TOKEN_WORD || !parser_accept(parser, "like"))
        return old_help;
    const Mention other = parser_take_name(parser, "a name");
    if (other.item == NONE)
        return old_help;
    if (!item_of(parser, other)->help)
        diagnostics_error(parser->diagnostics, other.position, "%s has no help so far to share",
                          item_of(parser, other)->name);
    return item_of(parser, other)->help;
}

/* A missing prompt is reported without giving up the rest of the list. */
static const char *parse_prompt(Parser *parser, Mention name)
{
    if (parser->ahead[0].kind == TOKEN_STRING)
        return parser_take_text(parser, "a prompt");
    const char *word = item_of(parser, name)->name;
    diagnostics_error(parser->diagnostics, name.position, "expected a prompt in quotes after %s%s",
                      word, hint_for_keyword(word));
    parser->failed = parser->ahead[1].kind != TOKEN_STRING;
    parser->ruleset->is_garbled = true;
    return "";
}

/* prompts = {name string [help]} */
static void parse_prompts(Parser *parser, bool of_menus)
{
    while (parser_at_name(parser)) {
        const Mention name = parser_take_name(parser, "a name");
        const char *prompt = parse_prompt(parser, name);
        const char *help = parse_help(parser, item_of(parser, name)->help);
        Item *item = item_of(parser, name);
        item->prompt = prompt;
        item->help = help;
        item->declared = name.position;
        item->declared_as_menu = of_menus;
        parser->text.count = 0;
    }
}

static void parse_symbols(Parser *parser)
{
    parse_prompts(parser, false);
}

static void parse_menus(Parser *parser)
{
    parse_prompts(parser, true);
}

/* A string, or else tokens that touch, such as Documentation/Configure.help. */
static const char *parse_path(Parser *parser, const char *expected)
{
    const TokenKind kind = parser->ahead[0].kind;
    if (kind != TOKEN_PUNCTUATION && !(parser_at_name(parser) || kind == TOKEN_NUMBER))
        return parser_take_text(parser, expected);
    const uint32_t mark = parser_mark(parser);
    do
        parser_take(parser);
    while (!parser->ahead[0].follows_space && parser->ahead[0].kind != TOKEN_END);
    return parser_text_since(parser, mark);
}

/* helpfile-declaration = "helpfile" path */
static void parse_helpfile(Parser *parser)
{
    const Position at = parser->ahead[0].position;
    const char *name = parse_path(parser, "a file name");
    if (parser->failed)
        return;
    const Source *file =
        inputs_read(parser->lexer.job->inputs, lexer_resolve(&parser->lexer, at.source, name), at,
                    parser->diagnostics);
    if (file)
        array_push(parser->arena, &parser->help_files, file);
}

/* private-declaration = "private" {name} */
static void parse_private(Parser *parser)
{
    const Rule rule = begin_rule(parser, RULE_ATTRIBUTE);
    parse_names(parser, rule);
    for (uint32_t at = rule.first_mention; at < parser->ruleset->mentions.count; at++)
        item_of(parser, parser->ruleset->mentions.items[at])->is_private = true;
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

static void parse_unless(Parser *parser)
{
    parse_guard_rule(parser, false);
}

static void parse_when(Parser *parser)
{
    parse_guard_rule(parser, true);
}

/* derivation = "derive" name "from" formula */
static void parse_derive(Parser *parser)
{
    const Mention name = parser_take_name(parser, "the symbol's name");
    const bool is_new = parser_define(parser, name, ITEM_DERIVED);
    parser_expect(parser, "from");
    const Formula formula = parse_formula(parser);
    if (!is_new)
        return;
    Item *item = item_of(parser, name);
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
static void parse_default(Parser *parser)
{
    const Mention name = parser_take_name(parser, "the symbol's name");
    parser_expect(parser, "from");
    const Formula formula = parse_formula(parser);
    if (parser->failed)
        return;
    Item *item = item_of(parser, name);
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

static void parse_require(Parser *parser)
{
    parse_requirement(parser, false);
}

static void parse_prohibit(Parser *parser)
{
    parse_requirement(parser, true);
}

static void parse_choicegroup(Parser *parser)
{
    parse_names(parser, begin_rule(parser, RULE_CHOICEGROUP));
}

static void parse_warndepend(Parser *parser)
{
    parse_names(parser, begin_rule(parser, RULE_WARNDEPEND));
}

/* start-definition = "start" name */
static void parse_start(Parser *parser)
{
    const Mention name = parser_take_name(parser, "the name of the top menu");
    Mention *start = &parser->ruleset->start;
    if (start->item == NONE) {
        *start = name;
    } else if (name.item != NONE && name.item != start->item) {
        diagnostics_error(parser->diagnostics, name.position, "there can be only one start menu");
        diagnostics_note(parser->diagnostics, start->position, "the other is named here");
    }
}

/* prefix-definition = "prefix" (string | word) */
static void parse_prefix(Parser *parser)
{
    const Position at = parser->ahead[0].position;
    const char *prefix = parser_take_text(parser, "the prefix");
    if (*text_skip_word(prefix))
        diagnostics_error(parser->diagnostics, at,
                          "a prefix may hold only letters, digits and '_'");
    else
        parser->ruleset->prefix = prefix;
}

/* banner-definition = "banner" name */
static void parse_banner(Parser *parser)
{
    parser->ruleset->banner = parser_take_name(parser, "the name of the banner");
}

/* options-definition = "options" {string | path} */
static void parse_options(Parser *parser)
{
    Buffer *options = &parser->ruleset->options;
    while (parser_at_name(parser) || parser->ahead[0].kind == TOKEN_STRING ||
           parser->ahead[0].kind == TOKEN_NUMBER || token_is(parser->ahead, ".")) {
        quote_shell(options, parse_path(parser, "an option"));
        buffer_put(options, ' ');
    }
}

/* condition-declaration = "condition" flag "on" formula */
static void parse_condition(Parser *parser)
{
    static const char *const flags[FLAG_COUNT] = {"trits", "nohelp", "expert"};
    for (Flag flag = 0; flag < FLAG_COUNT; flag++) {
        if (parser_accept(parser, flags[flag])) {
            parser_expect(parser, "on");
            parser->ruleset->flags[flag] = parse_formula(parser);
            return;
        }
    }
    parser_fail(parser, "'trits', 'nohelp' or 'expert'");
}

/* debug-definition = "debug" number */
static void parse_debug(Parser *parser)
{
    const Number level = parser_take_number(parser);
    parser->lexer.job->debug = level.magnitude < UINT8_MAX ? (unsigned)level.magnitude : UINT8_MAX;
}

/* property-declaration = "property" word ["alias" {word}] */
static void parse_property(Parser *parser)
{
    Ruleset *ruleset = parser->ruleset;
    uint32_t property = NONE;
    do {
        if (parser->ahead[0].kind != TOKEN_WORD) {
            parser_fail(parser, "the property's name");
            return;
        }
        const Token word = parser_take(parser);
        const uint32_t id =
            dictionary_add(parser->arena, &ruleset->properties, word.text, word.length);
        const bool is_alias = property != NONE;
        property = is_alias ? property : id;
        if (id == ruleset->property_meaning.count)
            array_push(parser->arena, &ruleset->property_meaning, property);
        if (!is_alias && !parser_accept(parser, "alias"))
            return;
    } while (parser_at_name(parser));
}

/* give-declaration = "give" {name} "property" word */
static void parse_give(Parser *parser)
{
    const Rule rule = begin_rule(parser, RULE_ATTRIBUTE);
    while (parser_at_name(parser) && !token_is(parser->ahead, "property"))
        add_mention(parser, parser_take_name(parser, "a name"));
    const uint32_t property =
        parser_expect(parser, "property") ? parser_take_property(parser) : NONE;
    for (uint32_t at = rule.first_mention; at < parser->ruleset->mentions.count && !parser->failed;
         at++)
        item_add_label(parser->arena, item_of(parser, parser->ruleset->mentions.items[at]),
                       property);
    add_rule(parser, rule);
}

/* icon-definition = "icon" base64-data */
static void parse_icon(Parser *parser)
{
    const Token token = parser_take(parser);
    Buffer data = {.arena = parser->arena};
    bool valid = token.length > 0;
    for (const char *c = token.text; c < token.text + token.length; c++) {
        if (text_is_letter(*c) || text_is_digit(*c) || strchr("+/=", *c))
            buffer_put(&data, *c);
        else
            valid &= *c == '\n' || text_is_blank(*c);
    }
    if (!valid || data.count % 4 == 1)
        diagnostics_error(parser->diagnostics, token.position,
                          "an icon is base64 data, ended by a blank line");
    else if (parser->ruleset->icon)
        diagnostics_error(parser->diagnostics, token.position, "there can be only one icon");
    parser->ruleset->icon = buffer_text(&data);
}

typedef struct {
    const char *keyword;
    void (*parse)(Parser *parser);
} Declaration;

static const Declaration declarations[] = {
    {"banner", parse_banner},     {"choicegroup", parse_choicegroup},
    {"choices", parse_choices},   {"condition", parse_condition},
    {"debug", parse_debug},       {"default", parse_default},
    {"derive", parse_derive},     {"explanations", parse_symbols},
    {"give", parse_give},         {"helpfile", parse_helpfile},
    {"menu", parse_menu},         {"menus", parse_menus},
    {"options", parse_options},   {"prefix", parse_prefix},
    {"private", parse_private},   {"prohibit", parse_prohibit},
    {"property", parse_property}, {"require", parse_require},
    {"start", parse_start},       {"symbols", parse_symbols},
    {"unless", parse_unless},     {"warndepend", parse_warndepend},
    {"when", parse_when},
};

static const Declaration *declaration_at(const Parser *parser)
{
    for (size_t at = 0; at < COUNT_OF(declarations); at++)
        if (token_is(parser->ahead, declarations[at].keyword))
            return &declarations[at];
    return NULL;
}

static void reject_declaration(Parser *parser)
{
    const Token *token = parser->ahead;
    Suggestion suggestion = {.wanted = arena_copy(parser->arena, token->text, token->length)};
    for (size_t at = 0; at < COUNT_OF(declarations); at++)
        suggestion_offer(&suggestion, declarations[at].keyword);
    const char *hint = token->kind == TOKEN_WORD ? hint_for_keyword(suggestion.wanted) : "";
    if (!suggestion.best && !*hint)
        parser_fail(parser, "a declaration");
    else
        diagnostics_error(parser->diagnostics, token->position, "'%s' is no declaration%s",
                          suggestion.wanted,
                          *hint ? hint : suggestion_text(parser->arena, &suggestion));
    parser->failed = true;
    parser_take(parser);
}

static void skip_to_declaration(Parser *parser)
{
    parser->ruleset->is_garbled = true;
    parser->failed = false;
    for (const Token *token = parser->ahead; token->kind != TOKEN_END && token->kind != TOKEN_ICON;
         parser_take(parser)) {
        const bool is_choice_default = token_is(token, "default") && !token_is(token + 2, "from");
        if (declaration_at(parser) && !parser_at_name(parser) && !is_choice_default)
            return;
    }
}

/* declaration = keyword ... | icon-definition */
static void parse_declaration(Parser *parser)
{
    const Declaration *declaration = declaration_at(parser);
    parser->text.count = 0;
    if (parser->ahead[0].kind == TOKEN_ICON) {
        parse_icon(parser);
    } else if (declaration) {
        parser_take(parser);
        declaration->parse(parser);
    } else {
        reject_declaration(parser);
    }
    if (parser->failed)
        skip_to_declaration(parser);
}

Ruleset *cml2_parse(Job *job)
{
    Arena *arena = job->arena;
    Ruleset *ruleset = arena_new(arena, Ruleset, 1);
    *ruleset = (Ruleset){.arena = arena,
                         .values = values_create(arena),
                         .start.item = NONE,
                         .banner.item = NONE,
                         .prefix = "",
                         .options.arena = arena};
    Parser parser = {.arena = arena,
                     .diagnostics = job->diagnostics,
                     .ruleset = ruleset,
                     .lexer.job = job,
                     .text.arena = arena};
    for (int at = 0; at < LOOKAHEAD; at++)
        parser.ahead[at] = lexer_next(&parser.lexer);
    ruleset->whole = (Position){.source = parser.ahead[0].position.source};
    while (parser.ahead[0].kind != TOKEN_END)
        parse_declaration(&parser);

    array_each (const Source *const, file, &parser.help_files)
        help_from_file(ruleset, *file);
    ruleset->is_incomplete = parser.lexer.is_incomplete;
    return ruleset;
}
