/* Copies of strings, and CSlim's helpers for them. */
#include "internal.h"

#include <CSlim/SlimUtil.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *abort_if_null(void *memory) {
    if (!memory) {
        fputs("slimwire: out of memory\n", stderr);
        abort();
    }
    return memory;
}

void *slimwire_cslim_allocate(size_t size) { return abort_if_null(calloc(1, size)); }

slimwire_text slimwire_cslim_text(const char *string) {
    return (slimwire_text){.data = string, .size = string ? strlen(string) : 0};
}

char *slimwire_cslim_copy(slimwire_text text) {
    return text.data ? memcpy(slimwire_cslim_allocate(text.size + 1), text.data, text.size) : NULL;
}

char *CSlim_BuyBuf(const char *bytes, int size) {
    slimwire_text text = {.data = bytes, .size = 0};
    while (bytes && (int)text.size < size && bytes[text.size]) {
        text.size++;
    }
    return slimwire_cslim_copy(text);
}

char *CSlim_BuyString(const char *string) {
    return slimwire_cslim_copy(slimwire_cslim_text(string));
}

char *CSlim_CreateEmptyString(void) { return CSlim_BuyString(""); }

void CSlim_ConcatenateString(const char **copy, const char *more) {
    const size_t old_size = strlen(*copy);
    char *longer = abort_if_null(realloc((char *)*copy, old_size + strlen(more) + 1));
    strcpy(longer + old_size, more);
    *copy = longer;
}

void CSlim_DestroyString(const char *copy) { free((char *)copy); }

int CSlim_StringStartsWith(const char *string, const char *prefix) {
    while (*prefix && *prefix == *string) {
        prefix++;
        string++;
    }
    return !*prefix;
}

int CSlim_IsCharacter(const unsigned char *byte) { return (*byte & 0xC0) != 0x80; }

int CSlim_MapToIntFrom(MapStringInt *map, const char *string) {
    for (;; map++) {
        if (!map->string || !strcmp(map->string, string)) {
            return map->n;
        }
    }
}

const char *CSlim_MapToStringFrom(MapStringInt *map, int number) {
    for (;; map++) {
        if (!map->string || map->n == number) {
            return map->string;
        }
    }
}
