#include "compiler/cf2/parser.h"

#include "common/text.h"
#include "compiler/cf2/spelling.h"

#include <string.h>

Node *cf2_parse_node(Parser *parser, NodeKind kind)
{
    Node *node = arena_new(parser->arena, Node, 1);
    node->kind = kind;
    node->at = cf2_scan_position(&parser->scanner);
    return node;
}

static bool expected(Parser *parser, const char *wanted)
{
    cf2_scan_expected(&parser->scanner, wanted, parser->diagnostics);
    return false;
}

bool cf2_parse_symbol(Parser *parser, const char *symbol)
{
    return cf2_scan_symbol(&parser->scanner, symbol) ||
           expected(parser, string_format(parser->arena, "'%s'", symbol));
}

void cf2_parse_check_word(Parser *parser, size_t length)
{
    static const uint32_t invisibles[] = {0xa0, 0x200b, 0x202f, 0x3000, 0xfeff};
    const char *word = parser->scanner.next;
    const char *quote = text_find_outer_quote(word, length);
    if (quote)
        diagnostics_warning(parser->diagnostics, cf2_scan_position(&parser->scanner),
                            "this word holds %s, which is a letter to CF2; write plain quotes",
                            text_name_character(parser->arena, quote));
    for (size_t at = 0; at < length; at++) {
        uint32_t character;
        if ((unsigned char)word[at] < 0x80 || !text_read_character(word + at, &character))
            continue;
        for (size_t which = 0; which < COUNT_OF(invisibles); which++)
            if (character == invisibles[which])
                diagnostics_warning(parser->diagnostics, cf2_scan_position(&parser->scanner),
                                    "this word holds U+%04X, which is a letter to CF2, not a space",
                                    character);
    }
}

static bool parse_name_as(Parser *parser, bool folded, Name *name)
{
    const char *text = parser->scanner.next;
    const size_t length = cf2_name_length(text);
    if (length == 0)
        return expected(parser, "a name");
    cf2_parse_check_word(parser, length);
    *name = dictionary_add(parser->arena, parser->names,
                           folded ? cf2_fold(parser->arena, text, length) : text, length);
    cf2_scan_token(&parser->scanner, length);
    return true;
}

bool cf2_parse_name(Parser *parser, Name *name)
{
    return parse_name_as(parser, false, name);
}

bool cf2_parse_function_name(Parser *parser, Name *name)
{
    return parse_name_as(parser, true, name);
}

Callee *cf2_parse_callee(Parser *parser, Name name)
{
    const char *text = parser->names->words.items[name];
    const uint32_t at = dictionary_add(parser->arena, &parser->callee_names, text, strlen(text));
    if (at == parser->callees.count)
        array_push(parser->arena, &parser->callees, (Callee){0});
    return &parser->callees.items[at];
}

bool cf2_parse_descend(Parser *parser)
{
    if (parser->depth++ <= LIMIT_NESTING)
        return true;
    diagnostics_error(parser->diagnostics, cf2_scan_position(&parser->scanner),
                      "this is nested more deeply than the limit of %d", LIMIT_NESTING);
    parser->gave_up = true;
    return false;
}

static bool sees_mutation(const Scanner *scanner)
{
    return scanner->next[0] == '~' || (scanner->next[0] == '=' && scanner->next[1] == '>');
}

bool cf2_parse_sees_declaration(Scanner scanner)
{
    cf2_scan_token(&scanner, cf2_name_length(scanner.next));
    return *scanner.next == '.' || sees_mutation(&scanner);
}

/* MutateOp := "=>" | "~>" | "~(" Name ")>" */
static bool parse_operator(Parser *parser, Declaration *declaration)
{
    Scanner *scanner = &parser->scanner;
    declaration->function = NONE;
    if (cf2_scan_symbol(scanner, "=>")) {
        declaration->mutation = MUTATION_ASSIGN;
        return true;
    }
    if (cf2_scan_symbol(scanner, "~>")) {
        declaration->mutation = MUTATION_MERGE;
        return true;
    }
    if (!cf2_scan_symbol(scanner, "~"))
        return expected(parser, "'=>', '~>' or '~(function)>'");
    declaration->mutation = MUTATION_FUNCTION;
    return cf2_parse_symbol(parser, "(") &&
           cf2_parse_function_name(parser, &declaration->function) &&
           cf2_parse_symbol(parser, ")") && cf2_parse_symbol(parser, ">");
}

/* Mutations := (MutateOp Expression)+ */
static bool parse_mutations(Parser *parser, Node *block, Declaration declaration)
{
    do {
        const Declaration before = declaration;
        if (!parse_operator(parser, &declaration))
            return false;
        declaration.step += before.value && (before.mutation != declaration.mutation ||
                                             before.function != declaration.function);
        cf2_scan_newlines(&parser->scanner);
        if (!(declaration.value = cf2_parse_expression(parser)))
            return false;
        array_push(parser->arena, &block->declarations, declaration);
    } while (sees_mutation(&parser->scanner));
    return true;
}

/* Declaration := "private"* Name ("." Name)* Mutations */
static bool parse_declaration(Parser *parser, Node *block)
{
    Scanner *scanner = &parser->scanner;
    bool is_private = false;
    while (!cf2_parse_sees_declaration(*scanner) && cf2_scan_word(scanner, "private"))
        is_private = true;
    for (;;) {
        Declaration declaration = {.at = cf2_scan_position(scanner), .is_private = is_private};
        if (!cf2_parse_name(parser, &declaration.name))
            return false;
        if (!cf2_scan_symbol(scanner, "."))
            return parse_mutations(parser, block, declaration);
        if (!cf2_parse_descend(parser))
            return false;
        Node *inner = cf2_parse_node(parser, NODE_BLOCK);
        declaration.mutation = MUTATION_MERGE;
        declaration.function = NONE;
        declaration.is_implicit = true;
        declaration.value = inner;
        array_push(parser->arena, &block->declarations, declaration);
        block = inner;
    }
}

/* Parameters := "(" (Name (Separator Name)*)? ")" */
static bool parse_parameters(Parser *parser, Macro *macro)
{
    Scanner *scanner = &parser->scanner;
    if (!cf2_parse_symbol(parser, "("))
        return false;
    for (cf2_scan_newlines(scanner); *scanner->next != ')';) {
        const Position at = cf2_scan_position(scanner);
        Name name;
        if (!cf2_parse_name(parser, &name))
            return false;
        if (macro->parameters.count == LIMIT_NESTING) {
            diagnostics_error(parser->diagnostics, at, "a macro has at most %d parameters",
                              LIMIT_NESTING);
            return false;
        }
        array_each (const Name, earlier, &macro->parameters)
            if (*earlier == name)
                diagnostics_error(parser->diagnostics, at, "there are two parameters named '%s'",
                                  parser->names->words.items[name]);
        array_push(parser->arena, &macro->parameters, name);
        if (!cf2_scan_separator(scanner))
            break;
    }
    return cf2_parse_symbol(parser, ")");
}

static void define_macro(Parser *parser, const Macro *macro)
{
    Callee *callee = cf2_parse_callee(parser, macro->name);
    const char *name = parser->names->words.items[macro->name];
    if (callee->macro) {
        diagnostics_error(parser->diagnostics, macro->at, "the macro '%s' is defined twice", name);
        diagnostics_note(parser->diagnostics, callee->macro->at, "this is the first definition");
    } else if (callee->first_call.source) {
        diagnostics_error(parser->diagnostics, callee->first_call,
                          "the macro '%s' is used before its definition", name);
        diagnostics_note(parser->diagnostics, macro->at, "it is defined here");
    }
    callee->macro = macro;
}

/* Macro := "def" Name Parameters "=" Expression */
static bool parse_macro(Parser *parser)
{
    Macro *macro = arena_new(parser->arena, Macro, 1);
    macro->at = cf2_scan_position(&parser->scanner);
    macro->enclosing = parser->macro;
    if (!cf2_parse_function_name(parser, &macro->name) || !parse_parameters(parser, macro) ||
        !cf2_parse_symbol(parser, "="))
        return false;
    define_macro(parser, macro);
    cf2_scan_newlines(&parser->scanner);
    parser->macro = macro;
    macro->body = cf2_parse_expression(parser);
    parser->macro = macro->enclosing;
    return macro->body != NULL;
}

/* Statement := Macro | Conditional | Import | Call | Declaration */
static bool parse_statement(Parser *parser, Node *block)
{
    Scanner ahead = parser->scanner;
    const size_t length = cf2_name_length(ahead.next);
    if (length == 0)
        return expected(parser, "a statement");
    if (cf2_parse_sees_declaration(ahead))
        return parse_declaration(parser, block);
    if (cf2_scan_word(&parser->scanner, "def"))
        return parse_macro(parser);
    if (!cf2_scan_word(&ahead, "if")) {
        cf2_scan_token(&ahead, length);
        if (*ahead.next != '(')
            return parse_declaration(parser, block);
    }
    Node *statement = cf2_parse_value(parser);
    if (statement)
        array_push(parser->arena, &block->operands, statement);
    return statement != NULL;
}

/* Statements := (Statement (Separator Statement)*)?, up to the character `end` */
static bool parse_statements(Parser *parser, Node *block, char end)
{
    Scanner *scanner = &parser->scanner;
    const uint32_t depth = parser->depth;
    for (cf2_scan_newlines(scanner); *scanner->next && *scanner->next != end;) {
        const Scanner start = *scanner;
        const bool parsed = parse_statement(parser, block) &&
                            (cf2_scan_separator(scanner) || !*scanner->next ||
                             *scanner->next == end || expected(parser, "a comma or a new line"));
        parser->depth = depth;
        if (parsed)
            continue;
        if (parser->gave_up || diagnostics_saturated(parser->diagnostics))
            return false;
        const char *mistake = scanner->next > start.next ? scanner->next : start.next + 1;
        *scanner = start;
        cf2_scan_past_statement(scanner, mistake);
        cf2_scan_separator(scanner);
        parser->gave_up = !*scanner->next;
    }
    return !parser->gave_up;
}

/* Block := "{" Statements "}" */
Node *cf2_parse_block(Parser *parser)
{
    Node *block = cf2_parse_node(parser, NODE_BLOCK);
    if (!cf2_parse_symbol(parser, "{") || !parse_statements(parser, block, '}'))
        return NULL;
    if (cf2_scan_symbol(&parser->scanner, "}"))
        return block;
    diagnostics_error(parser->diagnostics, block->at, "this block has no closing '}'");
    parser->gave_up = true;
    return NULL;
}

const Node *cf2_parse(const Source *source, Dictionary *names, Diagnostics *diagnostics)
{
    Parser parser = {.arena = diagnostics->arena,
                     .diagnostics = diagnostics,
                     .names = names,
                     .scanner = cf2_scan(source)};
    const uint32_t errors = diagnostics->errors;
    Node *block = cf2_parse_node(&parser, NODE_BLOCK);
    parse_statements(&parser, block, '\0');
    return diagnostics->errors == errors ? block : NULL;
}
