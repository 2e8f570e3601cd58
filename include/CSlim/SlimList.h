/* A list of strings, as fixtures written for CSlim use it. A nested list is its serialized text. */
#ifndef SLIMWIRE_CSLIM_LIST_H
#define SLIMWIRE_CSLIM_LIST_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct SlimList SlimList;
/** A place in a list. Past the last item it is null. */
typedef struct SlimListIterator SlimListIterator;

SlimList *SlimList_Create(void);
void SlimList_Destroy(SlimList *list);

/* Each of these adds a copy. */
void SlimList_AddString(SlimList *list, const char *string);
void SlimList_AddBuffer(SlimList *list, const char *bytes, int size);
void SlimList_AddList(SlimList *list, SlimList *inner);

void SlimList_ReplaceAt(SlimList *list, int index, const char *string);
void SlimList_PopHead(SlimList *list);

int SlimList_GetLength(SlimList *list);
int SlimList_Equals(SlimList *list, SlimList *other);

/* The list owns what these give. An index past the end gives null, or 0. */
char *SlimList_GetStringAt(SlimList *list, int index);
SlimList *SlimList_GetListAt(SlimList *list, int index);
double SlimList_GetDoubleAt(SlimList *list, int index);

/** The rows of a hash table, each a list of key and value. The caller destroys it. */
SlimList *SlimList_GetHashAt(SlimList *list, int index);
/** The items from `index` on. The caller destroys it. */
SlimList *SlimList_GetTailAt(SlimList *list, int index);
/** Such as ["a", ["b"]]. The caller passes it to CSlim_DestroyString. */
char *SlimList_ToString(SlimList *list);

SlimListIterator *SlimList_CreateIterator(SlimList *list);
int SlimList_Iterator_HasItem(SlimListIterator *place);
void SlimList_Iterator_Advance(SlimListIterator **place);
void SlimList_Iterator_AdvanceBy(SlimListIterator **place, int steps);
char *SlimList_Iterator_GetString(SlimListIterator *place);
SlimList *SlimList_Iterator_GetList(SlimListIterator *place);
void SlimList_Iterator_Replace(SlimListIterator *place, const char *string);

#ifdef __cplusplus
}
#endif

#endif
