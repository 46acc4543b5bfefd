/* Reads any bytes as a baseline, and then offers its own findings, none of which may be new. */
#include "interpreter/check/baseline.h"
#include "interpreter/check/ledger.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
    const uint8_t *data;
    size_t size;
} Input;

static void read_baseline(Arena *arena, void *context)
{
    const Input *input = context;
    Buffer bytes = {.arena = arena};
    buffer_append(&bytes, input->data, input->size);
    buffer_text(&bytes);
    const Source *source = source_decode("baseline", &bytes);
    Buffer messages = {.arena = arena};
    Diagnostics diagnostics = diagnostics_into(&messages);
    Findings findings = {0};
    if (!source || !baseline_read(arena, source, &findings, &diagnostics))
        return;
    Ledger ledger = {arena, &diagnostics, .rulebases = &(Rulebases){0}};
    ledger_add_baseline(&ledger, &findings);
    array_each (const Finding, finding, &findings)
        ledger_add(&ledger, finding);
    if (ledger.reported.count > 0)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena_guard(read_baseline, &(Input){data, size});
    return 0;
}
