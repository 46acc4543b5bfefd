#include "interpreter/ui/window/bridge.h"

#include "interpreter/ui/about.h"
#include "interpreter/ui/window/browser.h"
#include "interpreter/ui/window/objects.h"

#include <string.h>

/* One use of the command, with its arguments read as its signature says. */
typedef struct {
    Presenter *presenter;
    const Session *session;
    Arena *arena;
    Row row;
    int number;
    Strings texts;
} Call;

static Tcl_Obj *outcome(Outcome which)
{
    static const char *const names[OUTCOME_COUNT] = {[OUTCOME_DONE] = "done",
                                                     [OUTCOME_FAILED] = "failed",
                                                     [OUTCOME_REFUSED] = "refused",
                                                     [OUTCOME_BLOCKED] = "blocked",
                                                     [OUTCOME_PLANNED] = "planned"};
    return object_of_text(names[which]);
}

/* The session as a whole */

static Tcl_Obj *icon(const Call *call)
{
    const Rulebase *rulebase = call->session->rulebase;
    return object_of_text(rulebase_help(rulebase, rulebase->heading.icon));
}

static Tcl_Obj *status(const Call *call)
{
    const Session *session = call->session;
    Tcl_Obj *facts = Tcl_NewObj();
    object_put(facts, "banner", object_of_text(row_prompt(session, call->arena, ROW_TOP)));
    object_put(facts, "file", object_of_text(session_usual_file(call->presenter->session)));
    object_put(facts, "needs_file",
               Tcl_NewBooleanObj(destinations_are_empty(&session->options.destinations)));
    object_put(facts, "is_modified", Tcl_NewBooleanObj(session_has_unsaved_changes(session)));
    object_put(facts, "shows_suppressed", Tcl_NewBooleanObj(session->options.show_suppressed));
    object_put(facts, "only_new", Tcl_NewBooleanObj(session->options.only_new));
    object_put(facts, "can_undo", Tcl_NewBooleanObj(session_can_undo(session)));
    object_put(facts, "can_redo", Tcl_NewBooleanObj(session_can_redo(session)));
    return facts;
}

static Tcl_Obj *report(const Call *call)
{
    return object_of_page(call->session->rulebase, call->arena, &call->presenter->report);
}

static Tcl_Obj *print_report(const Call *call)
{
    presenter_print_report(call->presenter);
    return Tcl_NewObj();
}

static Tcl_Obj *warm_up(const Call *call)
{
    search_prepare(call->presenter->session);
    return Tcl_NewObj();
}

/* Rows */

static Tcl_Obj *children(const Call *call)
{
    const Indices rows = outline_children(&call->presenter->outline, call->arena, call->row.id);
    return object_of_ids(&rows);
}

static Tcl_Obj *parent(const Call *call)
{
    return object_of_id(outline_parent(&call->presenter->outline, call->row.id));
}

static Tcl_Obj *shows(const Call *call)
{
    return Tcl_NewBooleanObj(outline_shows(&call->presenter->outline, call->row.id));
}

static Tcl_Obj *reveal(const Call *call)
{
    outline_reveal(&call->presenter->outline, call->row.id);
    return Tcl_NewObj();
}

static Tcl_Obj *show_suppressed(const Call *call)
{
    presenter_show_suppressed(call->presenter, call->number);
    return outcome(OUTCOME_DONE);
}

static Tcl_Obj *find(const Call *call)
{
    const char *name = call->texts.items[0];
    const SymbolId symbol = rulebase_find(call->session->rulebase, name, strlen(name));
    return object_of_id(symbol == NONE ? NONE : outline_row_of(call->session, symbol));
}

static Tcl_Obj *search(const Call *call)
{
    const Indices rows = search_words(call->presenter->session, call->arena, call->texts.items[0]);
    return object_of_ids(&rows);
}

static Tcl_Obj *changes(const Call *call)
{
    const Indices rows = review_changes(call->presenter->session, call->arena);
    return object_of_ids(&rows);
}

static Tcl_Obj *new_questions(const Call *call)
{
    const Indices rows = review_new_questions(call->presenter->session, call->arena);
    return object_of_ids(&rows);
}

static Tcl_Obj *row(const Call *call)
{
    return object_of_row(call->presenter, call->arena, &call->row);
}

static Tcl_Obj *about(const Call *call)
{
    Page page = {.arena = call->arena};
    about_fully(call->session, &call->row, &page);
    return object_of_page(call->session->rulebase, call->arena, &page);
}

/* What a row's editor starts from. */
static Tcl_Obj *editor(const Call *call)
{
    const RowOptions options = row_options(call->session, call->arena, &call->row);
    Tcl_Obj *labels = Tcl_NewObj();
    array_each (const RowOption, option, &options)
        object_append(labels, object_of_text(option->label));
    Tcl_Obj *facts = row(call);
    object_put(facts, "options", labels);
    object_put(facts, "text",
               object_of_text(call->row.symbol == NONE ? "" : row_text(call->session, &call->row)));
    return facts;
}

/* Actions */

static Tcl_Obj *set_switch(const Call *call)
{
    const char *state = call->texts.items[0];
    if (!row_has_switch(&call->row))
        return NULL;
    return outcome(presenter_switch(call->presenter, &call->row,
                                    strcmp(state, "next") == 0
                                        ? row_next_state(call->session, &call->row)
                                    : *state == 'm' ? VALUE_M
                                                    : value_of_truth(*state == 'y')));
}

static Tcl_Obj *pick(const Call *call)
{
    const RowOptions options = row_options(call->session, call->arena, &call->row);
    if ((uint32_t)call->number >= options.count)
        return NULL;
    return outcome(presenter_pick(call->presenter, &options.items[call->number]));
}

static Tcl_Obj *type(const Call *call)
{
    if (call->row.symbol == NONE)
        return NULL;
    return outcome(presenter_type(call->presenter, &call->row, call->texts.items[0]));
}

static Tcl_Obj *reset(const Call *call)
{
    return outcome(presenter_reset(call->presenter, &call->row));
}

static Tcl_Obj *needs_saving(const Call *call)
{
    return Tcl_NewBooleanObj(session_needs_saving(call->session, call->arena));
}

static Tcl_Obj *plan_notice(const Call *call)
{
    return object_of_text(presenter_plan_notice(call->presenter, call->arena));
}

static Tcl_Obj *find_plan(const Call *call)
{
    return outcome(presenter_find_plan(call->presenter));
}

static Tcl_Obj *next_plan(const Call *call)
{
    return outcome(presenter_next_plan(call->presenter));
}

static Tcl_Obj *apply_plan(const Call *call)
{
    return outcome(presenter_apply_plan(call->presenter));
}

static Tcl_Obj *undo(const Call *call)
{
    return object_of_id(presenter_undo(call->presenter));
}

static Tcl_Obj *redo(const Call *call)
{
    return object_of_id(presenter_redo(call->presenter));
}

static Tcl_Obj *load(const Call *call)
{
    return outcome(presenter_load(call->presenter, call->texts.items[0], call->number));
}

static Tcl_Obj *save(const Call *call)
{
    const char *path = call->texts.items[0];
    return outcome(presenter_save(call->presenter, *path ? path : NULL, call->number));
}

/* Browsers */

static Tcl_Obj *browsers(const Call *call)
{
    const Strings commands = browser_commands(call->arena);
    Tcl_Obj *list = Tcl_NewObj();
    array_each (const char *const, command, &commands)
        object_append(list, object_of_text(*command));
    return list;
}

static Tcl_Obj *start_browser(const Call *call)
{
    return Tcl_NewIntObj(browser_start(call->arena, call->texts.items[0], call->texts.items[1]));
}

static Tcl_Obj *watch_browser(const Call *call)
{
    static const char *const states[] = {
        [BROWSER_RUNNING] = "running", [BROWSER_SUCCEEDED] = "done", [BROWSER_FAILED] = "failed"};
    return object_of_text(states[browser_state(call->number)]);
}

typedef struct {
    const char *name;
    const char *signature;             /* a letter an argument: a row, a number or a text */
    Tcl_Obj *(*run)(const Call *call); /* returns NULL if the arguments make no sense */
} Subcommand;

static const Subcommand subcommands[] = {
    {"icon", "", icon},
    {"status", "", status},
    {"report", "", report},
    {"print_report", "", print_report},
    {"warm_up", "", warm_up},
    {"children", "r", children},
    {"parent", "r", parent},
    {"shows", "r", shows},
    {"reveal", "r", reveal},
    {"show_suppressed", "n", show_suppressed},
    {"find", "t", find},
    {"search", "t", search},
    {"changes", "", changes},
    {"new_questions", "", new_questions},
    {"row", "r", row},
    {"about", "r", about},
    {"editor", "r", editor},
    {"switch", "rt", set_switch},
    {"pick", "rn", pick},
    {"type", "rt", type},
    {"reset", "r", reset},
    {"needs_saving", "", needs_saving},
    {"plan_notice", "", plan_notice},
    {"find_plan", "", find_plan},
    {"next_plan", "", next_plan},
    {"apply_plan", "", apply_plan},
    {"undo", "", undo},
    {"redo", "", redo},
    {"load", "tn", load},
    {"save", "tn", save},
    {"browsers", "", browsers},
    {"start_browser", "tt", start_browser},
    {"watch_browser", "n", watch_browser},
    {NULL, NULL, NULL},
};

static bool read_argument(Call *call, char kind, Tcl_Obj *argument)
{
    if (kind == 't') {
        array_push(call->arena, &call->texts, object_text(call->arena, argument));
        return true;
    }
    if (Tcl_GetIntFromObj(NULL, argument, &call->number) != TCL_OK)
        return false;
    if (kind == 'n')
        return true;
    if ((uint32_t)call->number >= outline_size(call->session->rulebase))
        return false;
    call->row = row_describe(call->session, call->arena, (RowId)call->number);
    return true;
}

static int dispatch(ClientData context, Tcl_Interp *interpreter, int count, Tcl_Obj *const words[])
{
    int index;
    if (count < 2 ||
        Tcl_GetIndexFromObjStruct(interpreter, words[1], subcommands, sizeof(Subcommand),
                                  "subcommand", TCL_EXACT, &index) != TCL_OK)
        return TCL_ERROR;
    const Subcommand *subcommand = &subcommands[index];
    Presenter *presenter = context;
    Call call = {presenter, presenter->session, .arena = arena_child(presenter->session->arena)};
    bool is_sound = strlen(subcommand->signature) == (size_t)count - 2;
    for (int at = 2; at < count && is_sound; at++)
        is_sound = read_argument(&call, subcommand->signature[at - 2], words[at]);
    Tcl_Obj *result = is_sound ? subcommand->run(&call) : NULL;
    arena_free(call.arena);
    Tcl_SetObjResult(interpreter,
                     result ? result : Tcl_ObjPrintf("bad arguments for cml %s", subcommand->name));
    return result ? TCL_OK : TCL_ERROR;
}

void bridge_install(Tcl_Interp *interpreter, Presenter *presenter)
{
    Tcl_CreateObjCommand(interpreter, "cml", dispatch, presenter, NULL);
}
