/* SlimList and its iterators. A null list reads as an empty one. */
#include "internal.h"

#include <CSlim/SlimListDeserializer.h>
#include <CSlim/SlimUtil.h>
#include <stdlib.h>
#include <string.h>

SlimList *SlimList_Create(void) { return slimwire_cslim_allocate(sizeof(SlimList)); }

void SlimList_Destroy(SlimList *list) {
    while (SlimList_GetLength(list) > 0) {
        SlimList_PopHead(list);
    }
    free(list);
}

static void add_owned(SlimList *list, char *string) {
    SlimListIterator *item = slimwire_cslim_allocate(sizeof *item);
    item->string = string;
    if (list->last) {
        list->last->next = item;
    } else {
        list->first = item;
    }
    list->last = item;
    list->length++;
}

void SlimList_AddString(SlimList *list, const char *string) {
    add_owned(list, CSlim_BuyString(string));
}

void SlimList_AddBuffer(SlimList *list, const char *bytes, int size) {
    add_owned(list, CSlim_BuyBuf(bytes, size));
}

void SlimList_AddList(SlimList *list, SlimList *inner) {
    char *serialized = slimwire_cslim_serialize(inner);
    list->is_spoiled |= !serialized;
    add_owned(list, serialized);
}

void SlimList_PopHead(SlimList *list) {
    SlimListIterator *head = SlimList_CreateIterator(list);
    if (!head) {
        return;
    }
    list->first = head->next;
    if (--list->length == 0) {
        list->last = NULL;
    }
    SlimList_Iterator_Replace(head, NULL);
    free(head);
}

int SlimList_GetLength(SlimList *list) { return list ? list->length : 0; }

int SlimList_Equals(SlimList *list, SlimList *other) {
    const SlimListIterator *left = SlimList_CreateIterator(list);
    const SlimListIterator *right = SlimList_CreateIterator(other);
    for (; left && right; left = left->next, right = right->next) {
        const bool has_null = !left->string || !right->string;
        if (has_null ? left->string != right->string : strcmp(left->string, right->string) != 0) {
            return false;
        }
    }
    return !left && !right;
}

static SlimListIterator *place_at(SlimList *list, int index) {
    SlimListIterator *place = SlimList_CreateIterator(list);
    SlimList_Iterator_AdvanceBy(&place, index);
    return place;
}

void SlimList_ReplaceAt(SlimList *list, int index, const char *string) {
    SlimList_Iterator_Replace(place_at(list, index), string);
}

char *SlimList_GetStringAt(SlimList *list, int index) {
    return SlimList_Iterator_GetString(place_at(list, index));
}

SlimList *SlimList_GetListAt(SlimList *list, int index) {
    return SlimList_Iterator_GetList(place_at(list, index));
}

double SlimList_GetDoubleAt(SlimList *list, int index) {
    const char *string = SlimList_GetStringAt(list, index);
    return string ? strtod(string, NULL) : 0;
}

SlimList *SlimList_GetHashAt(SlimList *list, int index) {
    const slimwire_text table = slimwire_cslim_text(SlimList_GetStringAt(list, index));
    char *space = slimwire_cslim_allocate(table.size + 1);
    SlimList *rows = SlimList_Create();
    slimwire_hash hash = {{0}};
    slimwire_pair pair;
    slimwire_hash_open(&hash, table);
    while (slimwire_hash_next(&hash, space, table.size, &pair, NULL) == SLIMWIRE_OK) {
        SlimList *row = SlimList_Create();
        add_owned(row, slimwire_cslim_copy(pair.key));
        add_owned(row, slimwire_cslim_copy(pair.value));
        SlimList_AddList(rows, row);
        SlimList_Destroy(row);
    }
    free(space);
    return rows;
}

SlimList *SlimList_GetTailAt(SlimList *list, int index) {
    SlimList *tail = SlimList_Create();
    for (const SlimListIterator *place = place_at(list, index); place; place = place->next) {
        SlimList_AddString(tail, place->string);
    }
    return tail;
}

static void append_list(const char **text, SlimList *list) {
    CSlim_ConcatenateString(text, "[");
    for (SlimListIterator *place = SlimList_CreateIterator(list); place; place = place->next) {
        SlimList *inner = SlimList_Iterator_GetList(place);
        if (inner) {
            append_list(text, inner);
        } else {
            CSlim_ConcatenateString(text, "\"");
            CSlim_ConcatenateString(text, place->string ? place->string : "null");
            CSlim_ConcatenateString(text, "\"");
        }
        CSlim_ConcatenateString(text, place->next ? ", " : "");
    }
    CSlim_ConcatenateString(text, "]");
}

char *SlimList_ToString(SlimList *list) {
    const char *text = CSlim_CreateEmptyString();
    append_list(&text, list);
    return (char *)text;
}

SlimListIterator *SlimList_CreateIterator(SlimList *list) { return list ? list->first : NULL; }

int SlimList_Iterator_HasItem(SlimListIterator *place) { return place != NULL; }

void SlimList_Iterator_Advance(SlimListIterator **place) { SlimList_Iterator_AdvanceBy(place, 1); }

void SlimList_Iterator_AdvanceBy(SlimListIterator **place, int steps) {
    for (; *place && steps > 0; steps--) {
        *place = (*place)->next;
    }
}

char *SlimList_Iterator_GetString(SlimListIterator *place) { return place ? place->string : NULL; }

SlimList *SlimList_Iterator_GetList(SlimListIterator *place) {
    if (place && !place->list) {
        place->list = SlimList_Deserialize(place->string);
    }
    return place ? place->list : NULL;
}

void SlimList_Iterator_Replace(SlimListIterator *place, const char *string) {
    if (!place) {
        return;
    }
    /* The new string may be a part of the old one. */
    char *copy = CSlim_BuyString(string);
    free(place->string);
    SlimList_Destroy(place->list);
    place->string = copy;
    place->list = NULL;
}
