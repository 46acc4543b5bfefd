/* Parses the lines that belong to the block above them: types, prompts, defaults and the rest. */
#include "compiler/kconfig/parser.h"

enum {
    IN_MENU = 1 << BLOCK_MENU,
    IN_CONFIG = 1 << BLOCK_CONFIG,
    IN_CHOICE = 1 << BLOCK_CHOICE,
    IN_COMMENT = 1 << BLOCK_COMMENT,
    IN_DEFAULTS = 1 << BLOCK_DEFAULTS,
};

typedef struct {
    const char *keyword;
    unsigned places; /* the kinds of block that may have it */
    Type type;       /* that it gives the block's symbol, or TYPE_UNSAID */
    void (*parse)(Parser *parser);
} Attribute;

static Block *current_block(const Parser *parser)
{
    return tree_block(parser->tree, parser->current);
}

static Config *current_config(const Parser *parser)
{
    return tree_config(parser->tree, current_block(parser)->config);
}

/* A property is cited at the first thing after its keyword. */
static Property begin_property(const Parser *parser, PropertyKind kind)
{
    const Lexer *lexer = parser->lexer;
    return (Property){kind, parser->current, .position = lexer->tokens.items[lexer->next].position};
}

/* Parses the `if` that may end a property that began at token `first`, and adds the property. */
static void finish_property(Parser *parser, Property property, uint32_t first)
{
    Lexer *lexer = parser->lexer;
    if (lexer_accept(lexer, "if")) {
        const uint32_t start = lexer->next;
        property.condition = expression_parse(parser);
        property.condition_text = lexer_text_since(lexer, start);
    }
    if (lexer->failed)
        return;
    if (property.kind != PROPERTY_PROMPT)
        property.text = lexer_text_since(lexer, first);
    array_push(parser->tree->arena, &parser->tree->properties, property);
    current_block(parser)->property_count++;
    /* Last to first, since the rulebase lists a rule's commands backwards. */
    for (uint32_t at = lexer->commands.count; at-- > 0;)
        array_push(parser->tree->arena, &parser->tree->commands,
                   (CommandUse){property.position, .number = lexer->commands.items[at]});
}

static void parse_property(Parser *parser, PropertyKind kind,
                           Expression (*parse_value)(Parser *parser))
{
    const uint32_t first = parser->lexer->next;
    Property property = begin_property(parser, kind);
    property.value = parse_value(parser);
    finish_property(parser, property, first);
}

const char *attribute_parse_text(Parser *parser, const char *expected)
{
    const Token *token = lexer_peek(parser->lexer);
    if (token->kind != TOKEN_STRING && (token->kind != TOKEN_WORD || lexer_token_is(token, "if")))
        lexer_fail(parser->lexer, expected);
    return parser->lexer->failed ? "" : lexer_take(parser->lexer).text;
}

const char *attribute_parse_title(Parser *parser, const char *expected)
{
    const char *text = attribute_parse_text(parser, expected);
    const bool is_prompt = parser->current != NONE;
    const bool keeps_blanks = tree_traits(parser->tree)->titles_keep_blanks && !is_prompt;
    return text_as_utf8(parser->tree->arena, keeps_blanks ? text : text_skip_blanks(text));
}

/* prompt = "prompt" text ["if" expression] */
static void parse_prompt(Parser *parser)
{
    const Property property = begin_property(parser, PROPERTY_PROMPT);
    const char *prompt = attribute_parse_title(parser, "a prompt in quotes");
    if (parser->lexer->failed)
        return;
    if (current_block(parser)->prompt)
        diagnostics_warning(parser->job->diagnostics, property.position,
                            "this replaces the prompt above");
    current_block(parser)->prompt = prompt;
    finish_property(parser, property, 0);
}

/* type = ("bool" | "tristate" | "int" | "hex" | "string" | "float") [text ["if" expression]] */
static void parse_type(Parser *parser)
{
    if (lexer_peek(parser->lexer)->kind != TOKEN_END)
        parse_prompt(parser);
}

/* default = "default" expression ["if" expression] */
static void parse_default(Parser *parser)
{
    const bool is_first = current_block(parser)->property_count == 0;
    parse_property(parser, PROPERTY_DEFAULT, expression_parse);
    if (parser->lexer->failed)
        return;
    const Property *property = &array_last(&parser->tree->properties);
    const SyntaxNode *value = tree_root(parser->tree, property->value);
    if (is_first && value->op == OP_CONSTANT && property->condition.count == 0 &&
        !current_config(parser)->constant)
        current_config(parser)->constant = value->text;
}

void attribute_parse_depends(Parser *parser)
{
    parse_property(parser, PROPERTY_DEPENDS, expression_parse);
}

/* depends = "depends" ["on"] expression ["if" expression] */
static void parse_depends(Parser *parser)
{
    if (lexer_token_is(&parser->lexer->tokens.items[parser->lexer->next], "on"))
        parser->lexer->next++;
    attribute_parse_depends(parser);
}

/* visible = "visible" ["if" expression] */
static void parse_visible(Parser *parser)
{
    if (lexer_accept(parser->lexer, "if"))
        parse_property(parser, PROPERTY_VISIBLE, expression_parse);
}

static void parse_select(Parser *parser)
{
    parse_property(parser, PROPERTY_SELECT, expression_parse_operand);
}

static void parse_imply(Parser *parser)
{
    parse_property(parser, PROPERTY_IMPLY, expression_parse_operand);
}

/* range = "range" operand operand ["if" expression] */
static void parse_range(Parser *parser)
{
    const uint32_t first = parser->lexer->next;
    Property property = begin_property(parser, PROPERTY_RANGE);
    property.value = expression_parse_operand(parser);
    const char *low = lexer_text_since(parser->lexer, first);
    const uint32_t second = parser->lexer->next;
    property.limit = expression_parse_operand(parser);
    finish_property(parser, property, second);
    if (parser->lexer->failed)
        return;
    Property *added = &array_last(&parser->tree->properties);
    added->text = string_format(parser->tree->arena, "%s to %s", low, added->text);
}

static void parse_help(Parser *parser)
{
    if (current_block(parser)->help)
        remark_at(&parser->tree->remarks, REMARK_DOUBT, parser->lexer->tokens.items[0].position,
                  "this replaces the help above");
    current_block(parser)->help = lexer_read_help(parser->lexer);
}

static void parse_old_help(Parser *parser)
{
    parser->tree->has_older_forms = true;
    parse_help(parser);
}

static void parse_modules(Parser *parser)
{
    Tree *tree = parser->tree;
    const ConfigId config = current_block(parser)->config;
    if (tree->modules != NONE && tree->modules != config)
        diagnostics_error(parser->job->diagnostics, parser->lexer->tokens.items[0].position,
                          "%s is the modules symbol already",
                          tree_config(tree, tree->modules)->name);
    tree->modules = config;
}

static void parse_optional(Parser *parser)
{
    current_config(parser)->is_optional = !tree_traits(parser->tree)->ignores_optional;
}

static void parse_transitional(Parser *parser)
{
    current_config(parser)->is_transitional = true;
    current_config(parser)->is_unsaved = true;
}

/* set = "set" ["default"] operand "=" operand ["if" expression] */
static void parse_set(Parser *parser)
{
    Lexer *lexer = parser->lexer;
    const PropertyKind kind = lexer_accept(lexer, "default") ? PROPERTY_SET_DEFAULT : PROPERTY_SET;
    Property property = begin_property(parser, kind);
    property.value = expression_parse_operand(parser);
    if (!lexer_accept(lexer, "="))
        lexer_fail(lexer, "'='");
    const uint32_t first = lexer->next;
    property.limit = expression_parse_operand(parser);
    finish_property(parser, property, first);
}

/* warning = "warning" text */
static void parse_warning(Parser *parser)
{
    current_block(parser)->warning = attribute_parse_title(parser, "a warning in quotes");
}

/* reset = "reset" ["if" expression]; only OpenWrt's menuconfig heeds it, so no file changes. */
static void parse_reset(Parser *parser)
{
    if (lexer_accept(parser->lexer, "if"))
        expression_parse(parser);
}

/* The symbol's default is an environment variable. */
static void parse_environment(Parser *parser)
{
    const uint32_t first = parser->lexer->next - 1;
    Property property = begin_property(parser, PROPERTY_DEFAULT);
    if (!lexer_accept(parser->lexer, "="))
        lexer_fail(parser->lexer, "'='");
    const char *name = attribute_parse_text(parser, "the name of an environment variable");
    const char *value = parser->lexer->failed ? NULL : macro_environment(&parser->macros, name);
    current_config(parser)->is_from_environment = true;
    current_config(parser)->constant = value;
    if (!value && !parser->lexer->failed)
        remark_at(&parser->tree->remarks, REMARK_LOSS, property.position,
                  "%s is not in the environment", name);
    if (!value)
        return;
    property.value = expression_of_text(parser, value);
    finish_property(parser, property, first);
}

/* option = "option" {"env" "=" text | "modules" | "defconfig_list" | "allnoconfig_y"} */
static void parse_option(Parser *parser)
{
    Lexer *lexer = parser->lexer;
    parser->tree->has_older_forms = true;
    do {
        if (lexer_accept(lexer, "env"))
            parse_environment(parser);
        else if (lexer_accept(lexer, "modules"))
            parse_modules(parser);
        else if (lexer_accept(lexer, "defconfig_list"))
            current_config(parser)->is_unsaved |= !tree_traits(parser->tree)->saves_defconfig_list;
        else if (lexer_accept(lexer, "allnoconfig_y"))
            current_config(parser)->is_on_in_all_no = true;
        else
            lexer_fail(lexer, "env, modules, defconfig_list or allnoconfig_y");
    } while (!lexer->failed && lexer_peek(lexer)->kind != TOKEN_END);
}

/* The commonest come first. */
static const Attribute attributes[] = {
    {"depends", IN_CONFIG | IN_CHOICE | IN_MENU | IN_COMMENT, TYPE_UNSAID, parse_depends},
    {"select", IN_CONFIG, TYPE_UNSAID, parse_select},
    {"help", IN_CONFIG | IN_CHOICE | IN_MENU, TYPE_UNSAID, parse_help},
    {"tristate", IN_CONFIG | IN_CHOICE, TYPE_TRIT, parse_type},
    {"bool", IN_CONFIG | IN_CHOICE, TYPE_BOOL, parse_type},
    {"default", IN_CONFIG | IN_CHOICE | IN_DEFAULTS, TYPE_UNSAID, parse_default},
    {"def_bool", IN_CONFIG, TYPE_BOOL, parse_default},
    {"def_tristate", IN_CONFIG, TYPE_TRIT, parse_default},
    {"def_int", IN_CONFIG, TYPE_DECIMAL, parse_default},
    {"def_hex", IN_CONFIG, TYPE_HEX, parse_default},
    {"def_string", IN_CONFIG, TYPE_STRING, parse_default},
    {"int", IN_CONFIG, TYPE_DECIMAL, parse_type},
    {"hex", IN_CONFIG, TYPE_HEX, parse_type},
    {"string", IN_CONFIG, TYPE_STRING, parse_type},
    {"float", IN_CONFIG, TYPE_REAL, parse_type},
    {"boolean", IN_CONFIG | IN_CHOICE, TYPE_BOOL, parse_type},
    {"prompt", IN_CONFIG | IN_CHOICE, TYPE_UNSAID, parse_prompt},
    {"imply", IN_CONFIG, TYPE_UNSAID, parse_imply},
    {"range", IN_CONFIG, TYPE_UNSAID, parse_range},
    {"visible", IN_MENU, TYPE_UNSAID, parse_visible},
    {"modules", IN_CONFIG, TYPE_UNSAID, parse_modules},
    {"option", IN_CONFIG, TYPE_UNSAID, parse_option},
    {"optional", IN_CHOICE, TYPE_UNSAID, parse_optional},
    {"transitional", IN_CONFIG, TYPE_UNSAID, parse_transitional},
    {"set", IN_CONFIG, TYPE_UNSAID, parse_set},
    {"warning", IN_CONFIG, TYPE_UNSAID, parse_warning},
    {"reset", IN_CHOICE, TYPE_UNSAID, parse_reset},
    {"---help---", IN_CONFIG | IN_CHOICE | IN_MENU, TYPE_UNSAID, parse_old_help},
};

static void set_type(Parser *parser, Type type, Position at)
{
    Config *config = current_config(parser);
    const bool replaces = tree_traits(parser->tree)->last_type_wins;
    if (config->type != TYPE_UNSAID && config->type != type)
        diagnostics_warning(parser->job->diagnostics, at, "%s has another type already, which %s",
                            config->name, replaces ? "this replaces" : "it keeps");
    if (config->type == TYPE_UNSAID || replaces)
        config->type = type;
}

static void reject_misplaced(Parser *parser, const Attribute *attribute, Position at)
{
    static const char *const blocks[] = {"a menu",    "a config", "a choice",
                                         "a comment", "an if",    "a configdefault"};
    if (parser->current == NONE)
        diagnostics_error(parser->job->diagnostics, at,
                          "'%s' must follow the config or other entry that it belongs to",
                          attribute->keyword);
    else
        diagnostics_error(parser->job->diagnostics, at, "%s cannot have '%s'",
                          blocks[current_block(parser)->kind], attribute->keyword);
    parser->lexer->failed = true;
    if (attribute->parse == parse_help || attribute->parse == parse_old_help)
        lexer_read_help(parser->lexer);
}

/* Old trees have `help` between any number of dashes. */
static const Attribute *find_attribute(const Token *token)
{
    const char *word = token->text + strspn(token->text, "-");
    const bool is_dashed_help = token->kind == TOKEN_WORD && *word == 'h' &&
                                text_starts_with(word, "help") && strchr(token->text, '-') &&
                                word[strlen("help") + strspn(word + strlen("help"), "-")] == '\0';
    for (size_t at = 0; at < COUNT_OF(attributes); at++)
        if (is_dashed_help ? attributes[at].parse == parse_old_help
                           : lexer_token_is(token, attributes[at].keyword))
            return &attributes[at];
    return NULL;
}

bool attribute_parse(Parser *parser)
{
    const Attribute *attribute = find_attribute(lexer_peek(parser->lexer));
    if (!attribute)
        return false;
    const Position at = lexer_take(parser->lexer).position;
    if (parser->current == NONE || !(attribute->places & 1U << current_block(parser)->kind)) {
        reject_misplaced(parser, attribute, at);
        return true;
    }
    if (attribute->type != TYPE_UNSAID)
        set_type(parser, attribute->type, at);
    attribute->parse(parser);
    return true;
}

void attribute_suggest(Suggestion *suggestion)
{
    for (size_t at = 0; at < COUNT_OF(attributes); at++)
        suggestion_offer(suggestion, attributes[at].keyword);
}
