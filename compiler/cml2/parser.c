#include "compiler/cml2/parser.h"

#include "common/quote.h"
#include "common/text.h"
#include "compiler/cml2/expression.h"
#include "compiler/cml2/help.h"
#include "compiler/cml2/hints.h"
#include "compiler/cml2/menus.h"
#include "compiler/cml2/rules.h"

#include <string.h>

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
    if (!parser_item(parser, other)->help)
        diagnostics_error(parser->diagnostics, other.position, "%s has no help so far to share",
                          parser_item(parser, other)->name);
    return parser_item(parser, other)->help;
}

/* A missing prompt is reported without giving up the rest of the list. */
static const char *parse_prompt(Parser *parser, Mention name)
{
    if (parser->ahead[0].kind == TOKEN_STRING)
        return parser_take_text(parser, "a prompt");
    const char *word = parser_item(parser, name)->name;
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
        const char *help = parse_help(parser, parser_item(parser, name)->help);
        Item *item = parser_item(parser, name);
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

static void warn_of_replacement(Parser *parser, const char *what, Position earlier, Position later)
{
    if (parser->failed)
        return;
    diagnostics_warning(parser->diagnostics, earlier,
                        "this %s has no effect, since a later one replaces it", what);
    diagnostics_note(parser->diagnostics, later, "that one is here");
}

/* banner-definition = "banner" name */
static void parse_banner(Parser *parser)
{
    const Mention earlier = parser->ruleset->banner;
    const Mention banner = parser_take_name(parser, "the name of the banner");
    if (earlier.item != NONE && earlier.item != banner.item)
        warn_of_replacement(parser, "banner", earlier.position, banner.position);
    parser->ruleset->banner = banner;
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
            const Formula earlier = parser->ruleset->flags[flag];
            const Formula formula = parse_formula(parser);
            if (earlier.count > 0 && strcmp(earlier.text, formula.text) != 0)
                warn_of_replacement(parser, "condition", earlier.position, formula.position);
            parser->ruleset->flags[flag] = formula;
            return;
        }
    }
    parser_fail(parser, "'trits', 'nohelp' or 'expert'");
}

/* debug-definition = "debug" number */
static void parse_debug(Parser *parser)
{
    const Number level = parser_take_number(parser);
    unsigned *debug = &parser->lexer.job->debug;
    if (level.magnitude > *debug)
        *debug = level.magnitude < UINT8_MAX ? (unsigned)level.magnitude : UINT8_MAX;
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
