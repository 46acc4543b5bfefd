#include "compiler/dump.h"

static void dump_node(const Rulebase *rulebase, NodeId id, Buffer *out)
{
    const Node *node = &rulebase->nodes.items[id];
    const OperatorShape *shape = &operator_shapes[node->op];
    buffer_format(out, "#%u = %s", id, shape->name);
    if (shape->subject == SUBJECT_SYMBOL)
        buffer_format(out, " %s", rulebase_symbol_name(rulebase, node_subject(node)));
    if (shape->subject == SUBJECT_VALUE)
        buffer_format(out, " %s",
                      value_spelling(rulebase->values, node_subject(node), TYPE_DECIMAL));
    for (uint32_t at = 0; at < shape->arity; at++)
        buffer_format(out, " #%u", node->operands[at]);
    buffer_put(out, '\n');
}

void dump_rulebase(const Rulebase *rulebase, unsigned level, Buffer *out)
{
    buffer_format(out, "%u symbols, %u entries, %u constraints, %u links, %u choices, %u nodes\n",
                  rulebase->symbols.count, rulebase->entries.count, rulebase->constraints.count,
                  rulebase->links.count, rulebase->choices.count, rulebase->nodes.count);
    if (rulebase->heading.dialect)
        buffer_format(out, "dialect %s\n", rulebase_name(rulebase, rulebase->heading.dialect));
    for (SymbolId id = 0; id < rulebase->symbols.count && level >= 2; id++) {
        const Symbol *symbol = rulebase_symbol(rulebase, id);
        buffer_format(out, "%s: %s, value #%u, visible #%u, saved #%u\n",
                      rulebase_symbol_name(rulebase, id), type_name(symbol->type), symbol->value,
                      symbol->visible, symbol->saved);
    }
    for (NodeId id = 0; id < rulebase->nodes.count && level >= 3; id++)
        dump_node(rulebase, id, out);
}
