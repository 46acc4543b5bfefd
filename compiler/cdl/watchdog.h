/*
 * Tcl checks its limits only between commands, and cannot recover from a lack of memory or stack.
 * While a watchdog is on, each of those ends the process with a message and status 1, rather than
 * with a hang or a crash. Nothing has been written at that stage, so nothing is lost.
 */
#ifndef COMPILER_CDL_WATCHDOG_H
#define COMPILER_CDL_WATCHDOG_H

#include "common/arena.h"

/* It is on until the arena is freed. */
void watchdog_start(Arena *arena);

/* Allows 20 more seconds of the processor's time. Waiting, or being stopped, costs none. */
void watchdog_restart_clock(void);

#endif
