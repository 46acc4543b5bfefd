/*
 * The rulebase file: a checked header, then sections that are compressed apart. cml-files(5)
 * gives the layout. Equal rulebases give equal bytes.
 */
#ifndef COMMON_MODEL_RULEBASE_FILE_H
#define COMMON_MODEL_RULEBASE_FILE_H

#include "common/diagnostics.h"
#include "common/model/compression.h"
#include "common/model/rulebase.h"
#include "common/model/wire.h"

/* The format that is written. Every earlier one is read. */
enum { RULEBASE_FORMAT = 2 };

typedef enum { SECTION_CORE, SECTION_DETAILS, SECTION_HELP, SECTION_INPUTS, SECTION_COUNT } Section;

/* Appends the file. `inputs` is the compiler's own record of what it read. */
void rulebase_encode(const Rulebase *rulebase, const Buffer *inputs, Compression compression,
                     Buffer *file);

/* The last step of that: compresses finished sections and puts the header before them. */
void rulebase_pack(const Buffer sections[SECTION_COUNT], Compression compression, Buffer *file);

/* Reads a rulebase from bytes that outlive it. Returns NULL and sets `problem` if it cannot. */
Rulebase *rulebase_decode(Arena *arena, const void *bytes, size_t size, const char **problem);

/*
 * The same without the checksums of the sections. The result is safe to use, but can be trusted
 * only after rulebase_is_intact(), which another thread can see to.
 */
Rulebase *rulebase_decode_on_trust(Arena *arena, const void *bytes, size_t size,
                                   const char **problem);
bool rulebase_is_intact(Arena *arena, const void *bytes, size_t size);

/* A twin of a decoded rulebase, for another thread. The two share only the bytes. */
Rulebase *rulebase_decode_again(Arena *arena, const Rulebase *rulebase);

/* Reads a rulebase file, or reports why not and returns NULL. */
Rulebase *rulebase_load(Arena *arena, const char *path, Diagnostics *diagnostics);

/* The inflated bytes of one section of a decoded rulebase. */
Reader rulebase_section(Arena *arena, const Rulebase *rulebase, Section section);

/* For the accessors of rulebase.h. A section that proves unsound abandons the work in hand. */
void rulebase_unpack_details(const Rulebase *rulebase);
void rulebase_unpack_help(const Rulebase *rulebase);

#endif
