#include "compiler/cf2/functions.h"

#include "common/text.h"
#include "compiler/cf2/evaluate.h"
#include "compiler/cf2/spelling.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* What became of the search for a name that is no standard function's. */
typedef struct {
    const Function *function;
} FunctionLookup;

static void close_folder(void *folder)
{
    closedir(folder);
}

static bool is_program(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

/* The program whose file has the name, in any case and with any extension; the first by name. */
static const char *program_in(Arena *arena, const char *folder, Suggestion *name)
{
    Arena *scope = arena_child(arena);
    DIR *listing = opendir(folder);
    if (listing)
        arena_defer(scope, close_folder, listing);
    const char *found = NULL;
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        const char *stem = cf2_fold(arena, entry->d_name, strcspn(entry->d_name, "."));
        const char *path = string_format(arena, "%s/%s", folder, entry->d_name);
        if (!is_program(path))
            continue;
        if (strcmp(stem, name->wanted) != 0)
            suggestion_offer(name, stem);
        else if (!found || strcmp(path, found) < 0)
            found = path;
    }
    arena_free(scope);
    return found;
}

static const Function *find_custom(Compilation *cf2, const char *name, Position at)
{
    Suggestion suggestion = {.wanted = name};
    array_each (const char *const, folder, &cf2->settings.function_path) {
        const char *program = program_in(cf2->arena, *folder, &suggestion);
        if (!program)
            continue;
        array_push(cf2->arena, &cf2->inputs, program);
        return cf2_custom_function(cf2, name, program, at);
    }
    for (size_t index = 0; cf2_standard_function(index); index++)
        suggestion_offer(&suggestion, cf2_standard_function(index)->name);
    return cf2_error(cf2, at,
                     "'%s' is no standard function, no macro of this file and no program on the "
                     "-F path%s",
                     name, suggestion_text(cf2->arena, &suggestion));
}

static const Function *function_named(Compilation *cf2, const char *name, Position at)
{
    const Function *function;
    for (size_t index = 0; (function = cf2_standard_function(index)); index++)
        if (strcmp(function->name, name) == 0)
            return function;
    FunctionLookup *lookup = cf2_recall(&cf2->functions, name);
    if (!lookup) {
        lookup = arena_new(cf2->arena, FunctionLookup, 1);
        lookup->function = find_custom(cf2, name, at);
        cf2_remember(cf2, &cf2->functions, name, lookup);
    }
    return lookup->function;
}

const Function *cf2_mutation_named(Compilation *cf2, Name name, Position at)
{
    const Function *function = function_named(cf2, cf2_name(cf2, name), at);
    if (function && !function->mutate)
        return cf2_error(cf2, at, "the function '%s' cannot be used as a mutation", function->name);
    return function;
}

const Value *cf2_call(Compilation *cf2, const Node *node, const Scope *scope)
{
    const Function *function = function_named(cf2, cf2_name(cf2, node->name), node->at);
    if (!function)
        return NULL;
    const uint32_t count = function->parameter_count;
    if (node->operands.count != count)
        return cf2_error(cf2, node->at, "'%s' takes %u argument%s, not %u", function->name, count,
                         count == 1 ? "" : "s", node->operands.count);

    Call call = {cf2,  function, node->at, node, scope, arena_new(cf2->arena, const Value *, count),
                 false};
    for (uint32_t at = 0; at < count && !function->is_lazy; at++) {
        const Node *argument = node->operands.items[at];
        call.arguments[at] = cf2_expect(cf2, cf2_evaluate(cf2, argument, scope),
                                        function->parameters[at], function->name, argument->at);
        if (!call.arguments[at])
            return NULL;
        call.secret |= call.arguments[at]->secret;
    }
    const Value *result = function->call(&call);
    if (cf2->settings.trace)
        cf2_trace(cf2, node->at, string_format(cf2->arena, "%s(...)", function->name), result);
    return result;
}
