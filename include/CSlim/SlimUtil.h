/* CSlim's helpers for strings. */
#ifndef SLIMWIRE_CSLIM_UTIL_H
#define SLIMWIRE_CSLIM_UTIL_H

#ifdef __cplusplus
extern "C" {
#endif

/* The caller passes each of these copies to CSlim_DestroyString. Null stays null. */
char *CSlim_BuyBuf(const char *bytes, int size);
char *CSlim_BuyString(const char *string);
char *CSlim_CreateEmptyString(void);

/** Lengthens such a copy, which may move. */
void CSlim_ConcatenateString(const char **copy, const char *more);
void CSlim_DestroyString(const char *copy);

int CSlim_StringStartsWith(const char *string, const char *prefix);
/** Whether a character of UTF-8 starts at this byte. */
int CSlim_IsCharacter(const unsigned char *byte);

/** A row of a map. The last row has a null string, and the number for a string that is missing. */
typedef struct MapStringInt {
    const char *string;
    int n;
} MapStringInt;

int CSlim_MapToIntFrom(MapStringInt *map, const char *string);
const char *CSlim_MapToStringFrom(MapStringInt *map, int number);

#ifdef __cplusplus
}
#endif

#endif
