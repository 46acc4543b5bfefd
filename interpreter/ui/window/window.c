/*
 * The window. The Tcl scripts beside this file are built into the module and do all the drawing,
 * starting from layout.tcl. They reach the presenter through one command, which bridge.c defines.
 */
#include "interpreter/ui/front_end.h"
#include "interpreter/ui/window/bridge.h"
#include "interpreter/ui/window/objects.h"

#include <stdlib.h>
#include <tk.h>

#undef Status /* Xlib has a macro by the name of our type */

extern const char window_script[];

static bool start(Tcl_Interp *interpreter, Presenter *presenter)
{
    bridge_install(interpreter, presenter);
    return Tcl_Init(interpreter) == TCL_OK &&
           Tcl_SetSystemEncoding(interpreter, "utf-8") == TCL_OK &&
           Tcl_SetVar(interpreter, "argv", "-name cmlconfigure", TCL_GLOBAL_ONLY) &&
           Tk_Init(interpreter) == TCL_OK &&
           Tcl_EvalEx(interpreter, window_script, -1, TCL_EVAL_GLOBAL) == TCL_OK;
}

static const char *run(Presenter *presenter, Status *status)
{
    const char *display = getenv("DISPLAY");
    if (!display || !*display)
        return "there is no display, as DISPLAY is not set";
    Tcl_FindExecutable(NULL);
    Tcl_Interp *interpreter = Tcl_CreateInterp();
    const char *problem = NULL;
    if (start(interpreter, presenter))
        Tk_MainLoop();
    else
        problem = object_text(presenter->session->arena, Tcl_GetObjResult(interpreter));
    Tcl_DeleteInterp(interpreter);
    *status = STATUS_DONE;
    return problem;
}

const FrontEnd window_module = {run};
