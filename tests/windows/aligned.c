/* 32-bit Windows aligns its stack to four bytes, so any object may lie four past a multiple of
 * eight. */
#include <slimwire.h>
#include <string.h>

static uint64_t room[2][128];

int main(void) {
    slimwire_writer *writer = (slimwire_writer *)((char *)room[0] + 4);
    slimwire_error *error = (slimwire_error *)((char *)room[1] + 4);
    slimwire_text bytes;
    slimwire_result result =
        slimwire_writer_init(writer, SLIMWIRE_DIALECT_UTF16, NULL, SLIMWIRE_GROW);
    if (sizeof(void *) == 8) {
        return result != SLIMWIRE_MISALIGNED;
    }
    return result != SLIMWIRE_OK || slimwire_writer_bye(writer) != SLIMWIRE_OK ||
           slimwire_writer_finish(writer, &bytes, error) != SLIMWIRE_OK ||
           memcmp(bytes.data, "000003:bye", 10) != 0 || slimwire_writer_free(writer) != SLIMWIRE_OK;
}
