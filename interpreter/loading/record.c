#include "interpreter/loading/record.h"

#include "interpreter/loading/roles.h"

/* ROLE_COUNT for an item that is only a remark on a line. A whole file has its roles revised. */
static Role first_role(ItemKind kind)
{
    switch (kind) {
    case ITEM_SETTING:
    case ITEM_REPLACED:
    case ITEM_DERIVED:
        return ROLE_WISH;
    case ITEM_INFERRED:
        return ROLE_INFERRED;
    case ITEM_NOT_SET:
        return ROLE_COMMENT;
    case ITEM_UNKNOWN:
    case ITEM_UNFIT:
    case ITEM_MALFORMED:
        return ROLE_UNUSABLE;
    default:
        return ROLE_COUNT;
    }
}

static Line line_of(const Item *item)
{
    Line line = {item->symbol, item->value, item->position,
                 .role = (uint8_t)first_role(item->kind)};
    if (line.role != ROLE_UNUSABLE)
        return line;
    line.value = NONE;
    line.fate = item->kind == ITEM_UNKNOWN ? FATE_UNKNOWN : FATE_LOST;
    if (item->kind != ITEM_UNFIT)
        line.symbol = NONE;
    if (item->kind == ITEM_UNKNOWN)
        line.unknown_name = item->text;
    return line;
}

/* Room for all the lines is made first, since they point to one another. */
static void add_lines(LoadedFile *file, const Items *items, uint32_t *latest)
{
    uint32_t first_of_step = 0;
    array_reserve(file->arena, &file->lines, items->count);
    array_each (const Item, item, items) {
        if (item->kind == ITEM_COMMIT || item->kind == ITEM_FREEZE)
            first_of_step = file->lines.count;
        if (first_role(item->kind) == ROLE_COUNT)
            continue;
        Line *line = &file->lines.items[file->lines.count];
        *line = line_of(item);
        line->has_old_name = item > items->items && item[-1].kind == ITEM_RENAMED;
        file->has_unknown_names |= item->kind == ITEM_UNKNOWN;
        if (line_is_answer(line)) {
            if (latest[line->symbol] != NONE && latest[line->symbol] >= first_of_step)
                file->lines.items[latest[line->symbol]].replaced_by = line;
            latest[line->symbol] = file->lines.count;
        }
        file->lines.count++;
    }
}

static void compare_first_file(Record *record, const Engine *engine, const Items *items,
                               const uint32_t *line_of_symbol)
{
    bool is_exact = true;
    record->unmet.count = 0;
    array_each (const Item, item, items) {
        if (item->kind != ITEM_SETTING && item->kind != ITEM_DERIVED)
            is_exact &= item->kind == ITEM_HEADING;
        else if (!engine_has_value(engine, item->symbol, item->value))
            array_push(record->arena, &record->unmet, item->symbol);
    }
    for (SymbolId id = 0; id < engine_rulebase(engine)->symbols.count && is_exact; id++)
        is_exact = (line_of_symbol[id] != NONE) == engine_is_saved(engine, id);
    record->is_exact = is_exact && record->unmet.count == 0;
}

static bool names_symbol(const Item *item)
{
    return item->kind == ITEM_SETTING || item->kind == ITEM_NOT_SET || item->kind == ITEM_MENTION;
}

void record_add(Record *record, const Engine *engine, LoadedFile blank, const Items *items,
                const Requests *dropped)
{
    const uint32_t symbols = engine_rulebase(engine)->symbols.count;
    LoadedFile *file = arena_new(blank.arena, LoadedFile, 1);
    Arena *scratch = arena_child(blank.arena);
    uint32_t *latest = array_of_none(scratch, symbols);
    *file = blank;
    file->number = record->ever_loaded;
    file->step = engine_steps(engine);
    add_lines(file, items, latest);
    array_each (const Request, offer, dropped)
        file->lines.items[latest[offer->symbol]].dropped_for = offer->dropped_for;
    bool has_heading = false;
    array_each (const Item, item, items)
        has_heading |= item->kind == ITEM_HEADING;
    roles_assign(scratch, engine, file, has_heading);
    if (record->ever_loaded == 0)
        compare_first_file(record, engine, items, latest);
    if (!record->known_after) {
        record->answered_after = arena_new(record->arena, uint32_t, symbols);
        record->known_after = arena_new(record->arena, uint32_t, symbols);
    }
    arena_free(scratch);
    array_push(record->arena, &record->files, file);
    record->ever_loaded++;
    array_each (const Item, item, items)
        if (names_symbol(item) && record->known_after[item->symbol] == 0)
            record->known_after[item->symbol] = record->ever_loaded;
}

void record_abandon(Record *record, const Rulebase *rulebase, uint32_t loaded)
{
    for (SymbolId id = 0; record->ever_loaded > loaded && id < rulebase->symbols.count; id++)
        if (record->known_after[id] > loaded)
            record->known_after[id] = 0;
    record->ever_loaded = loaded;
    array_each (LoadedFile *const, file, &record->files)
        (*file)->is_settled = true;
}

void record_forget(Record *record, const Arena *arena)
{
    uint32_t kept = 0;
    array_each (LoadedFile *const, file, &record->files)
        if ((*file)->arena != arena)
            record->files.items[kept++] = *file;
    record->files.count = kept;
}

void record_answer(const Record *record, SymbolId symbol)
{
    if (record->answered_after)
        record->answered_after[symbol] = record->ever_loaded;
}

void record_transaction(const Record *record, const Engine *engine)
{
    array_each (const Request, request, engine_requests(engine))
        record_answer(record, request->symbol);
    array_each (const Change, change, engine_changes(engine))
        record_answer(record, change->symbol);
}

const LoadedFile *record_file_of(const Record *record, const Source *source)
{
    array_each (LoadedFile *const, file, &record->files)
        array_each (const Line, line, &(*file)->lines)
            if (line->position.source == source)
                return *file;
    return NULL;
}
