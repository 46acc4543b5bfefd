#include "compiler/cdl/script.h"

#include "common/text.h"
#include "compiler/cdl/tcl_text.h"
#include "compiler/cdl/watchdog.h"

#include <string.h>
#include <sys/utsname.h>
#include <tcl.h>

/* Removes from a safe interpreter what can wait, or can still see something of the system. */
static const char confinement[] =
    "namespace delete ::oo ::tcl::chan ::tcl::clock ::tcl::encoding ::tcl::file ::tcl::unsupported;"
    "foreach name [info commands] {"
    "    if {$name ni {append apply array binary break catch concat continue dict error eval expr"
    "        for foreach format global if incr info join lappend lassign lindex linsert list"
    "        llength lmap lrange lrepeat lreplace lreverse lsearch lset lsort namespace proc"
    "        regexp regsub rename return scan set split string subst switch throw try unset"
    "        uplevel upvar variable while}} {rename $name {}}"
    "};"
    "foreach name {hostname library loaded nameofexecutable} {rename ::tcl::info::$name {}};"
    "unset name";

/* A stretch of a source file. */
typedef struct {
    Position start;
    uint32_t length;
} SourceRange;

struct Script {
    Arena *arena; /* until it is closed */
    Diagnostics *diagnostics;
    Tcl_Interp *tcl;
    const Command *commands;
    size_t command_count;
    void *context;
    SourceRange running; /* the innermost running command that is known to stand in a file */
    uint32_t depth;      /* of files */
    uint32_t steps;      /* that the outermost of those has taken */
    bool stopped;        /* by a limit */
};

typedef struct {
    Script *script;
    const Command *command;
} Handler;

static const char *text_at(Position position)
{
    return position.source->text + position.offset;
}

static Position advanced(Position position, const char *to)
{
    const char *at = text_at(position);
    position.offset += (uint32_t)(to - at);
    for (; (at = memchr(at, '\n', (size_t)(to - at))); at++)
        position.line++;
    return position;
}

static void report_failure(Script *script, Position at)
{
    if (script->stopped)
        return;
    if (Tcl_LimitExceeded(script->tcl))
        diagnostics_error(script->diagnostics, at,
                          "this takes more than the limit of %d million steps",
                          LIMIT_SCRIPT_STEPS / 1000000);
    else
        diagnostics_error(script->diagnostics, at, "%.200s",
                          tcl_text_to_utf8(script->arena, Tcl_GetStringResult(script->tcl)));
    script->stopped = Tcl_LimitExceeded(script->tcl) || diagnostics_saturated(script->diagnostics);
}

/* Returns false if the command ends the script that it stands in. */
static bool evaluate(Script *script, const char *text, size_t length)
{
    text = tcl_text_from_utf8(script->arena, text, &length);
    Tcl_AllowExceptions(script->tcl);
    const int status = Tcl_EvalEx(script->tcl, text, (int)length, 0);
    if (status == TCL_ERROR)
        report_failure(script, script->running.start);
    return status == TCL_OK || status == TCL_ERROR;
}

static void run_range(Script *script, SourceRange range)
{
    const SourceRange outer = script->running;
    const char *next = text_at(range.start);
    const char *end = next + range.length;
    Position at = range.start;
    for (bool goes_on = true; goes_on && next < end && !script->stopped;) {
        Tcl_Parse parse;
        if (Tcl_ParseCommand(script->tcl, next, (int)(end - next), 0, &parse) != TCL_OK) {
            report_failure(script, advanced(at, parse.term));
            break;
        }
        Tcl_FreeParse(&parse);
        at = advanced(at, parse.commandStart);
        next = parse.commandStart + parse.commandSize;
        script->running = (SourceRange){at, (uint32_t)parse.commandSize};
        goes_on =
            parse.numWords == 0 || evaluate(script, parse.commandStart, script->running.length);
    }
    script->running = outer;
}

void script_run_file(Script *script, const Source *source)
{
    if (script->depth++ == 0) {
        script->steps = 0;
        watchdog_restart_clock();
    }
    run_range(script, (SourceRange){{source, 1, 0}, (uint32_t)strlen(source->text)});
    script->depth--;
}

/* Where `body` ends if it is what Tcl makes of the text, in which it joins lines; else NULL. */
static const char *match_body(const char *text, const char *body)
{
    for (; *body; body++) {
        if (*body == ' ' && text[0] == '\\' && text[1] == '\n')
            text += 2 + strspn(text + 2, " \t");
        else if (*text++ != *body)
            return NULL;
    }
    return *text == '}' ? text : NULL;
}

/* Tcl does not say where an argument came from, so we look for it in the running command. */
void script_run_body(Script *script, const char *body)
{
    const char *at = text_at(script->running.start);
    const char *beyond = at + script->running.length;
    while ((at = memchr(at, '{', (size_t)(beyond - at)))) {
        const char *end = match_body(++at, body);
        if (end) {
            run_range(script,
                      (SourceRange){advanced(script->running.start, at), (uint32_t)(end - at)});
            return;
        }
    }
    evaluate(script, body, strlen(body));
}

static int call_command(void *data, Tcl_Interp *tcl, int count, const char *words[])
{
    const Handler *handler = data;
    const Command *command = handler->command;
    Script *script = handler->script;
    for (int at = 1; at < count; at++)
        words[at] = tcl_text_to_utf8(script->arena, words[at]);
    const Call call = {command, words + 1, (uint32_t)count - 1, script->running.start};
    if (call.count < command->least || call.count > command->most) {
        Tcl_SetObjResult(tcl, Tcl_ObjPrintf("%s has too %s arguments", command->name,
                                            call.count < command->least ? "few" : "many"));
        return TCL_ERROR;
    }
    command->run(script->context, &call);
    Tcl_ResetResult(tcl);
    return script->stopped ? TCL_ERROR : TCL_OK;
}

static int call_unknown(void *data, Tcl_Interp *tcl, int count, const char *words[])
{
    const Script *script = data;
    Suggestion suggestion = {.wanted = words[count > 1]};
    for (size_t at = 0; at < script->command_count; at++)
        suggestion_offer(&suggestion, script->commands[at].name);
    const char *invisible = text_find_invisible(suggestion.wanted, strlen(suggestion.wanted));
    const char *hint = invisible ? string_format(script->arena, "; this word holds %s",
                                                 text_name_character(script->arena, invisible))
                                 : suggestion_text(script->arena, &suggestion);
    Tcl_SetObjResult(tcl,
                     Tcl_ObjPrintf("there is no command '%s' here%s", suggestion.wanted, hint));
    return TCL_ERROR;
}

/*
 * Tcl's own count of commands stands still in a loop like `while 1 {}`. So we keep its limit at
 * zero, which makes it call us at every check, and count the calls. Setting the limit again is how
 * a handler lets the script go on.
 */
static void count_step(void *data, Tcl_Interp *tcl)
{
    Script *script = data;
    if (script->steps < LIMIT_SCRIPT_STEPS) {
        script->steps++;
        Tcl_LimitSetCommands(tcl, 0);
    }
}

static void limit_work(Script *script)
{
    Tcl_SetRecursionLimit(script->tcl, LIMIT_NESTING);
    Tcl_LimitAddHandler(script->tcl, TCL_LIMIT_COMMANDS, count_step, script, NULL);
    Tcl_LimitSetCommands(script->tcl, 0);
    Tcl_LimitTypeSet(script->tcl, TCL_LIMIT_COMMANDS);
}

void script_set_variable(Script *script, const char *name, const char *value)
{
    Tcl_SetVar(script->tcl, name, value, TCL_GLOBAL_ONLY);
}

/* The synthetic target runs on the host, and so asks what that is. */
static void describe_host(Script *script)
{
    struct utsname host = {0};
    uname(&host);
    script_set_variable(script, "tcl_platform(os)", host.sysname);
    script_set_variable(script, "tcl_platform(machine)", host.machine);
}

Script *script_open(Diagnostics *diagnostics, const Command *commands, size_t count, void *context)
{
    Arena *arena = arena_child(diagnostics->arena);
    Script *script = arena_new(arena, Script, 1);
    watchdog_start(arena);
    *script = (Script){arena, diagnostics, Tcl_CreateInterp(), commands, count, .context = context};
    if (Tcl_MakeSafe(script->tcl) != TCL_OK ||
        Tcl_EvalEx(script->tcl, confinement, -1, 0) != TCL_OK)
        arena_abandon(arena, "this Tcl cannot be made safe");
    limit_work(script);
    describe_host(script);
    Handler *handlers = arena_new(arena, Handler, count);
    for (size_t at = 0; at < count; at++) {
        handlers[at] = (Handler){script, &commands[at]};
        Tcl_CreateCommand(script->tcl, commands[at].name, call_command, &handlers[at], NULL);
    }
    Tcl_CreateCommand(script->tcl, "unknown", call_unknown, script, NULL);
    return script;
}

void script_close(Script *script)
{
    Tcl_DeleteInterp(script->tcl);
    arena_free(script->arena);
}

const char *script_keep(Script *script, const char *argument)
{
    return arena_string(script->diagnostics->arena, argument);
}

Strings script_split(Script *script, const char *list)
{
    Strings items = {0};
    int count;
    const char **words;
    size_t length = strlen(list);
    if (Tcl_SplitList(script->tcl, tcl_text_from_utf8(script->arena, list, &length), &count,
                      &words) != TCL_OK) {
        report_failure(script, script->running.start);
        return items;
    }
    for (int at = 0; at < count; at++)
        array_push(script->diagnostics->arena, &items,
                   script_keep(script, tcl_text_to_utf8(script->arena, words[at])));
    Tcl_Free((char *)words);
    return items;
}

bool script_check_path(Script *script, const char *path, Position position)
{
    const bool leaves = *path == '/' || strstr(string_format(script->arena, "/%s/", path), "/../");
    if (leaves)
        diagnostics_error(script->diagnostics, position,
                          "'%s' leads out of its folder, which CDL files may not do", path);
    return !leaves;
}
