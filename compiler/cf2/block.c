/*
 * The hard part is that an inline statement may look into the very block that it adds to, as in
 * `import($File)`. So a block grows in rounds. The statements of one round all see the same
 * members, which makes their order irrelevant, and a member that one of them has looked at may
 * gain no further contribution, which makes what they saw final.
 */
#include "compiler/cf2/block.h"

#include "common/text.h"
#include "compiler/cf2/layout.h"
#include "compiler/cf2/mutate.h"

#include <string.h>

/* A lookup made while the block was still growing. */
typedef struct {
    Lookup lookup;
    const Resource *found;
} EarlyLookup;

struct Members {
    Progress progress;
    bool failed;
    bool is_gathered; /* the resources are those of the present layout */
    Layout layout;
    Resources resources;
    Table by_name; /* filled on the first lookup, since most blocks are only written out */
    ARRAY(EarlyLookup) early_lookups;
};

const Value *cf2_block(Compilation *cf2, Position at)
{
    Block *block = arena_new(cf2->arena, Block, 1);
    block->at = at;
    return cf2_value(cf2->arena, (Value){.type = TYPE_BLOCK, .block = block});
}

const Value *cf2_block_written(Compilation *cf2, const Node *node, const Scope *scope)
{
    const Value *value = cf2_block(cf2, node->at);
    Block *block = value->block;
    block->definitions.items = arena_new(cf2->arena, Definition, node->declarations.count);
    block->inclusions.items = arena_new(cf2->arena, Inclusion, node->operands.count);
    block->inclusions.count = node->operands.count;
    block->node = node;
    block->scope = scope;
    array_each (const Declaration, declaration, &node->declarations)
        block->definitions.items[block->definitions.count++] = (Definition){
            .declaration = declaration, .thunk = {.node = declaration->value, .scope = scope}};
    return value;
}

void cf2_block_add(Compilation *cf2, Block *block, const char *name, const Value *value)
{
    Declaration *declaration = arena_new(cf2->arena, Declaration, 1);
    declaration->name = dictionary_add(cf2->arena, &cf2->names, name, strlen(name));
    declaration->at = block->at;
    declaration->function = NONE;
    array_push(cf2->arena, &block->definitions,
               (Definition){.declaration = declaration, .thunk = cf2_known(value)});
}

void cf2_block_add_flawed(Compilation *cf2, Block *block, const char *name, Flaw flaw)
{
    Node *node = arena_new(cf2->arena, Node, 1);
    *node = (Node){NODE_FLAWED, .at = block->at, .flaw = flaw};
    cf2_block_add(cf2, block, name, NULL);
    array_last(&block->definitions).thunk = (Thunk){.node = node};
}

static Name name_of(const Resource *resource)
{
    return cf2_declaration_of(resource)->name;
}

/* Numbers the names in the layout, in `resource_of_name`, and returns how many there are. */
static uint32_t number_names(Compilation *cf2, const Layout *layout)
{
    while (cf2->resource_of_name.count < cf2->names.words.count)
        array_push(cf2->arena, &cf2->resource_of_name, NONE);
    uint32_t count = 0;
    array_each (const Layer, layer, &layout->layers) {
        array_each (const Definition, definition, &layer->block->definitions) {
            uint32_t *number = &cf2->resource_of_name.items[definition->declaration->name];
            if (*number == NONE)
                *number = count++;
        }
    }
    return count;
}

/* Sorts the definitions of all the layers by name, with a counting sort. */
static void gather(Compilation *cf2, Members *members)
{
    const Layout *layout = &members->layout;
    const uint32_t count = number_names(cf2, layout);
    uint32_t *number_of = cf2->resource_of_name.items;
    Resource *resources = arena_new(cf2->arena, Resource, count);
    array_each (const Layer, layer, &layout->layers)
        array_each (const Definition, definition, &layer->block->definitions)
            resources[number_of[definition->declaration->name]].contribution_count++;

    Contribution *contributions = arena_new(cf2->arena, Contribution, layout->definition_count);
    for (Resource *resource = resources; resource < resources + count; resource++) {
        resource->contributions = contributions;
        contributions += resource->contribution_count;
        resource->contribution_count = 0;
    }
    array_each (const Layer, layer, &layout->layers) {
        const uint32_t at = (uint32_t)(layer - layout->layers.items);
        array_each (Definition, definition, &layer->block->definitions) {
            Resource *resource = &resources[number_of[definition->declaration->name]];
            resource->contributions[resource->contribution_count++] =
                (Contribution){definition, layer->level, at};
        }
    }
    for (Resource *resource = resources; resource < resources + count; resource++) {
        number_of[name_of(resource)] = NONE;
        resource->is_private = cf2_is_private(cf2, layout, resource);
        if (cf2->settings.warn_of_duplicates)
            cf2_warn_of_duplicates(cf2, resource);
    }
    members->resources = (Resources){.items = resources, .count = count};
    members->by_name = (Table){0};
    members->is_gathered = true;
}

static uint32_t hash_of(Name name)
{
    return table_hash(&name, sizeof name);
}

static Resource *find(Compilation *cf2, Members *members, Name name)
{
    if (!members->is_gathered)
        gather(cf2, members);
    Resource *resources = members->resources.items;
    for (uint32_t at = members->by_name.count; at < members->resources.count; at++)
        table_insert(cf2->arena, &members->by_name, hash_of(name_of(&resources[at])), at);
    Probe probe = table_probe(&members->by_name, hash_of(name));
    for (uint32_t at; (at = table_next(&probe)) != NONE;)
        if (name_of(&resources[at]) == name)
            return &resources[at];
    return NULL;
}

static bool refuse_inline_contribution(Compilation *cf2, const Contribution *contribution,
                                       Position reference)
{
    const Declaration *declaration = contribution->definition->declaration;
    diagnostics_error(cf2->diagnostics, declaration->at,
                      "'%s' cannot come from an inline statement, because one depends on it",
                      cf2_name(cf2, declaration->name));
    diagnostics_note(cf2->diagnostics, reference, "this is where it is needed");
    return false;
}

static bool has_contribution(const Resource *resource, const Contribution *contribution)
{
    for (uint32_t at = 0; resource && at < resource->contribution_count; at++)
        if (resource->contributions[at].definition == contribution->definition)
            return true;
    return false;
}

/* Checks that what earlier rounds saw is still so, and keeps the values that they worked out. */
static bool early_lookups_hold(Compilation *cf2, Members *members)
{
    array_each (const EarlyLookup, early, &members->early_lookups) {
        const Resource *then = early->found;
        Resource *now = find(cf2, members, early->lookup.name);
        if (now && then && now->contribution_count == then->contribution_count) {
            now->value = then->value;
            now->is_resolved = then->is_resolved;
        } else if (now) {
            const Contribution *contribution = now->contributions;
            while (has_contribution(then, contribution) &&
                   contribution + 1 < now->contributions + now->contribution_count)
                contribution++;
            return refuse_inline_contribution(cf2, contribution, early->lookup.at);
        }
    }
    return true;
}

/* An inline statement at the top level may not name what its own file imports inline. */
static bool names_nothing_imported(Compilation *cf2, Members *members, const Layer *layer,
                                   const Node *node)
{
    const Levels *imported = &members->layout.beneath.items[layer->level];
    const Resource *resource = node->kind == NODE_REFERENCE ? find(cf2, members, node->name) : NULL;
    for (uint32_t at = 0; resource && at < resource->contribution_count; at++)
        if (cf2_levels_have(imported, resource->contributions[at].level))
            return refuse_inline_contribution(cf2, &resource->contributions[at], node->at);
    if (node->kind != NODE_BLOCK)
        array_each (Node *const, operand, &node->operands)
            if (!names_nothing_imported(cf2, members, layer, *operand))
                return false;
    return true;
}

static bool inline_statements_are_apart(Compilation *cf2, Members *members)
{
    bool apart = true;
    array_each (const Layer, layer, &members->layout.layers)
        if (layer->block->node)
            array_each (Node *const, statement, &layer->block->node->operands)
                apart &= names_nothing_imported(cf2, members, layer, *statement);
    return apart;
}

static bool grow(Compilation *cf2, Block *block)
{
    Members *members = block->members;
    for (uint32_t round = 0; round <= LIMIT_NESTING; round++) {
        members->is_gathered = false;
        if (!cf2_lay_out(cf2, block, &members->layout) || !early_lookups_hold(cf2, members))
            return false;
        if (members->layout.pending.count == 0)
            return block != cf2->top || inline_statements_are_apart(cf2, members);
        bool included = true;
        array_each (const Statement, statement, &members->layout.pending)
            included &= cf2_include(cf2, *statement);
        if (!included)
            return false;
    }
    diagnostics_error(cf2->diagnostics, members->layout.pending.items[0].block->at,
                      "inline statements are nested more deeply than the limit of %d",
                      LIMIT_NESTING);
    cf2->halted = true;
    return false;
}

static Members *members_of(Compilation *cf2, Block *block)
{
    if (!block->members) {
        block->members = arena_new(cf2->arena, Members, 1);
        block->members->progress = PROGRESS_RUNNING;
        block->members->failed = !grow(cf2, block);
        block->members->progress = PROGRESS_DONE;
    }
    return block->members->failed ? NULL : block->members;
}

static void report_missing(Compilation *cf2, const Block *block, const Lookup *lookup)
{
    const char *place = block == cf2->top ? "at the top level" : "in the block";
    if (lookup->secret) {
        diagnostics_error(cf2->diagnostics, lookup->at, "this secret names nothing %s", place);
        return;
    }
    Suggestion suggestion = {.wanted = cf2_name(cf2, lookup->name)};
    if (!diagnostics_saturated(cf2->diagnostics))
        array_each (const Resource, resource, &block->members->resources)
            suggestion_offer(&suggestion, cf2_name(cf2, name_of(resource)));
    diagnostics_error(cf2->diagnostics, lookup->at, "there is no resource '%s' %s%s",
                      suggestion.wanted, place, suggestion_text(cf2->arena, &suggestion));
    if (block->members->progress == PROGRESS_RUNNING && block->members->layout.pending.count > 1)
        diagnostics_note(cf2->diagnostics, NOWHERE,
                         "an inline statement cannot depend on what another one adds");
}

const Value *cf2_block_lookup(Compilation *cf2, Block *block, const Lookup *lookup)
{
    Members *members = members_of(cf2, block);
    if (!members)
        return NULL;
    Resource *resource = find(cf2, members, lookup->name);
    if (members->progress == PROGRESS_RUNNING && !(resource && resource->is_resolved))
        array_push(cf2->arena, &members->early_lookups, (EarlyLookup){*lookup, resource});
    if (resource)
        return cf2_block_value(cf2, block, resource);
    if (!lookup->must_exist)
        return cf2_undefined(cf2->arena, lookup->at);
    report_missing(cf2, block, lookup);
    return NULL;
}

const Resources *cf2_block_resources(Compilation *cf2, Block *block)
{
    Members *members = members_of(cf2, block);
    if (!members)
        return NULL;
    if (members->progress == PROGRESS_RUNNING)
        return cf2_error(cf2, block->at, "an inline statement needs the whole of its own block");
    if (!members->is_gathered)
        gather(cf2, members);
    return &members->resources;
}

Resource *cf2_block_find(Compilation *cf2, const Block *block, Name name)
{
    return find(cf2, block->members, name);
}

const Value *cf2_block_value(Compilation *cf2, const Block *block, Resource *resource)
{
    if (!resource->is_resolved)
        cf2_resolve(cf2, &block->members->layout, resource);
    return resource->value;
}
