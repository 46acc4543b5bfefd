/* The Tcl command `cml`, which is all that the window's script can see of the configuration. */
#ifndef INTERPRETER_UI_WINDOW_BRIDGE_H
#define INTERPRETER_UI_WINDOW_BRIDGE_H

#include "interpreter/ui/presenter.h"

#include <tcl.h>

void bridge_install(Tcl_Interp *interpreter, Presenter *presenter);

#endif
