#include "compiler/kconfig/parser.h"

#include "compiler/kconfig/dollar.h"
#include "compiler/kconfig/recognize.h"

#include <string.h>

static Position statement_position(const Parser *parser)
{
    return parser->lexer->tokens.items[0].position;
}

static void add_block(Parser *parser, BlockKind kind, ConfigId config, const char *prompt,
                      Position at)
{
    Tree *tree = parser->tree;
    parser->current = tree->blocks.count;
    array_push(tree->arena, &tree->blocks,
               (Block){kind, parser->open.count ? array_last(&parser->open) : NONE, config, prompt,
                       .position = at, .first_property = tree->properties.count});
}

static void open_block(Parser *parser, BlockKind kind, ConfigId config, const char *prompt)
{
    add_block(parser, kind, config, prompt, statement_position(parser));
    array_push(parser->tree->arena, &parser->open, parser->current);
    if (parser->open.count > LIMIT_NESTING) {
        diagnostics_error(parser->job->diagnostics, statement_position(parser),
                          "blocks are nested more than %d deep", LIMIT_NESTING);
        parser->macros.failed = true;
    }
}

/* `key` is what the name is looked up by. */
static ConfigId define(Parser *parser, const char *key, const char *name, bool is_choice)
{
    Tree *tree = parser->tree;
    const ConfigId id = dictionary_add(tree->arena, &tree->names, key, strlen(key));
    if (id == tree->configs.count)
        array_push(tree->arena, &tree->configs,
                   (Config){name, TYPE_UNSAID, tree->blocks.count, .is_choice = is_choice,
                            .choice = NONE, .symbol = NONE});
    tree_config(tree, id)->block_count++;
    return id;
}

static bool is_valid_name(const char *name)
{
    if (name[0] && !name[1] && strchr("ymn", name[0]))
        return false;
    while (text_is_word(*name) || *name == '-' || *name == '.' || *name == '/')
        name++;
    return !*name;
}

/* After a mistake, the attributes that follow go to a symbol that nothing can name. */
static void parse_definition(Parser *parser, BlockKind kind)
{
    const Token *token = lexer_peek(parser->lexer);
    if (token->kind != TOKEN_WORD || !is_valid_name(token->text))
        lexer_fail(parser->lexer, "a symbol's name");
    const char *name = parser->lexer->failed ? "" : token->text;
    const char *key =
        *name ? name : string_format(parser->tree->arena, " %u", parser->tree->blocks.count);
    add_block(parser, kind, define(parser, key, name, false), NULL,
              lexer_take(parser->lexer).position);
}

/* config = "config" word {attribute} */
static void parse_config(Parser *parser)
{
    parse_definition(parser, BLOCK_CONFIG);
}

/* menuconfig = "menuconfig" word {attribute} */
static void parse_menuconfig(Parser *parser)
{
    parse_config(parser);
    tree_config(parser->tree, tree_block(parser->tree, parser->current)->config)->heads_menu = true;
}

/* configdefault = "configdefault" word {default} */
static void parse_configdefault(Parser *parser)
{
    parse_definition(parser, BLOCK_DEFAULTS);
}

/* choice = "choice" [text] {attribute} {statement} "endchoice" */
static void parse_choice(Parser *parser)
{
    Arena *arena = parser->tree->arena;
    const TokenKind kind = lexer_peek(parser->lexer)->kind;
    const bool has_name = kind == TOKEN_WORD || kind == TOKEN_STRING;
    const char *name = has_name ? lexer_take(parser->lexer).text : "";
    const char *key = has_name ? string_format(arena, "choice %s", name)
                               : string_format(arena, " %u", parser->tree->blocks.count);
    parser->tree->has_older_forms |= has_name;
    open_block(parser, BLOCK_CHOICE, define(parser, key, name, true), NULL);
}

/* menu = "menu" text {attribute} {statement} "endmenu" */
static void parse_menu(Parser *parser)
{
    open_block(parser, BLOCK_MENU, NONE, attribute_parse_title(parser, "a title in quotes"));
}

/* comment = "comment" text {attribute} */
static void parse_comment(Parser *parser)
{
    const char *text = attribute_parse_title(parser, "text in quotes");
    add_block(parser, BLOCK_COMMENT, NONE, text, statement_position(parser));
}

/* if = "if" expression {statement} "endif" */
static void parse_if(Parser *parser)
{
    open_block(parser, BLOCK_IF, NONE, NULL);
    attribute_parse_depends(parser);
    parser->current = NONE;
}

/* mainmenu = "mainmenu" text */
static void parse_mainmenu(Parser *parser)
{
    Block *root = tree_block(parser->tree, 0);
    root->prompt = attribute_parse_title(parser, "a title in quotes");
    root->position = statement_position(parser);
}

static const char *const openers[] = {
    [BLOCK_MENU] = "menu", [BLOCK_CHOICE] = "choice", [BLOCK_IF] = "if"};

/* The innermost open block, if this file opened it; else NULL. */
static const Block *innermost_here(const Parser *parser)
{
    const Block *block = tree_block(parser->tree, array_last(&parser->open));
    return parser->open.count > 1 && block->position.source == parser->lexer->source ? block : NULL;
}

static void close_block(Parser *parser, BlockKind kind)
{
    Diagnostics *diagnostics = parser->job->diagnostics;
    const Block *block = innermost_here(parser);
    if (!block) {
        diagnostics_error(diagnostics, statement_position(parser), "this file has no '%s' open",
                          openers[kind]);
        return;
    }
    if (block->kind != kind) {
        diagnostics_error(diagnostics, statement_position(parser), "expected 'end%s' first",
                          openers[block->kind]);
        diagnostics_note(diagnostics, block->position, "for this");
    }
    parser->open.count--;
}

static void parse_endmenu(Parser *parser)
{
    close_block(parser, BLOCK_MENU);
}

static void parse_endchoice(Parser *parser)
{
    close_block(parser, BLOCK_CHOICE);
}

static void parse_endif(Parser *parser)
{
    close_block(parser, BLOCK_IF);
}

/* An `r` in the keyword means relative to this file, and an `o` that there need be no such file. */
static void parse_source(Parser *parser)
{
    const char *keyword = parser->lexer->tokens.items[parser->lexer->next - 1].text;
    if (strcmp(keyword, "source") != 0)
        parser->tree->has_older_forms = parser->tree->has_python_forms = true;
    include_parse(parser, text_ends_with(keyword, "rsource"), *keyword == 'o' || *keyword == 'g');
}

static const struct {
    const char *keyword;
    void (*parse)(Parser *parser);
} statements[] = {
    {"config", parse_config},     {"menuconfig", parse_menuconfig},
    {"source", parse_source},     {"if", parse_if},
    {"endif", parse_endif},       {"menu", parse_menu},
    {"endmenu", parse_endmenu},   {"comment", parse_comment},
    {"choice", parse_choice},     {"endchoice", parse_endchoice},
    {"mainmenu", parse_mainmenu}, {"configdefault", parse_configdefault},
    {"rsource", parse_source},    {"osource", parse_source},
    {"orsource", parse_source},   {"gsource", parse_source},
    {"grsource", parse_source},
};

static void reject_statement(Parser *parser)
{
    const Token *token = lexer_peek(parser->lexer);
    Suggestion suggestion = {.wanted = token->text};
    for (size_t at = 0; at < COUNT_OF(statements); at++)
        suggestion_offer(&suggestion, statements[at].keyword);
    attribute_suggest(&suggestion);
    diagnostics_error(parser->job->diagnostics, token->position, "'%s' is not a statement%s",
                      token->text,
                      token->is_expanded ? ", and a macro cannot make one"
                                         : suggestion_text(parser->tree->arena, &suggestion));
    parser->lexer->failed = true;
}

static void parse_statement(Parser *parser)
{
    if (attribute_parse(parser))
        return;
    const Token *token = lexer_peek(parser->lexer);
    for (size_t at = 0; at < COUNT_OF(statements); at++) {
        if (lexer_token_is(token, statements[at].keyword)) {
            lexer_take(parser->lexer);
            parser->current = NONE;
            statements[at].parse(parser);
            return;
        }
    }
    reject_statement(parser);
}

void parser_run(Parser *parser)
{
    while (lexer_next_statement(parser->lexer)) {
        parse_statement(parser);
        if (lexer_peek(parser->lexer)->kind != TOKEN_END)
            lexer_fail(parser->lexer, "the end of the line");
    }
    for (const Block *block; !parser->macros.failed && (block = innermost_here(parser));
         parser->open.count--)
        diagnostics_error(parser->job->diagnostics, block->position,
                          "this has no 'end%s' in its file", openers[block->kind]);
    parser->current = NONE;
}

static void take_dialect(Parser *parser, const Dialect *recognized)
{
    Tree *tree = parser->tree;
    Job *job = parser->job;
    /* --dialect names the project, and the tree still shows which release of it this is. */
    const bool is_overruled = job->dialect && strcmp(job->dialect->name, recognized->name) != 0;
    const Dialect *dialect = tree->dialect = is_overruled ? job->dialect : recognized;
    tree->tolerates_cycles = dialect->traits.cycles_only_warn && !job->cycles_fail;
    tree->remarks =
        (Remarks){job->arena, job->diagnostics, .shows_all = dialect->is_guess || job->debug > 0,
                  .shows_losses = recognized->is_guess || job->debug > 0};
    tree_block(tree, 0)->prompt = dialect->title ? dialect->title : "Main menu";
    const char *prefix = macro_environment(&parser->macros, "CONFIG_");
    tree->prefix = prefix ? prefix : dialect->prefix ? dialect->prefix : "CONFIG_";
    if (*text_skip_word(tree->prefix))
        diagnostics_error(job->diagnostics, NOWHERE,
                          "the prefix in $CONFIG_ may hold only letters, digits and '_'");
}

/* The top files are all read first, since they show the dialect that they are parsed in. */
static void parse_top_files(Parser *parser)
{
    Job *job = parser->job;
    FoundFile *files = arena_new(job->arena, FoundFile, job->files.count);
    for (uint32_t at = 0; at < job->files.count; at++)
        files[at] = include_find_top(parser, job->files.items[at]);
    take_dialect(parser, kconfig_recognize(job, files, job->files.count, parser->source_tree));
    macro_start_functions(&parser->macros);
    for (uint32_t at = 0; at < job->files.count && !parser->macros.failed; at++)
        include_file(parser, files[at], NOWHERE);
    macro_finish_functions(&parser->macros);
}

bool kconfig_parse(Job *job, Tree *tree)
{
    *tree = (Tree){.arena = job->arena, .modules = NONE};
    Shell *shell = shell_create(job->arena, job->parallel_commands, job->probes, job->diagnostics);
    const char *source_tree = inputs_getenv(job->inputs, "srctree");
    Parser parser = {job,
                     tree,
                     {job, shell, .remarks = &tree->remarks},
                     .scratch.arena = job->arena,
                     .source_tree = source_tree && *source_tree ? source_tree : NULL};
    add_block(&parser, BLOCK_MENU, NONE, NULL, NOWHERE);
    array_push(job->arena, &parser.open, 0);
    parser.current = NONE;
    parse_top_files(&parser);
    shell_finish(shell);
    if (parser.macros.failed || parser.is_incomplete)
        return false;

    Block *root = tree_block(tree, 0);
    if (!tree_traits(tree)->environment_in_strings)
        root->prompt = dollar_from_symbols(tree, shell, root->prompt, NOWHERE);
    if (tree_traits(tree)->modules_by_name)
        tree->modules = tree_find(tree, "MODULES");
    expression_resolve_all(&parser);
    array_each (CommandUse, use, &tree->commands) {
        use->text = shell_command(shell, use->number);
        use->output = shell_output(shell, use->number);
    }
    return true;
}
