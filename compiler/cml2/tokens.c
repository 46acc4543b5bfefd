#include "compiler/cml2/tokens.h"

#include "common/text.h"
#include "compiler/cml2/hints.h"

#include <string.h>

/* Words that neither dialect takes as names. */
static const char *const reserved_words[] = {
    "and",     "banner", "choices",  "condition", "debug",  "default",    "derive", "implies",
    "m",       "menu",   "menus",    "n",         "not",    "or",         "prefix", "prohibit",
    "require", "start",  "suppress", "symbols",   "unless", "warndepend", "y",
};

/* Words that begin a declaration in one dialect and are names in the other. */
static const char *const soft_keywords[] = {
    "choicegroup", "explanations", "give", "helpfile", "options", "private", "property", "when",
};

bool token_is(const Token *token, const char *spelling)
{
    return *token->text == *spelling &&
           (token->kind == TOKEN_WORD || token->kind == TOKEN_PUNCTUATION) &&
           text_is(token->text, token->length, spelling);
}

static bool is_among(const Token *token, const char *const *words, size_t count)
{
    for (size_t at = 0; at < count && *token->text >= 'a'; at++)
        if (token_is(token, words[at]))
            return true;
    return false;
}

static bool is_plain_word(const Token *token)
{
    return token->kind == TOKEN_WORD && !is_among(token, reserved_words, COUNT_OF(reserved_words));
}

uint32_t parser_mark(const Parser *parser)
{
    return parser->text.count + (parser->text.count > 0 && parser->ahead[0].follows_space);
}

Token parser_take(Parser *parser)
{
    const Token token = parser->ahead[0];
    if (parser_mark(parser) > parser->text.count)
        buffer_put(&parser->text, ' ');
    buffer_append(&parser->text, token.text, token.length);
    memmove(parser->ahead, parser->ahead + 1, sizeof token * (LOOKAHEAD - 1));
    parser->ahead[LOOKAHEAD - 1] = lexer_next(&parser->lexer);
    return token;
}

const char *parser_text_since(Parser *parser, uint32_t mark)
{
    const Buffer *text = &parser->text;
    return mark < text->count ? arena_copy(parser->arena, text->items + mark, text->count - mark)
                              : "";
}

bool parser_accept(Parser *parser, const char *spelling)
{
    if (parser->failed || !token_is(parser->ahead, spelling))
        return false;
    parser_take(parser);
    return true;
}

bool parser_accept_foreign(Parser *parser, const char *spelling)
{
    const Position at = parser->ahead[0].position;
    if (!parser_accept(parser, spelling))
        return false;
    diagnostics_error(parser->diagnostics, at, "CML2 has no '%s'%s", spelling,
                      hint_for_keyword(spelling));
    return true;
}

bool parser_expect(Parser *parser, const char *spelling)
{
    if (!parser_accept(parser, spelling))
        parser_fail(parser, string_format(parser->arena, "'%s'", spelling));
    return !parser->failed;
}

static const char *describe(Arena *arena, const Token *token)
{
    switch (token->kind) {
    case TOKEN_END:
        return "the end of the rules";
    case TOKEN_STRING:
        return "a string";
    case TOKEN_HELP:
        return "help text";
    case TOKEN_ICON:
        return "'icon'";
    default:
        break;
    }
    const char *text = arena_copy(arena, token->text, token->length);
    return string_format(arena, "'%s'%s", text, hint_for_keyword(text));
}

void parser_fail(Parser *parser, const char *expected)
{
    if (!parser->failed)
        diagnostics_error(parser->diagnostics, parser->ahead[0].position,
                          "expected %s, but found %s", expected,
                          describe(parser->arena, parser->ahead));
    parser->failed = true;
}

/* What follows a soft keyword usually settles it; failing that, its layout does. */
static bool soft_keyword_is_name(const Parser *parser)
{
    const Token *word = &parser->ahead[0];
    const Token *next = &parser->ahead[1];
    if (token_is(word, "options"))
        return next->kind != TOKEN_STRING || next->length < 2 || next->text[1] != '-';
    if (next->kind == TOKEN_STRING)
        return !token_is(word, "helpfile");
    if (dictionary_find(&parser->ruleset->names, word->text, word->length) != NONE)
        return !word->starts_line || next->position.line != word->position.line;
    return !token_is(word, "when") && !is_plain_word(next);
}

bool parser_at_name(const Parser *parser)
{
    return !parser->failed && is_plain_word(parser->ahead) &&
           (!is_among(parser->ahead, soft_keywords, COUNT_OF(soft_keywords)) ||
            soft_keyword_is_name(parser));
}

Mention parser_take_name(Parser *parser, const char *expected)
{
    Ruleset *ruleset = parser->ruleset;
    if (parser->failed || !is_plain_word(parser->ahead)) {
        parser_fail(parser, expected);
        return (Mention){.item = NONE};
    }
    const Token token = parser_take(parser);
    size_t skip = strlen(ruleset->prefix);
    if (skip >= token.length || memcmp(token.text, ruleset->prefix, skip) != 0)
        skip = 0;
    const ItemId id =
        dictionary_add(parser->arena, &ruleset->names, token.text + skip, token.length - skip);
    if (id == ruleset->items.count)
        array_push(parser->arena, &ruleset->items,
                   (Item){.name = ruleset->names.words.items[id],
                          .type = TYPE_UNKNOWN,
                          .first_use = token.position,
                          .placement = NONE,
                          .first_child = NONE,
                          .order = NONE,
                          .preferred = NONE,
                          .symbol = NONE});
    return (Mention){.item = id, .position = token.position};
}

const char *parser_take_text(Parser *parser, const char *expected)
{
    const TokenKind kind = parser->ahead[0].kind;
    if (parser->failed ||
        (kind != TOKEN_STRING && kind != TOKEN_NUMBER && !is_plain_word(parser->ahead))) {
        parser_fail(parser, expected);
        return "";
    }
    const Token token = parser_take(parser);
    if (kind != TOKEN_STRING)
        return arena_copy(parser->arena, token.text, token.length);
    return arena_copy(parser->arena, token.text + 1, token.length < 2 ? 0 : token.length - 2);
}

Number parser_take_number(Parser *parser)
{
    const bool negative = parser_accept(parser, "-");
    if (parser->failed || parser->ahead[0].kind != TOKEN_NUMBER) {
        parser_fail(parser, "a number");
        return (Number){0};
    }
    Token token = parser_take(parser);
    if (negative && !number_subtract((Number){0}, token.number, &token.number))
        diagnostics_error(parser->diagnostics, token.position, "-%.*s does not fit in 64 bits",
                          (int)token.length, token.text);
    return token.number;
}
