/* Stands in for baseline.c where its library is not installed. */
#include "interpreter/check/baseline.h"

bool baseline_read(Arena *arena, const Source *source, Findings *findings, Diagnostics *diagnostics)
{
    (void)arena;
    (void)findings;
    diagnostics_error(diagnostics, (Position){.source = source},
                      "reading a baseline is not built; install libjansson-dev and build again");
    return false;
}
