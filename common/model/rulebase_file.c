#include "common/model/rulebase_file.h"

#include "common/model/sections.h"

#include <errno.h>
#include <string.h>

/* The line ends and the high bit show a transfer that treated the file as text. */
static const char magic[8] = "\x89"
                             "CML\r\n\x1a\n";

/* After the magic come words: the format, three for each section, and the header's checksum. */
enum { WORD = 4, HEADER_SIZE = sizeof magic + (size_t)WORD * (2 + 3 * SECTION_COUNT) };

/* Deflate cannot do better than this, so a section that claims more is lying. */
enum { BEST_RATIO = 1040 };

static const char damaged[] = "the rulebase is damaged; compile it again";

typedef struct {
    const uint8_t *bytes;
    uint32_t size;
    uint32_t inflated_size;
    uint32_t checksum;
} PackedSection;

struct Packed {
    const void *bytes;
    size_t size;
    uint32_t format;
    PackedSection sections[SECTION_COUNT];
    Arena *unfinished; /* of the section that is being unpacked, or that failed to be */
};

static void put_word(Buffer *out, size_t word)
{
    for (int shift = 0; shift < 32; shift += 8)
        buffer_put(out, (char)(word >> shift));
}

static uint32_t take_word(const uint8_t **at)
{
    uint32_t word = 0;
    for (int shift = 0; shift < 32; shift += 8)
        word |= (uint32_t) * (*at)++ << shift;
    return word;
}

void rulebase_pack(const Buffer sections[SECTION_COUNT], Compression compression, Buffer *file)
{
    const uint32_t start = file->count;
    size_t most = HEADER_SIZE;
    for (int index = 0; index < SECTION_COUNT; index++)
        most += compression_bound(sections[index].count);
    array_reserve(file->arena, file, most);
    file->count += HEADER_SIZE;
    Buffer header = {.arena = file->arena};
    buffer_append(&header, magic, sizeof magic);
    put_word(&header, RULEBASE_FORMAT);
    for (const Buffer *section = sections; section < sections + SECTION_COUNT; section++) {
        if (section->count > LIMIT_INFLATED_SIZE)
            arena_abandon(file->arena, "the rulebase would pass its limit of 512 MiB a section");
        const uint32_t at = file->count;
        compression_deflate(section->items, section->count, compression, file);
        const uint32_t size = file->count - at;
        put_word(&header, size);
        put_word(&header, section->count);
        put_word(&header, compression_crc32(file->items + at, size));
    }
    put_word(&header, compression_crc32(header.items, header.count));
    memcpy(file->items + start, header.items, HEADER_SIZE);
}

void rulebase_encode(const Rulebase *rulebase, const Buffer *inputs, Compression compression,
                     Buffer *file)
{
    Arena *scratch = arena_child(file->arena);
    Buffer sections[SECTION_COUNT] = {{.arena = scratch}, {.arena = scratch}, {.arena = scratch}};
    /* Estimates, which spare the buffers from growing step by step. */
    const Details *details = rulebase_details(rulebase);
    array_reserve(scratch, &sections[SECTION_CORE],
                  rulebase->names.count + 6 * (size_t)rulebase->nodes.count +
                      24 * (size_t)rulebase->entries.count);
    array_reserve(scratch, &sections[SECTION_DETAILS],
                  details->prose.count +
                      16 * ((size_t)details->clauses.count + rulebase->entries.count));
    sections_put_core(&sections[SECTION_CORE], rulebase);
    sections_put_details(&sections[SECTION_DETAILS], details);
    rulebase_unpack_help(rulebase);
    wire_put_pool(&sections[SECTION_HELP], &rulebase->on_demand->help);
    sections[SECTION_INPUTS] = *inputs;
    rulebase_pack(sections, compression, file);
    arena_free(scratch);
}

static const char *identify_foreign_file(const char *bytes, size_t size)
{
    if (size > 4 && memcmp(bytes, magic, 4) == 0)
        return damaged;
    if (size > 2 &&
        (memcmp(bytes, "(i", 2) == 0 || memcmp(bytes, "(c", 2) == 0 || *bytes == '\x80'))
        return "this looks like a rulebase of the Python tools; compile its rules with cmlcompile";
    return "this is not a rulebase; cmlcompile makes one from rule files";
}

/* Finds the sections. Returns what is wrong, or NULL. */
static const char *read_header(Arena *arena, const uint8_t *bytes, size_t size,
                               struct Packed *packed)
{
    if (size < sizeof magic + WORD || memcmp(bytes, magic, sizeof magic) != 0)
        return identify_foreign_file((const char *)bytes, size);
    const uint8_t *at = bytes + sizeof magic;
    packed->format = take_word(&at);
    if (packed->format == 0 || packed->format > RULEBASE_FORMAT)
        return string_format(arena,
                             "the rulebase has format %u and this version reads up to format %d; "
                             "compile it again",
                             packed->format, RULEBASE_FORMAT);
    if (size < HEADER_SIZE)
        return damaged;

    size_t used = HEADER_SIZE;
    for (int index = 0; index < SECTION_COUNT; index++) {
        PackedSection *section = &packed->sections[index];
        section->bytes = bytes + used;
        section->size = take_word(&at);
        section->inflated_size = take_word(&at);
        section->checksum = take_word(&at);
        if (section->size > size - used || section->inflated_size > LIMIT_INFLATED_SIZE ||
            section->inflated_size / BEST_RATIO > section->size)
            return damaged;
        used += section->size;
    }
    return used == size && take_word(&at) == compression_crc32(bytes, HEADER_SIZE - WORD) ? NULL
                                                                                          : damaged;
}

static const char *find_damage(Arena *arena, const void *bytes, size_t size)
{
    struct Packed packed = {0};
    const char *problem = read_header(arena, bytes, size, &packed);
    for (const PackedSection *section = packed.sections;
         !problem && section < packed.sections + SECTION_COUNT; section++)
        if (section->checksum != compression_crc32(section->bytes, section->size))
            problem = damaged;
    return problem;
}

bool rulebase_is_intact(Arena *arena, const void *bytes, size_t size)
{
    return !find_damage(arena, bytes, size);
}

Reader rulebase_section(Arena *arena, const Rulebase *rulebase, Section section)
{
    const PackedSection *packed = &rulebase->on_demand->packed->sections[section];
    uint8_t *bytes = arena_new(arena, uint8_t, packed->inflated_size);
    Reader reader = {bytes, bytes + packed->inflated_size, false};
    wire_require(&reader, compression_inflate(arena, packed->bytes, packed->size, bytes,
                                              packed->inflated_size));
    return reader;
}

static bool is_whole(const Reader *reader)
{
    return !reader->failed && reader->at == reader->end;
}

Rulebase *rulebase_decode_on_trust(Arena *arena, const void *bytes, size_t size,
                                   const char **problem)
{
    Rulebase *rulebase = rulebase_create(arena);
    rulebase->on_demand->packed = arena_new(arena, struct Packed, 1);
    *rulebase->on_demand->packed = (struct Packed){.bytes = bytes, .size = size};
    *problem = read_header(arena, bytes, size, rulebase->on_demand->packed);
    if (*problem)
        return NULL;
    Reader reader = rulebase_section(arena, rulebase, SECTION_CORE);
    sections_get_core(&reader, rulebase->on_demand->packed->format, rulebase);
    *problem = is_whole(&reader) ? NULL : damaged;
    return *problem ? NULL : rulebase;
}

Rulebase *rulebase_decode(Arena *arena, const void *bytes, size_t size, const char **problem)
{
    *problem = find_damage(arena, bytes, size);
    return *problem ? NULL : rulebase_decode_on_trust(arena, bytes, size, problem);
}

Rulebase *rulebase_decode_again(Arena *arena, const Rulebase *rulebase)
{
    const struct Packed *packed = rulebase->on_demand->packed;
    const char *problem;
    return rulebase_decode_on_trust(arena, packed->bytes, packed->size, &problem);
}

Rulebase *rulebase_load(Arena *arena, const char *path, Diagnostics *diagnostics)
{
    Buffer bytes = {.arena = arena};
    const int error = source_read_bytes(path, &bytes);
    if (error) {
        diagnostics_error(diagnostics, NOWHERE, "cannot read the rulebase %s: %s%s", path,
                          source_error_text(error),
                          error == ENOENT ? "; cmlcompile makes one from rule files" : "");
        return NULL;
    }
    const char *problem;
    Rulebase *rulebase = rulebase_decode(arena, bytes.items, bytes.count, &problem);
    if (!rulebase)
        diagnostics_error(diagnostics, source_position_named(arena, path, 0), "%s", problem);
    return rulebase;
}

/* Sections are unpacked in an arena of their own, so that each failed attempt can be freed. */
static Reader begin_unpacking(const Rulebase *rulebase, Section section)
{
    struct Packed *packed = rulebase->on_demand->packed;
    if (packed->unfinished)
        arena_free(packed->unfinished);
    packed->unfinished = NULL;
    packed->unfinished = arena_child(rulebase->arena);
    return rulebase_section(packed->unfinished, rulebase, section);
}

static void finish_unpacking(const Rulebase *rulebase, const Reader *reader, bool *is_done)
{
    if (!is_whole(reader))
        arena_abandon(rulebase->arena, damaged);
    rulebase->on_demand->packed->unfinished = NULL;
    *is_done = true;
}

void rulebase_unpack_details(const Rulebase *rulebase)
{
    OnDemand *parts = rulebase->on_demand;
    if (!parts->packed || parts->has_details)
        return;
    Reader reader = begin_unpacking(rulebase, SECTION_DETAILS);
    sections_get_details(parts->packed->unfinished, &reader, parts->packed->format, rulebase,
                         &parts->details);
    finish_unpacking(rulebase, &reader, &parts->has_details);
}

void rulebase_unpack_help(const Rulebase *rulebase)
{
    OnDemand *parts = rulebase->on_demand;
    if (!parts->packed || parts->has_help)
        return;
    Reader reader = begin_unpacking(rulebase, SECTION_HELP);
    wire_get_pool(&reader, &parts->help);
    finish_unpacking(rulebase, &reader, &parts->has_help);
}
