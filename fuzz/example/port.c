/* Stands for your port's parser. Built with COUNT_CODE_POINTS it has CSlim's fault. */
#include <stddef.h>

#ifdef COUNT_CODE_POINTS
#define ASTRAL_UNITS 1
#else
#define ASTRAL_UNITS 2
#endif

/* Reads a length and its colon, or gives -1. */
static long length(const unsigned char **at, const unsigned char *end) {
    long value = 0, digits = 0;
    for (; *at < end && **at >= '0' && **at <= '9' && value < 100000000; ++*at, digits++) {
        value = value * 10 + (**at - '0');
    }
    return digits >= 6 && *at < end && *(*at)++ == ':' ? value : -1;
}

/* The number of items in a payload of valid UTF-8, or -1 if it is not a list. */
long port_count_items(const unsigned char *at, size_t size) {
    const unsigned char *end = at + size;
    long count = size > 0 && *at++ == '[' ? length(&at, end) : -1;
    for (long item = 0; item < count; item++) {
        long units = length(&at, end);
        while (units > 0 && at < end) {
            units -= *at >= 0xF0 ? ASTRAL_UNITS : 1;
            for (at++; at < end && (*at & 0xC0) == 0x80;) {
                at++;
            }
        }
        if (units != 0 || at == end || *at++ != ':') {
            return -1;
        }
    }
    return end - at == 1 && *at == ']' ? count : -1;
}
