/* A list as the text that a fixture returns. */
#ifndef SLIMWIRE_CSLIM_SERIALIZER_H
#define SLIMWIRE_CSLIM_SERIALIZER_H

#include "SlimList.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The caller passes it to SlimList_Release. If an item is not UTF-8, it is an exception's text. */
char *SlimList_Serialize(SlimList *list);
void SlimList_Release(char *serialized);
/** In bytes, without the terminator. */
int SlimList_SerializedLength(SlimList *list);

#ifdef __cplusplus
}
#endif

#endif
