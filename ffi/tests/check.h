/* The assertions of the tests in C. A test program returns `failures`. */
#include <slimwire.h>
#include <stdio.h>
#include <string.h>

#define T(literal) ((slimwire_text)SLIMWIRE_LITERAL(literal))
#define CHECK(condition) check(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == SLIMWIRE_OK)
#define FAILS(call, code) CHECK((call) == SLIMWIRE_##code)
#define IS(text, literal) CHECK(same(text, T(literal)))

static int failures;

static inline void check(bool holds, const char *what, int line) {
    if (!holds) {
        fprintf(stderr, "line %d: %s\n", line, what);
        failures++;
    }
}

static inline bool same(slimwire_text a, slimwire_text b) {
    return a.size == b.size && !memcmp(a.data, b.data, a.size);
}
