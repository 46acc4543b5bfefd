/* What `ecosconfig new` starts from: a target and a template, with the values that they set. */
#include "common/ecos/annotations.h"
#include "compiler/cdl/model.h"

#include <string.h>

static void annotate(Builder *builder, EcosAnnotation kind, SymbolId symbol, const char *label,
                     const char *text)
{
    Annotation annotation = {kind, symbol, .label = builder_name(builder, label)};
    annotation.text = builder_name(builder, text);
    array_push(builder->arena, &builder->rulebase->annotations, annotation);
}

static void describe_selection(const Model *model, Builder *builder)
{
    const Selection *selection = &model->selection;
    annotate(builder, ECOS_FIELD, NONE, "description",
             selection->description ? selection->description : "");
    if (selection->target) {
        annotate(builder, ECOS_FIELD, NONE, "hardware", selection->target->name.text);
        array_each (const char *const, alias, &selection->target->aliases)
            annotate(builder, ECOS_ALIAS, NONE, "hardware", *alias);
    }
    if (selection->template_name)
        annotate(builder, ECOS_FIELD, NONE, "template", selection->template_name);
    for (DefinitionId id = 0; id < model->definitions.count; id++) {
        const Definition *node = model_definition(model, id);
        if (node->kind == KIND_PACKAGE)
            annotate(builder, ECOS_PACKAGE, id, origin_words[node->file->origin].flag,
                     node->file->version);
    }
}

/* A template serves many targets, so it may well set what is not loaded. */
static void add_preset(const Model *model, Builder *builder, const SavedValue *saved, bool is_typed)
{
    Rulebase *rulebase = builder->rulebase;
    Preset preset = {dictionary_find(&model->names, saved->name, strlen(saved->name)),
                     .is_answer = !saved->is_inferred, .line = saved->position.line};
    if (preset.symbol == NONE)
        return;
    const char *problem =
        is_typed ? savefile_parse_value(rulebase, preset.symbol, saved->data, &preset.value)
                 : savefile_value(rulebase, preset.symbol, saved, &preset.value);
    if (problem) {
        diagnostics_warning(model->job->diagnostics, saved->position,
                            "this value of %s is left out: %s", saved->name, problem);
        return;
    }
    preset.file = builder_name(builder, saved->position.source->name);
    array_push(builder->arena, &rulebase->presets, preset);
}

void model_add_presets(const Model *model, Builder *builder)
{
    const Selection *selection = &model->selection;
    describe_selection(model, builder);
    if (selection->target) {
        array_each (const TargetSetting, setting, &selection->target->settings) {
            const SavedValue typed = {setting->name.text, setting->name.position,
                                      .data = setting->value};
            add_preset(model, builder, &typed, true);
        }
    }
    array_each (const SavedValue, saved, &selection->template_file.values)
        add_preset(model, builder, saved, false);
}
