#include "common/ecos/savefile.h"

#include "common/model/untyped.h"
#include "common/text.h"

#include <string.h>
#include <strings.h>

const OriginWords origin_words[ORIGIN_COUNT] = {
    [ORIGIN_USER] = {"user", "", ""},
    [ORIGIN_TARGET] = {"target", "hardware", "-hardware"},
    [ORIGIN_TEMPLATE] = {"template", "template", "-template"},
};

PackageOrigin origin_of_flag(const char *flag)
{
    PackageOrigin origin = 0;
    while (origin < ORIGIN_COUNT && strcmp(origin_words[origin].flag, flag) != 0)
        origin++;
    return origin;
}

/* Where a value comes from. The highest wins. */
typedef enum {
    SOURCE_DEFAULT,
    SOURCE_INFERENCE,
    SOURCE_WIZARD,
    SOURCE_USER,
    SOURCE_COUNT
} ValueSource;

static const char *const source_names[SOURCE_COUNT] = {"default", "inferred", "wizard", "user"};

typedef struct {
    Arena *arena;
    Savefile file;
    Dictionary declared; /* commands that other tools have announced, which we pass over */
    SavedValue values[SOURCE_COUNT]; /* of the node in hand */
    ValueSource source;
} Parser;

typedef struct Command {
    const char *name;
    uint32_t least; /* arguments */
    uint32_t most;
    void (*take)(Parser *parser, const Word *arguments, uint32_t count);
} Command;

static void complain(Parser *parser, Position at, const char *text)
{
    array_push(parser->arena, &parser->file.problems, (Word){.text = text, .position = at});
}

/* `commands` ends with one that has no name. */
static void take_command(Parser *parser, const Words *words, const Command *commands)
{
    const Word *first = words->items;
    const uint32_t count = words->count - 1;
    Suggestion suggestion = {.wanted = first->text};
    const Command *command = commands;
    while (command->name && strcmp(command->name, first->text) != 0)
        command++;
    if (command->name && count >= command->least && count <= command->most) {
        command->take(parser, first + 1, count);
    } else if (command->name) {
        complain(parser, first->position,
                 string_format(parser->arena, "%s has too %s arguments", command->name,
                               count < command->least ? "few" : "many"));
    } else if (dictionary_find(&parser->declared, first->text, strlen(first->text)) == NONE) {
        for (command = commands; command->name; command++)
            suggestion_offer(&suggestion, command->name);
        complain(parser, first->position,
                 string_format(parser->arena, "unknown command '%.60s'%s", first->text,
                               suggestion_text(parser->arena, &suggestion)));
    }
}

static void take_commands(Parser *parser, Splitter splitter, const Command *commands)
{
    for (Words words = {0}; words_next_command(&splitter, &words);) {
        if (splitter.problem)
            complain(parser, words.items[0].position, splitter.problem);
        else
            take_command(parser, &words, commands);
    }
}

static void take_version(Parser *parser, const Word *arguments, uint32_t count)
{
    if (strcmp(arguments[count - 1].text, "1") != 0)
        complain(parser, arguments[count - 1].position, "only savefiles of version 1 are known");
}

static void take_declaration(Parser *parser, const Word *arguments, uint32_t count)
{
    for (uint32_t at = 0; at < count; at++) {
        for (const char *name = arguments[at].text; *name; name += *name != '\0') {
            const char *end = text_skip_word(name);
            dictionary_add(parser->arena, &parser->declared, name, (size_t)(end - name));
            name = end;
        }
    }
}

static void take_description(Parser *parser, const Word *arguments, uint32_t count)
{
    parser->file.description = arguments[count - 1];
}

static void take_target(Parser *parser, const Word *arguments, uint32_t count)
{
    parser->file.target = arguments[count - 1];
}

static void take_template(Parser *parser, const Word *arguments, uint32_t count)
{
    parser->file.template_name = arguments[count - 1];
}

/* package [-hardware|-template] NAME [VERSION] */
static void take_package(Parser *parser, const Word *arguments, uint32_t count)
{
    const uint32_t name = count > 1 && arguments[0].text[0] == '-';
    const SavedPackage package = {arguments[name],
                                  name + 1 < count ? arguments[name + 1].text : NULL,
                                  origin_of_flag(name ? arguments[0].text : "")};
    if (package.origin == ORIGIN_COUNT || count > name + 2)
        complain(parser, arguments[0].position,
                 "expected 'package [-hardware|-template] NAME [VERSION]'");
    else
        array_push(parser->arena, &parser->file.packages, package);
}

static void take_configuration(Parser *parser, const Word *arguments, uint32_t count)
{
    static const Command commands[] = {{"description", 1, 1, take_description},
                                       {"hardware", 1, 1, take_target},
                                       {"template", 1, 1, take_template},
                                       {"package", 1, 3, take_package},
                                       {0}};
    take_commands(parser, words_of_body(parser->arena, &arguments[count - 1]), commands);
}

static SavedValue value_in(const Word *arguments, uint32_t count)
{
    const Word *data = &arguments[count - 1];
    const char opening = data->position.source->text[data->position.offset];
    const bool is_bare = opening != '"' && opening != '{';
    return (SavedValue){.position = arguments[0].position,
                        .enabled = count > 1 ? arguments[0].text : NULL,
                        .data = data->text,
                        .has_stray_quote = is_bare && strchr(data->text, '"')};
}

static void take_user_value(Parser *parser, const Word *arguments, uint32_t count)
{
    parser->values[SOURCE_USER] = value_in(arguments, count);
}

static void take_wizard_value(Parser *parser, const Word *arguments, uint32_t count)
{
    parser->values[SOURCE_WIZARD] = value_in(arguments, count);
}

static void take_inferred_value(Parser *parser, const Word *arguments, uint32_t count)
{
    parser->values[SOURCE_INFERENCE] = value_in(arguments, count);
    parser->values[SOURCE_INFERENCE].is_inferred = true;
}

static void take_source(Parser *parser, const Word *arguments, uint32_t count)
{
    const Word *name = &arguments[count - 1];
    for (ValueSource source = SOURCE_DEFAULT; source < SOURCE_COUNT; source++) {
        if (strcmp(name->text, source_names[source]) == 0) {
            parser->source = source;
            return;
        }
    }
    complain(parser, name->position, "value_source takes default, inferred, wizard or user");
}

static void take_node(Parser *parser, const Word *arguments, uint32_t count)
{
    static const Command commands[] = {{"user_value", 1, 2, take_user_value},
                                       {"wizard_value", 1, 2, take_wizard_value},
                                       {"inferred_value", 1, 2, take_inferred_value},
                                       {"value_source", 1, 1, take_source},
                                       {0}};
    array_push(parser->arena, &parser->file.nodes, arguments[0].text);
    memset(parser->values, 0, sizeof parser->values);
    parser->source = SOURCE_USER;
    take_commands(parser, words_of_body(parser->arena, &arguments[count - 1]), commands);
    if (parser->source == SOURCE_USER && parser->values[SOURCE_USER].data)
        parser->values[SOURCE_WIZARD].data = NULL;
    for (ValueSource source = SOURCE_INFERENCE; source <= parser->source; source++) {
        parser->values[source].name = arguments[0].text;
        if (parser->values[source].data)
            array_push(parser->arena, &parser->file.values, parser->values[source]);
    }
}

Savefile savefile_read(Arena *arena, const Source *source)
{
    static const Command commands[] = {{"cdl_option", 2, 2, take_node},
                                       {"cdl_component", 2, 2, take_node},
                                       {"cdl_interface", 2, 2, take_node},
                                       {"cdl_package", 2, 2, take_node},
                                       {"cdl_configuration", 2, 2, take_configuration},
                                       {"cdl_savefile_version", 1, 1, take_version},
                                       {"cdl_savefile_command", 1, 2, take_declaration},
                                       {0}};
    Parser parser = {.arena = arena};
    parser.file.is_whole =
        text_ends_with(source->name, ".ecc") || text_starts_with(source->text, SAVEFILE_HEADING);
    take_commands(&parser, words_of_source(arena, source), commands);
    return parser.file;
}

/* y or n for a word that means one, else NONE. */
static Value read_switch(const char *text)
{
    static const char *const words[] = {"0", "1", "n", "y", "no", "yes", "false", "true"};
    for (size_t at = 0; at < COUNT_OF(words); at++)
        if (strcasecmp(text, words[at]) == 0)
            return value_of_truth(at % 2);
    return NONE;
}

/* For a node that takes no value: what would have to change instead. */
static const char *derivation_of(const Rulebase *rulebase, SymbolId id)
{
    enum { MOST_SHOWN = 200 };
    const Clauses clauses = rulebase_clauses(rulebase, id);
    if (clauses.count == 0)
        return "the rules alone decide its value";
    const Clause *formula = clauses.items;
    const char *text = rulebase_prose(rulebase, formula->text);
    return string_format(rulebase->arena, "the rules alone decide its value, from '%.*s%s' (%s:%u)",
                         MOST_SHOWN, text, strlen(text) > MOST_SHOWN ? "..." : "",
                         rulebase_prose(rulebase, formula->place.file), formula->place.line);
}

const char *savefile_value(const Rulebase *rulebase, SymbolId id, const SavedValue *saved,
                           Value *value)
{
    const Symbol *symbol = rulebase_symbol(rulebase, id);
    if (!(symbol->flags & SYMBOL_QUESTION))
        return derivation_of(rulebase, id);
    if (symbol->type != TYPE_DATA) {
        *value = saved->enabled ? NONE : read_switch(saved->data);
        return *value == NONE ? "it takes 1 or 0" : NULL;
    }
    if (strpbrk(saved->data, "\n\r"))
        return "a line break would end its #define";
    *value = untyped_of_text(rulebase->values, saved->data);
    if (!(symbol->flags & SYMBOL_OPTIONAL))
        return saved->enabled ? "it takes one word; quote data that has spaces" : NULL;
    if (!saved->enabled || read_switch(saved->enabled) == NONE)
        return "it takes 1 or 0, and then the data";
    *value = untyped_switched(rulebase->values, *value, read_switch(saved->enabled) == VALUE_Y);
    return NULL;
}

/* A symbol's default if that is a constant, else zero. */
static Value constant_default(const Rulebase *rulebase, const Symbol *symbol)
{
    const Node *fallback = &rulebase->nodes.items[symbol->fallback];
    return fallback->op == OP_CONSTANT ? node_subject(fallback) : VALUE_ZERO;
}

/* Optional data is typed as in a savefile, or as either of its two words alone. */
static SavedValue complete_optional(const Values *values, const char *text, Value usual)
{
    if ((*text == '0' || *text == '1') && text[1] == ' ')
        return (SavedValue){.enabled = *text == '1' ? "1" : "0", .data = text + 2};
    if (text_is_digit(*text) || read_switch(text) == NONE)
        return (SavedValue){.enabled = *text && strcmp(text, "0") != 0 ? "1" : "0", .data = text};
    if (untyped_is_true(values, usual))
        return (SavedValue){.enabled = text, .data = value_spelling(values, usual, TYPE_DATA)};
    return (SavedValue){.enabled = text, .data = read_switch(text) == VALUE_Y ? "1" : "0"};
}

const char *savefile_parse_value(const Rulebase *rulebase, SymbolId id, const char *text,
                                 Value *value)
{
    const Symbol *symbol = rulebase_symbol(rulebase, id);
    const Value usual = constant_default(rulebase, symbol);
    const bool is_numeric = value_datum(rulebase->values, usual).kind == DATUM_NUMBER;
    SavedValue typed = {.data = text};
    if (symbol->flags & SYMBOL_OPTIONAL)
        typed = complete_optional(rulebase->values, text, usual);
    else if (is_numeric && (strcmp(text, "y") == 0 || strcmp(text, "n") == 0))
        typed.data = *text == 'y' ? "1" : "0";
    return savefile_value(rulebase, id, &typed, value);
}
