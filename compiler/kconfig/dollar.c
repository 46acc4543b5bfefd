#include "compiler/kconfig/dollar.h"

typedef struct {
    const char *start; /* at its `$`; NULL if the text has no more */
    const char *end;
    const char *name;
} Dollar;

static Dollar find_dollar(Arena *arena, const char *text)
{
    for (const char *sign = text; (sign = strchr(sign, '$')); sign++) {
        const bool is_braced = sign[1] == '{';
        const char *name = sign + 1 + is_braced;
        const char *end = text_skip_word(name);
        if (end > name && (!is_braced || *end == '}'))
            return (Dollar){sign, end + is_braced, arena_copy(arena, name, (size_t)(end - name))};
    }
    return (Dollar){0};
}

const char *dollar_from_environment(Macros *macros, const char *text)
{
    Buffer out = {.arena = macros->job->arena};
    text = shell_resolve(macros->shell, out.arena, text);
    for (Dollar dollar; (dollar = find_dollar(out.arena, text)).start; text = dollar.end) {
        const char *value = strcmp(dollar.name, "UNAME_RELEASE") == 0
                                ? inputs_kernel_release(macros->job->inputs)
                                : macro_environment(macros, dollar.name);
        buffer_append(&out, text, (size_t)((value ? dollar.start : dollar.end) - text));
        buffer_add(&out, value ? value : "");
    }
    buffer_add(&out, text);
    return buffer_text(&out);
}

void dollar_warn_if_set(Macros *macros, const char *text, Position at)
{
    for (Dollar dollar; (dollar = find_dollar(macros->job->arena, text)).start; text = dollar.end)
        if (macro_environment(macros, dollar.name))
            diagnostics_warning(macros->job->diagnostics, at,
                                "$%s is left as it is, as by --dialect linux; --dialect kconfiglib "
                                "takes it from the environment",
                                dollar.name);
}

const char *dollar_from_symbols(const Tree *tree, Shell *shell, const char *text, Position at)
{
    if (!strchr(text, '$'))
        return text;
    const bool has_tried_environment = tree_traits(tree)->environment_in_strings;
    Buffer out = {.arena = tree->arena};
    for (Dollar dollar; (dollar = find_dollar(tree->arena, text)).start; text = dollar.end) {
        const ConfigId config = tree_find(tree, dollar.name);
        const char *value = config == NONE ? NULL : tree_config(tree, config)->constant;
        const bool stays = has_tried_environment ? !value : config == NONE;
        buffer_append(&out, text, (size_t)((stays ? dollar.end : dollar.start) - text));
        buffer_add(&out, value ? shell_resolve(shell, tree->arena, value) : "");
        if (!value && at.source && !has_tried_environment)
            diagnostics_warning(tree->remarks.diagnostics, at,
                                "no symbol gives $%s a value; --dialect kconfiglib takes it from "
                                "the environment",
                                dollar.name);
    }
    buffer_add(&out, text);
    return buffer_text(&out);
}
