/* The rules of good form. Those that the eCos repository itself breaks are only warnings. */
#include "common/text.h"
#include "compiler/cdl/model.h"

#include <string.h>
#include <strings.h>

const char *const kind_names[KIND_COUNT] = {"package", "component", "option", "interface"};
const char *const flavor_names[FLAVOR_COUNT] = {"none", "bool", "booldata", "data"};

static Flavor flavor_of(const Definition *node, Diagnostics *diagnostics)
{
    static const Flavor usual[KIND_COUNT] = {FLAVOR_BOOLDATA, FLAVOR_BOOL, FLAVOR_BOOL,
                                             FLAVOR_DATA};
    const Word *given = &node->properties[PROPERTY_FLAVOR];
    if (!given->text || node->kind == KIND_PACKAGE)
        return usual[node->kind];
    for (Flavor flavor = 0; flavor < FLAVOR_COUNT; flavor++)
        if (strcasecmp(given->text, flavor_names[flavor]) == 0)
            return flavor;
    diagnostics_error(diagnostics, given->position,
                      "the flavor is none, bool, booldata or data, not '%s'", given->text);
    return FLAVOR_DATA;
}

typedef struct {
    Property property;
    bool applies;
    bool is_error;
    const char *message; /* follows the node's name */
} FormRule;

static void check_properties(const Definition *node, Diagnostics *diagnostics)
{
    const bool is_package = node->kind == KIND_PACKAGE;
    const bool is_interface = node->kind == KIND_INTERFACE;
    const bool is_none = node->flavor == FLAVOR_NONE;
    const bool has_no_data = is_none || node->flavor == FLAVOR_BOOL;
    const bool is_calculated = node->properties[PROPERTY_CALCULATED].text;
    const char *const versioned = "is a package, whose value is its version";
    const char *const counted = "is an interface, whose value is the count of its implementors";
    const FormRule rules[] = {
        {PROPERTY_FLAVOR, is_package, true, versioned},
        {PROPERTY_CALCULATED, is_package, true, versioned},
        {PROPERTY_DEFAULT_VALUE, is_package, true, versioned},
        {PROPERTY_CALCULATED, is_interface, true, counted},
        {PROPERTY_DEFAULT_VALUE, is_interface, true, counted},
        {PROPERTY_FLAVOR, is_interface && is_none, true,
         "is an interface, so it must have a value"},
        {PROPERTY_DEFAULT_VALUE, is_calculated, true,
         "cannot be calculated and have a default too"},
        {PROPERTY_DEFINE_HEADER, !is_package, true, "is not a package, so it has no header"},
        {PROPERTY_CALCULATED, is_none, false, "has flavor none, so calculated has no effect"},
        {PROPERTY_LEGAL_VALUES, has_no_data, false, "has no data, so legal_values has no effect"},
        {PROPERTY_LEGAL_VALUES, is_calculated && !has_no_data, false,
         "is calculated, so legal_values can only check it"},
    };
    for (const FormRule *rule = rules; rule < rules + COUNT_OF(rules); rule++)
        if (rule->applies && node->properties[rule->property].text)
            (rule->is_error ? diagnostics_error : diagnostics_warning)(
                diagnostics, node->properties[rule->property].position, "%s %s", node->name,
                rule->message);
}

static DefinitionId find(const Model *model, const char *name)
{
    return dictionary_find(&model->names, name, strlen(name));
}

static Position where_placed(const Definition *node)
{
    const Word *parent = &node->properties[PROPERTY_PARENT];
    return parent->text ? parent->position : node->position;
}

/* A name that is not loaded is no mistake, as it may be in a package that is not. */
static void check_references(const Model *model, Definition *node)
{
    Diagnostics *diagnostics = model->job->diagnostics;
    if (node->properties[PROPERTY_PARENT].text)
        node->parent = find(model, node->properties[PROPERTY_PARENT].text);
    const Definition *parent = node->parent == NONE ? NULL : model_definition(model, node->parent);
    if (parent && (parent->kind == KIND_OPTION || parent->kind == KIND_INTERFACE))
        diagnostics_error(diagnostics, where_placed(node), "%s cannot go below the %s %s",
                          node->name, kind_names[parent->kind], parent->name);
    array_each (const Word, name, &node->lists[LIST_IMPLEMENTS]) {
        const DefinitionId id = find(model, name->text);
        if (id != NONE && model_definition(model, id)->kind != KIND_INTERFACE)
            diagnostics_warning(diagnostics, name->position,
                                "%s is not an interface, so implements has no effect", name->text);
    }
}

/* Reports and cuts each ring of parents. */
static void check_tree(const Model *model)
{
    DefinitionId *reached_from = array_of_none(model->job->arena, model->definitions.count);
    for (DefinitionId start = 0; start < model->definitions.count; start++) {
        DefinitionId id = start;
        for (; id != NONE && reached_from[id] == NONE; id = model_definition(model, id)->parent)
            reached_from[id] = start;
        if (id == NONE || reached_from[id] != start)
            continue;
        Definition *node = model_definition(model, id);
        diagnostics_error(model->job->diagnostics, where_placed(node),
                          "%s lies below itself, by way of %s", node->name,
                          model_definition(model, node->parent)->name);
        node->parent = NONE;
    }
}

void model_check(Model *model)
{
    array_each (Definition *const, node, &model->definitions) {
        (*node)->flavor = flavor_of(*node, model->job->diagnostics);
        check_properties(*node, model->job->diagnostics);
        check_references(model, *node);
    }
    check_tree(model);
}
