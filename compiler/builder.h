/*
 * What a language's front end lowers its rules with.
 *
 * Formulas may be built in any order, and may name symbols that are defined later. Equal ones are
 * shared and constant ones folded. builder_finish() then sorts the graph and finds its cycles.
 * Links, choices and the heading are plain records, which front ends put in `rulebase` directly.
 */
#ifndef COMPILER_BUILDER_H
#define COMPILER_BUILDER_H

#include "common/diagnostics.h"
#include "common/model/rulebase.h"

/* A pool of strings in which each stands once. */
typedef struct {
    Buffer *text;
    Table index;
} Pool;

typedef struct {
    Arena *arena;
    Rulebase *rulebase;
    Details *details;
    Table nodes;
    Pool names;
    Pool prose;
    Pool help;
    const Source *last_source; /* that a place was made in, and its name */
    Prose last_file;
    ARRAY(Position) clause_positions; /* for carets in the report of a cycle */
    ARRAY(Position) guard_positions;
    ARRAY(Position) command_positions; /* of their rules */
    Table commands;                    /* by those positions */

    /* NULL, or by symbol: a formula that counts as part of its value in the search for cycles. */
    const NodeId *also_reads;
    bool tolerates_cycles; /* a cycle is a warning, and one link reads an answer for a value */
} Builder;

Builder *builder_create(Arena *arena, Language language);

/* Roughly how much is to come. Growing tables step by step is much of the cost of large rules. */
typedef struct {
    uint32_t symbols;
    uint32_t entries;
    uint32_t clauses;
    uint32_t nodes;
    size_t help_size;
} Forecast;

void builder_expect(Builder *builder, Forecast forecast);

Name builder_name(Builder *builder, const char *text);
Prose builder_prose(Builder *builder, const char *text);
Help builder_help(Builder *builder, const char *text);
Place builder_place(Builder *builder, Position position);

NodeId builder_constant(Builder *builder, Value value);
NodeId builder_integer(Builder *builder, uint64_t number);
NodeId builder_text(Builder *builder, const char *text);

/* The value of a constant node, else NONE. */
Value builder_constant_of(const Builder *builder, NodeId node);

/* Operands beyond the operator's arity are 0. For an operator with a subject, that is `c`. */
NodeId builder_node(Builder *builder, Operator op, NodeId a, NodeId b, NodeId c);
NodeId builder_pair(Builder *builder, Operator op, NodeId a, NodeId b);
NodeId builder_not(Builder *builder, NodeId a);
NodeId builder_and(Builder *builder, NodeId a, NodeId b);
NodeId builder_or(Builder *builder, NodeId a, NodeId b);
NodeId builder_if(Builder *builder, NodeId condition, NodeId then, NodeId otherwise);

/* OP_MIN or OP_MAX of many, as a balanced tree so that one change travels a short way. */
NodeId builder_join(Builder *builder, Operator op, const NodeId *nodes, uint32_t count);

/* A new symbol that is n, hidden and unsaved until its record says otherwise. */
SymbolId builder_symbol(Builder *builder, const char *name, Type type, uint32_t flags);

static inline Symbol *builder_record(Builder *builder, SymbolId symbol)
{
    return &builder->rulebase->symbols.items[symbol];
}

/* A stand-in for a formula about `owner` that is not built yet. It leaves no trace. */
NodeId builder_forward(Builder *builder, SymbolId owner);

/* Gives a symbol's value node, or a stand-in, its formula. */
void builder_define(Builder *builder, NodeId node, NodeId formula);

/*
 * The formula with `to` in place of each `from`. With `looks_inside`, that holds for the formulas
 * of the symbols that it names too: one that changes is written out in place of its name.
 */
NodeId builder_substitute(Builder *builder, NodeId formula, NodeId from, NodeId to,
                          bool looks_inside);

/* Entries come in depth-first order. The first of a symbol that has a prompt becomes its entry. */
EntryId builder_entry(Builder *builder, Entry entry, Caption caption);

/* Notes a command for the guards and clauses that are still to be made at that position. */
void builder_command(Builder *builder, const char *text, const char *output, Position position);

uint32_t builder_guard(Builder *builder, NodeId condition, const char *text, uint32_t outer,
                       Position position);

/* Each fills in the record's text and place. */
void builder_clause(Builder *builder, Clause clause, const char *text, Position position);
void builder_constraint(Builder *builder, Constraint constraint, const char *text,
                        Position position);
void builder_remark(Builder *builder, Remark remark, const char *text, Position position);

/*
 * Puts operands before their users, drops what nothing uses, and reports each cycle. The
 * rulebase is safe to evaluate even then, since a cycle is cut with n. Earlier node ids are void.
 */
Rulebase *builder_finish(Builder *builder, Diagnostics *diagnostics);

#endif
