#include "compiler/kconfig/saving.h"

#include "common/model/saving.h"
#include "common/quote.h"

#include <string.h>

/*
 * Fills in `${title}`, and any other `${NAME}` from the environment. A variable that is the whole
 * pattern is the user's own heading. Any other stands in a comment, which it must not end.
 */
static const char *fill_in(const Tree *tree, Inputs *inputs, const char *pattern)
{
    Buffer text = {.arena = tree->arena};
    const char *at = pattern;
    for (const char *sign; (sign = strstr(at, "${")); at = strchr(sign, '}') + 1) {
        const char *name = arena_copy(tree->arena, sign + 2, strcspn(sign + 2, "}"));
        const char *value =
            strcmp(name, "title") == 0 ? tree_block(tree, 0)->prompt : inputs_getenv(inputs, name);
        buffer_append(&text, at, (size_t)(sign - at));
        (sign == pattern ? buffer_add : quote_comment)(&text, value ? value : "");
    }
    buffer_add(&text, at);
    return buffer_text(&text);
}

static void add_heading(const Lowering *lowering, Inputs *inputs, SavingAnnotation kind,
                        const char *pattern)
{
    Builder *builder = lowering->builder;
    if (!pattern)
        return;
    const Name text = builder_name(builder, fill_in(lowering->tree, inputs, pattern));
    array_push(builder->arena, &builder->rulebase->annotations,
               (Annotation){kind, NONE, .text = text});
}

static void add_minimal_lead(const Lowering *lowering, const Headings *headings)
{
    Builder *builder = lowering->builder;
    const ConfigId id = tree_find(lowering->tree, headings->lead_symbol);
    if (id == NONE || tree_config(lowering->tree, id)->type != TYPE_STRING)
        return;
    const NodeId is_unusual = builder_pair(builder, OP_UNEQUAL, formula_of_config(lowering, id),
                                           builder_text(builder, headings->lead_unless));
    array_push(builder->arena, &builder->rulebase->annotations,
               (Annotation){SAVING_MINIMAL_LEAD, tree_config(lowering->tree, id)->symbol,
                            .node = is_unusual});
}

void kconfig_lower_saving(Lowering *lowering, Inputs *inputs)
{
    const Tree *tree = lowering->tree;
    Builder *builder = lowering->builder;
    Heading *heading = &builder->rulebase->heading;
    heading->prefix = builder_name(builder, tree->prefix);
    heading->banner = builder_name(builder, tree_block(tree, 0)->prompt);
    heading->dialect = builder_name(builder, tree->dialect->name);
    heading->saving = tree->dialect->saving;

    const Headings *headings = &tree->dialect->headings;
    add_heading(lowering, inputs, SAVING_CONFIG_HEADING, headings->config);
    add_heading(lowering, inputs, SAVING_MINIMAL_HEADING, headings->minimal);
    add_heading(lowering, inputs, SAVING_HEADER_HEADING, headings->header);
    if (headings->lead_symbol)
        add_minimal_lead(lowering, headings);
}
