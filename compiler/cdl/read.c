/* The commands of CDL, which only record what they are given. */
#include "common/text.h"
#include "compiler/cdl/model.h"
#include "compiler/cdl/script.h"

#include <string.h>

/* The names of two variables, and of the channels that they stand for. */
static const char own_channel[] = "cdl_header";
static const char system_channel[] = "cdl_system_header";

typedef struct {
    Model *model;
    Arena *arena;
    Diagnostics *diagnostics;
    Script *script;
    const CdlFile *file;
    DefinitionId package;   /* the latest in this file, or NONE */
    DefinitionId container; /* that new nodes go into; NONE at the top of a file */
    Definition *open;       /* whose body is running, or NULL */
    bool in_define_proc;
} Loader;

static bool is_identifier(const char *text)
{
    return *text && !text_is_digit(*text) && !*text_skip_word(text);
}

static bool check_name(const Loader *loader, const char *name, Position at)
{
    if (!is_identifier(name))
        diagnostics_error(loader->diagnostics, at, "'%.60s' is not a name that C would accept",
                          script_keep(loader->script, name));
    return is_identifier(name);
}

static void run_file(const Loader *loader, const char *path, Position named_at)
{
    const Source *source =
        inputs_read(loader->model->job->inputs, path, named_at, loader->diagnostics);
    if (source)
        script_run_file(loader->script, source);
}

static DefinitionId add_definition(Loader *loader, const Call *call)
{
    Model *model = loader->model;
    const char *name = call->arguments[0];
    if (!check_name(loader, name, call->position))
        return NONE;
    const DefinitionId id = dictionary_add(loader->arena, &model->names, name, strlen(name));
    if (id < model->definitions.count) {
        diagnostics_error(loader->diagnostics, call->position, "%s is defined twice", name);
        diagnostics_note(loader->diagnostics, model_definition(model, id)->position,
                         "this is its first definition");
        return NONE;
    }
    Definition *definition = arena_new(loader->arena, Definition, 1);
    *definition = (Definition){model->names.words.items[id], call->position,
                               (Kind)call->command->variant, .file = loader->file};
    const DefinitionId top = definition->kind == KIND_PACKAGE ? NONE : loader->package;
    definition->parent = loader->container != NONE ? loader->container : top;
    loader->package = definition->kind == KIND_PACKAGE ? id : loader->package;
    definition->package = loader->package;
    array_push(loader->arena, &model->definitions, definition);
    return id;
}

/* cdl_option NAME BODY, and its like */
static void take_node(void *context, const Call *call)
{
    Loader *loader = context;
    const DefinitionId id = add_definition(loader, call);
    if (id == NONE)
        return;
    const Loader outer = *loader;
    loader->container = id;
    loader->open = model_definition(loader->model, id);
    script_run_body(loader->script, call->arguments[1]);

    const Word script = loader->open->properties[PROPERTY_SCRIPT];
    loader->open = NULL;
    if (script.text && script_check_path(loader->script, script.text, script.position))
        run_file(loader, source_path_beside(loader->arena, loader->file->path, script.text),
                 script.position);
    loader->container = outer.container;
    loader->open = outer.open;
}

static bool check_inside_node(const Loader *loader, const Call *call)
{
    if (!loader->open)
        diagnostics_error(loader->diagnostics, call->position,
                          "%s belongs inside a package, component, option or interface",
                          call->command->name);
    return loader->open != NULL;
}

/* The arguments as one text. A leading `--` only says that no option follows. */
static Word joined(const Loader *loader, const Call *call)
{
    const uint32_t first = call->count > 1 && strcmp(call->arguments[0], "--") == 0;
    Buffer text = {.arena = loader->arena};
    for (uint32_t at = first; at < call->count; at++) {
        buffer_add(&text, at > first ? " " : "");
        buffer_add(&text, call->arguments[at]);
    }
    return (Word){.text = buffer_text(&text), call->position};
}

static void take_property(void *context, const Call *call)
{
    const Loader *loader = context;
    if (!check_inside_node(loader, call))
        return;
    Word *property = &loader->open->properties[call->command->variant];
    if (property->text)
        diagnostics_error(loader->diagnostics, call->position,
                          "%s has had its %s already, on line %u", loader->open->name,
                          call->command->name, property->position.line);
    else
        *property = joined(loader, call);
}

static void take_list_item(void *context, const Call *call)
{
    const Loader *loader = context;
    if (check_inside_node(loader, call))
        array_push(loader->arena, &loader->open->lists[call->command->variant],
                   joined(loader, call));
}

static void take_build_property(void *context, const Call *call)
{
    check_inside_node(context, call);
}

/* Reads -file and -format, each as `-NAME=VALUE` or two words. Returns the next argument. */
static uint32_t take_item_options(const Loader *loader, const Call *call, HeaderItem *item)
{
    uint32_t at = 0;
    while (at + 1 < call->count && call->arguments[at][0] == '-') {
        const char *option = call->arguments[at++];
        if (strcmp(option, "--") == 0)
            break;
        const size_t length = strcspn(option, "=");
        const char *value = option[length] ? option + length + 1 : call->arguments[at++];
        if (text_is(option, length, "-file") && strcmp(value, "system.h") == 0)
            item->to_system = true;
        else if (text_is(option, length, "-format") && item->kind == HEADER_DEFINE)
            item->format = (Word){.text = script_keep(loader->script, value), call->position};
        else
            diagnostics_error(loader->diagnostics, call->position, "%s takes only -file=system.h%s",
                              call->command->name,
                              item->kind == HEADER_DEFINE ? " and -format" : "");
    }
    return at;
}

/* define [OPTIONS] MACRO, or if_define [OPTIONS] TESTED MACRO */
static void take_define(void *context, const Call *call)
{
    const Loader *loader = context;
    HeaderItem item = {.kind = (HeaderItemKind)call->command->variant};
    const uint32_t first = take_item_options(loader, call, &item);
    if (call->count - first != call->command->least) {
        diagnostics_error(loader->diagnostics, call->position, "%s takes %s after its options",
                          call->command->name,
                          call->command->least == 1 ? "one name" : "two names");
        return;
    }
    const char *tested = call->arguments[first];
    const char *macro = call->arguments[call->count - 1];
    if (!check_inside_node(loader, call) || !check_name(loader, tested, call->position) ||
        !check_name(loader, macro, call->position))
        return;
    item.text =
        item.kind == HEADER_DEFINE
            ? script_keep(loader->script, macro)
            : string_format(loader->arena, "#ifdef %s\n# define %s 1\n#endif\n", tested, macro);
    array_push(loader->arena, &loader->open->header_items, item);
}

static void take_define_proc(void *context, const Call *call)
{
    Loader *loader = context;
    if (!check_inside_node(loader, call))
        return;
    loader->in_define_proc = true;
    script_run_body(loader->script, call->arguments[0]);
    loader->in_define_proc = false;
}

/* puts [-nonewline] [CHANNEL] TEXT */
static void take_puts(void *context, const Call *call)
{
    const Loader *loader = context;
    const bool runs_on = call->count > 1 && strcmp(call->arguments[0], "-nonewline") == 0;
    const char *channel = call->count > 1U + runs_on ? call->arguments[runs_on] : "stdout";
    const char *text = script_keep(loader->script, call->arguments[call->count - 1]);
    const HeaderItem item = {HEADER_PROC, strcmp(channel, system_channel) == 0,
                             .text = runs_on ? text : string_format(loader->arena, "%s\n", text)};
    if (strcmp(channel, "stdout") == 0 || strcmp(channel, "stderr") == 0)
        diagnostics_warning(loader->diagnostics, call->position, "%s", text);
    else if (loader->in_define_proc && loader->open &&
             (item.to_system || strcmp(channel, own_channel) == 0))
        array_push(loader->arena, &loader->open->header_items, item);
    else
        diagnostics_error(loader->diagnostics, call->position,
                          "puts writes only to $::%s and $::%s, in a define_proc", own_channel,
                          system_channel);
}

static const Command commands[] = {
    {"cdl_package", 2, 2, take_node, KIND_PACKAGE},
    {"cdl_component", 2, 2, take_node, KIND_COMPONENT},
    {"cdl_option", 2, 2, take_node, KIND_OPTION},
    {"cdl_interface", 2, 2, take_node, KIND_INTERFACE},
    {"display", 1, 2, take_property, PROPERTY_DISPLAY},
    {"description", 1, 2, take_property, PROPERTY_DESCRIPTION},
    {"doc", 1, 1, take_property, PROPERTY_DOC},
    {"flavor", 1, 1, take_property, PROPERTY_FLAVOR},
    {"parent", 1, 1, take_property, PROPERTY_PARENT},
    {"script", 1, 1, take_property, PROPERTY_SCRIPT},
    {"calculated", 1, NONE, take_property, PROPERTY_CALCULATED},
    {"default_value", 1, NONE, take_property, PROPERTY_DEFAULT_VALUE},
    {"legal_values", 1, NONE, take_property, PROPERTY_LEGAL_VALUES},
    {"no_define", 0, 0, take_property, PROPERTY_NO_DEFINE},
    {"define_format", 1, 2, take_property, PROPERTY_DEFINE_FORMAT},
    {"define_header", 1, 1, take_property, PROPERTY_DEFINE_HEADER},
    {"active_if", 1, NONE, take_list_item, LIST_ACTIVE_IF},
    {"requires", 1, NONE, take_list_item, LIST_REQUIRES},
    {"implements", 1, 1, take_list_item, LIST_IMPLEMENTS},
    {"define", 1, NONE, take_define, HEADER_DEFINE},
    {"if_define", 2, NONE, take_define, HEADER_IF_DEFINE},
    {"define_proc", 1, 1, take_define_proc, 0},
    {"puts", 1, 3, take_puts, 0},
    {"compile", 0, NONE, take_build_property, 0},
    {"make", 1, NONE, take_build_property, 0},
    {"make_object", 1, NONE, take_build_property, 0},
    {"library", 1, 1, take_build_property, 0},
    {"include_dir", 1, 1, take_build_property, 0},
    {"include_files", 0, NONE, take_build_property, 0},
    {"hardware", 0, 0, take_build_property, 0},
};

static void read_file(Loader *loader, const CdlFile *file)
{
    loader->file = file;
    loader->package = NONE;
    run_file(loader, file->path, file->named_at);
    const char *found =
        loader->package == NONE ? "" : model_definition(loader->model, loader->package)->name;
    if (file->package && strcmp(found, file->package->name.text) != 0 &&
        loader->diagnostics->errors == 0)
        diagnostics_error(loader->diagnostics, file->package->name.position,
                          "%s does not define the package %s", file->path,
                          file->package->name.text);
}

void model_read(Model *model)
{
    Loader loader = {model, model->job->arena, model->job->diagnostics, .container = NONE};
    loader.script = script_open(loader.diagnostics, commands, COUNT_OF(commands), &loader);
    script_set_variable(loader.script, own_channel, own_channel);
    script_set_variable(loader.script, system_channel, system_channel);
    array_each (const CdlFile, file, &model->selection.files)
        read_file(&loader, file);
    script_close(loader.script);
}
