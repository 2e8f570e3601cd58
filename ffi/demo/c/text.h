/* Text of any length, for the demo fixtures. */
#ifndef DEMO_TEXT_H
#define DEMO_TEXT_H

#include <slimwire.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TEXT(literal) ((slimwire_text)SLIMWIRE_LITERAL(literal))
#define COUNT(array) (sizeof(array) / sizeof *(array))

static void *allocate(size_t size) {
    void *memory = malloc(size + 1);
    if (!memory) {
        abort();
    }
    return memory;
}

/* A new string of the three parts. */
static char *joined(const char *before, slimwire_text text, const char *after) {
    if (!text.data) {
        text = TEXT("null");
    }
    char *whole = allocate(strlen(before) + text.size + strlen(after));
    char *middle = strcpy(whole, before) + strlen(before);
    memcpy(middle, text.data, text.size);
    strcpy(middle + text.size, after);
    return whole;
}

static void return_joined(slimwire_call *call, const char *before, slimwire_text text,
                          const char *after) {
    char *whole = joined(before, text, after);
    slimwire_return_string(call, whole);
    free(whole);
}

/* The first argument, which is always there to be read as text. */
static slimwire_text first_text(slimwire_call *call) {
    slimwire_text text = {NULL, 0};
    slimwire_arg_text(call, 0, &text);
    return text;
}

static void fail_with_first_text(slimwire_call *call, slimwire_control control) {
    char *message = joined("", first_text(call), "");
    slimwire_fail(call, control, message);
    free(message);
}

#endif
