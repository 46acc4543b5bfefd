#include "common/cache.h"

#include "common/model/wire.h"
#include "common/program.h"

#include <string.h>

static const char magic[] = "cml cache 2";

static void put_inputs(Buffer *out, const CachedInputs *inputs)
{
    wire_put(out, inputs->count);
    array_each (const CachedInput, input, inputs) {
        wire_put_string(out, input->key);
        wire_put_string(out, input->found);
        wire_put_string(out, input->status);
    }
}

void cache_encode(const Cache *cache, Buffer *file)
{
    Buffer body = {.arena = file->arena};
    wire_put_string(&body, cache->label);
    wire_put_string(&body, cache->rulebase);
    put_inputs(&body, &cache->inputs);
    put_inputs(&body, &cache->tools);
    wire_put(&body, cache->probes.count);
    array_each (const CachedProbe, probe, &cache->probes) {
        wire_put_string(&body, probe->command);
        wire_put_string(&body, probe->answer);
    }
    wire_put_string(file, magic);
    wire_put_string(file, program_version);
    wire_put_string(file, freshness_digest(file->arena, body.items, body.count));
    buffer_append(file, body.items, body.count);
}

static CachedInputs get_inputs(Arena *arena, Reader *reader)
{
    const uint32_t count = wire_get_count(reader, 3);
    const CachedInputs inputs = {arena_new(arena, CachedInput, count), count, count};
    array_each (CachedInput, input, &inputs) {
        input->key = wire_get_string(reader);
        input->found = wire_get_string(reader);
        input->status = wire_get_string(reader);
        wire_require(reader, *input->key);
    }
    return inputs;
}

const Cache *cache_read(Arena *arena, const char *path)
{
    Buffer bytes = {.arena = arena};
    if (source_read_bytes(path, &bytes) != 0)
        return NULL;
    const uint8_t *start = (const uint8_t *)bytes.items;
    Reader reader = {start, start + bytes.count, false};
    wire_require(&reader, strcmp(wire_get_string(&reader), magic) == 0);
    wire_require(&reader, strcmp(wire_get_string(&reader), program_version) == 0);
    const char *digest = wire_get_string(&reader);
    const size_t size = (size_t)(reader.end - reader.at);
    wire_require(&reader, strcmp(digest, freshness_digest(arena, reader.at, size)) == 0);

    Cache *cache = arena_new(arena, Cache, 1);
    cache->label = wire_get_string(&reader);
    cache->rulebase = wire_get_string(&reader);
    cache->inputs = get_inputs(arena, &reader);
    cache->tools = get_inputs(arena, &reader);
    for (uint32_t left = wire_get_count(&reader, 2); left > 0; left--) {
        CachedProbe probe = {.command = wire_get_string(&reader)};
        probe.answer = wire_get_string(&reader);
        array_push(arena, &cache->probes, probe);
    }
    return reader.failed ? NULL : cache;
}

const char *cache_identify(Arena *arena, const void *rulebase, size_t size)
{
    /* The header holds the checksums of all the rest, which loading verifies. */
    enum { BEYOND_HEADER = 256 };
    return freshness_digest(arena, rulebase, size < BEYOND_HEADER ? size : BEYOND_HEADER);
}

static bool is_same(const char *now, const char *then)
{
    return now && strcmp(now, then) == 0;
}

/* What a check has learnt of folders from the last file that it expected to be absent. */
typedef struct {
    const char *path;
    size_t present; /* so many of its bytes name a folder, with the slash */
    size_t absent;  /* so many name one that is not there; or zero */
} Trail;

/* Outside the source tree, each rule file was first sought in vain. One look settles a folder. */
static bool is_in_absent_folder(Arena *arena, Trail *trail, const char *path)
{
    size_t shared = 0;
    while (path[shared] && path[shared] == trail->path[shared])
        shared++;
    if (trail->absent > 0 && shared >= trail->absent)
        return true;
    *trail = (Trail){path, shared < trail->present ? shared : trail->present, 0};
    for (const char *slash; (slash = strchr(path + trail->present, '/'));) {
        const size_t length = (size_t)(slash - path) + 1;
        if (is_same(freshness_look(arena, INPUT_NAMED, arena_copy(arena, path, length)), "")) {
            trail->absent = length;
            return true;
        }
        trail->present = length;
    }
    return false;
}

static bool holds(Arena *arena, Trail *trail, const CachedInput *input)
{
    const char *name = input->key + 1;
    if (*input->key == INPUT_EXISTENCE && !*input->found && is_in_absent_folder(arena, trail, name))
        return true;
    return (*input->status && is_same(freshness_status(arena, name), input->status)) ||
           is_same(freshness_look(arena, *input->key, name), input->found);
}

bool cache_inputs_hold(Arena *arena, const CachedInputs *inputs)
{
    Arena *scratch = arena_child(arena);
    Trail trail = {.path = ""};
    uint32_t at = 0;
    while (at < inputs->count && holds(scratch, &trail, &inputs->items[at]))
        at++;
    arena_free(scratch);
    return at == inputs->count;
}
