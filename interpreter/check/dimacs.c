#include "interpreter/check/dimacs.h"

#include "common/quote.h"
#include "interpreter/solver/encoder/encoding.h"
#include "interpreter/solver/sat/cnf.h"

static void add_number(void *clauses, int number)
{
    buffer_format(clauses, number ? "%d " : "%d\n", number);
}

static void name_variable(Literals *named, Literal literal, const char *name, Buffer *out)
{
    array_push(out->arena, named, literal);
    buffer_format(out, "c %u ", named->count);
    quote_comment(out, name);
    buffer_put(out, '\n');
}

/* Writes the comments. Returns what the variables that they name stand for. */
static Literals name_variables(Encoding *encoding, Buffer *out)
{
    const Rulebase *rulebase = encoding->rulebase;
    Literals named = {0};
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const Symbol *symbol = rulebase_symbol(rulebase, id);
        if (symbol->flags & SYMBOL_ANONYMOUS)
            continue;
        name_variable(&named, encoding_is_on(encoding, id), rulebase_symbol_name(rulebase, id),
                      out);
        if (symbol->type == TYPE_TRIT)
            name_variable(&named, encoding_symbol(encoding, id).full,
                          rulebase_setting(rulebase->arena, rulebase, id, VALUE_Y), out);
    }
    return named;
}

void dimacs_write(const Rulebase *rulebase, Buffer *out)
{
    Arena *arena = arena_child(out->arena);
    Encoding *encoding = encoding_create(arena, engine_create(arena, rulebase, false),
                                         (EncodingOptions){.asks_everything = true});
    const Literals named = name_variables(encoding, out);

    Buffer clauses = {.arena = arena};
    Cnf cnf = {arena, encoding->circuit, add_number, &clauses, .variables = (int)named.count};
    for (uint32_t at = 0; at < named.count; at++) {
        const int variable = (int)at + 1;
        const int meaning = cnf_define(&cnf, named.items[at]);
        cnf_add_clause(&cnf, -variable, meaning, 0);
        cnf_add_clause(&cnf, variable, -meaning, 0);
    }
    array_each (const Rule, rule, &encoding->rules)
        if (!rule->is_advisory)
            cnf_add_clause(&cnf, cnf_define(&cnf, rule->holds), 0, 0);
    buffer_format(out, "p cnf %d %u\n%s", cnf.variables, cnf.clauses, buffer_text(&clauses));
    arena_free(arena);
}
