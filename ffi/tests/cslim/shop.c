/* A fixture in C, as they are written for CSlim. */
#include "Fixtures.h"
#include "SlimList.h"
#include "SlimListDeserializer.h"
#include "SlimListSerializer.h"
#include "SlimUtil.h"
#include "compatibility.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    StatementExecutor *executor;
    const char *name;
    char *result;
} Shop;

void *Corner_Shop_Create(StatementExecutor *executor, SlimList *args) {
    if (SlimList_GetLength(args) == 0) {
        SLIM_CONSTRUCTOR_ERROR(executor, "a shop needs a name")
        return NULL;
    }
    Shop *shop = calloc(1, sizeof *shop);
    shop->executor = executor;
    shop->name = CSlim_BuyString(SlimList_GetStringAt(args, 0));
    return shop;
}

void Corner_Shop_Destroy(void *object) {
    Shop *shop = object;
    fprintf(stderr, "closing %s\n", shop->name);
    CSlim_DestroyString(shop->name);
    SlimList_Release(shop->result);
    free(shop);
}

/* Returns a list, and destroys it. */
static char *keep(void *object, SlimList *list) {
    Shop *shop = object;
    SlimList_Release(shop->result);
    shop->result = SlimList_Serialize(list);
    SlimList_Destroy(list);
    return shop->result;
}

static char *first_word(void *object, SlimList *args) {
    return object ? SlimList_GetStringAt(args, 0) : NULL;
}

static const char *rest(void *object, SlimList *args) {
    return keep(object, SlimList_GetTailAt(args, 1));
}

static const char *rows(void *object, SlimList *args) {
    return keep(object, SlimList_GetHashAt(args, 1));
}

static const char *shown(void *object, SlimList *args) {
    Shop *shop = object;
    CSlim_DestroyString(shop->result);
    shop->result = SlimList_ToString(args);
    return shop->result;
}

/* Replaces each item of a list but the first, which it drops. */
static const char *censor(void *object, SlimList *args) {
    SlimList *list = SlimList_Deserialize(SlimList_GetStringAt(args, 0));
    if (!SlimList_Equals(list, SlimList_GetListAt(args, 0))) {
        abort();
    }
    SlimList_PopHead(list);
    SlimListIterator *place = SlimList_CreateIterator(list);
    for (; SlimList_Iterator_HasItem(place); SlimList_Iterator_Advance(&place)) {
        SlimList_Iterator_Replace(place, SlimList_Iterator_GetString(place) + 1);
    }
    return keep(object, list);
}

static const char *latin(void *object, SlimList *args) {
    SlimList *outer = SlimList_Create();
    SlimList_AddBuffer(args, "21\xB0 and more", 3);
    SlimList_AddList(outer, args);
    return keep(object, outer);
}

static const char *by_hand(void *object, SlimList *args) {
    return object && args ? "[000001:000018:[000001:000001:🍮:]:]" : NULL;
}

static const char *refuse(void *object, SlimList *args) {
    return object && args ? SLIM_EXCEPTION("sold out") : NULL;
}

static const char *shut(void *object, SlimList *args) {
    return object && args ? SLIM_ABORT(fire) : NULL;
}

static const char *complain(void *object, SlimList *args) {
    return StatementExecutor_FixtureError(first_word(object, args));
}

static const char *note(void *object, SlimList *args) {
    const Shop *shop = object;
    StatementExecutor_SetSymbol(shop->executor, "note",
                                SlimList_GetDoubleAt(args, 0) > 1 ? "big" : "small");
    return "/__VOID__/";
}

SLIM_CREATE_FIXTURE(Corner_Shop)
SLIM_FUNCTION(first_word)
SLIM_FUNCTION(rest)
SLIM_FUNCTION(rows)
SLIM_FUNCTION(shown)
SLIM_FUNCTION(censor)
SLIM_FUNCTION(latin)
SLIM_FUNCTION(by_hand)
SLIM_FUNCTION(refuse)
SLIM_FUNCTION(shut)
SLIM_FUNCTION(complain)
SLIM_FUNCTION(note)
SLIM_END
