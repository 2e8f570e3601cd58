/* Lists from and to their wire form, which the library reads and writes. */
#include "internal.h"

#include <CSlim/SlimListDeserializer.h>
#include <CSlim/SlimListSerializer.h>
#include <CSlim/SlimUtil.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    slimwire_writer writer;
    slimwire_mark mark;
} OpenList;

static void open_list(OpenList *open) {
    slimwire_writer_init(&open->writer, SLIMWIRE_DIALECT_UTF16, NULL, SLIMWIRE_GROW);
    slimwire_writer_open(&open->writer, &open->mark);
}

/* Null if a write was refused. */
static char *finish_list(OpenList *open) {
    slimwire_text wire = {NULL, 0};
    slimwire_writer_close(&open->writer, &open->mark);
    slimwire_writer_finish_list(&open->writer, &wire, NULL);
    char *copy = slimwire_cslim_copy(wire);
    slimwire_writer_free(&open->writer);
    return copy;
}

char *slimwire_cslim_serialize(const SlimList *list) {
    if (list && list->is_spoiled) {
        return NULL;
    }
    OpenList open;
    open_list(&open);
    for (const SlimListIterator *place = list ? list->first : NULL; place; place = place->next) {
        slimwire_writer_text(&open.writer,
                             slimwire_cslim_text(place->string ? place->string : "null"));
    }
    return finish_list(&open);
}

/* A fixture that writes a list by hand may count code points, as CSlim does, or bytes. */
char *slimwire_cslim_recount(const char *serialized) {
    const slimwire_dialect dialects[] = {SLIMWIRE_DIALECT_UTF16, SLIMWIRE_DIALECT_CODE_POINTS,
                                         SLIMWIRE_DIALECT_BYTES};
    const slimwire_text text = slimwire_cslim_text(serialized);
    for (size_t index = 0; index < sizeof dialects / sizeof *dialects; index++) {
        slimwire_list items;
        if (slimwire_list_open(&items, text, dialects[index], NULL) != SLIMWIRE_OK) {
            continue;
        }
        OpenList open;
        slimwire_item item;
        open_list(&open);
        while (slimwire_list_next(&items, &item) == SLIMWIRE_OK) {
            slimwire_writer_translate(&open.writer, &item);
        }
        return finish_list(&open);
    }
    return NULL;
}

char *slimwire_cslim_string_of(const slimwire_item *item) {
    slimwire_list items;
    if (item->kind != SLIMWIRE_ITEM_LIST || slimwire_item_list(item, &items) != SLIMWIRE_OK) {
        return slimwire_cslim_copy(item->text);
    }
    OpenList open;
    slimwire_item inner;
    open_list(&open);
    while (slimwire_list_next(&items, &inner) == SLIMWIRE_OK) {
        slimwire_writer_item(&open.writer, &inner);
    }
    return finish_list(&open);
}

char *SlimList_Serialize(SlimList *list) {
    char *serialized = slimwire_cslim_serialize(list);
    if (serialized) {
        return serialized;
    }
    return CSlim_BuyString(StatementExecutor_FixtureError("An item of the list is not UTF-8"));
}

void SlimList_Release(char *serialized) { free(serialized); }

int SlimList_SerializedLength(SlimList *list) {
    char *serialized = SlimList_Serialize(list);
    const size_t size = strlen(serialized);
    free(serialized);
    return (int)size;
}

SlimList *SlimList_Deserialize(const char *serialized) {
    char *wire = slimwire_cslim_recount(serialized);
    SlimList *list = NULL;
    slimwire_list items;
    slimwire_item item;
    if (slimwire_list_open(&items, slimwire_cslim_text(wire), SLIMWIRE_DIALECT_UTF16, NULL) ==
        SLIMWIRE_OK) {
        list = SlimList_Create();
        while (slimwire_list_next(&items, &item) == SLIMWIRE_OK) {
            SlimList_AddBuffer(list, item.text.data, (int)item.text.size);
        }
    }
    free(wire);
    return list;
}
