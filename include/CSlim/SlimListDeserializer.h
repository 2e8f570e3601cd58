/* A list from its text. */
#ifndef SLIMWIRE_CSLIM_DESERIALIZER_H
#define SLIMWIRE_CSLIM_DESERIALIZER_H

#include "SlimList.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Null if the text is no list. Its lengths may count UTF-16 units, code points or bytes. */
SlimList *SlimList_Deserialize(const char *serialized);

#ifdef __cplusplus
}
#endif

#endif
