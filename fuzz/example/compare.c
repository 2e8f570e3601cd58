/*
 * Compares a port's parser with slimwire's. It is a libFuzzer target. Built with REPLAY, it runs
 * the files that it is given instead.
 */
#include <slimwire.h>
#include <stdio.h>
#include <stdlib.h>

long port_count_items(const unsigned char *payload, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    slimwire_text stream = {(const char *)data, size};
    slimwire_framer framer;
    slimwire_frame frame;
    slimwire_framer_init(&framer, SLIMWIRE_FRAMING_SLIM_FROM_CLIENT, NULL, 0, 0);
    while (slimwire_framer_feed(&framer, &stream, &frame, NULL) == SLIMWIRE_OK) {
        slimwire_list list;
        slimwire_result result =
            slimwire_list_open(&list, frame.payload, SLIMWIRE_DIALECT_UTF16, NULL);
        long ours = result == SLIMWIRE_OK ? (long)slimwire_list_count(&list) : -1;
        if (result != SLIMWIRE_INVALID_UTF8 &&
            ours !=
                port_count_items((const unsigned char *)frame.payload.data, frame.payload.size)) {
            fprintf(stderr, "the parsers disagree on the frame at byte %lu\n",
                    (unsigned long)frame.start);
            abort();
        }
    }
    return 0;
}

#ifdef REPLAY
int main(int argc, char **argv) {
    static uint8_t data[1 << 20];
    for (int index = 1; index < argc; index++) {
        FILE *file = fopen(argv[index], "rb");
        if (!file) {
            return perror(argv[index]), 2;
        }
        LLVMFuzzerTestOneInput(data, fread(data, 1, sizeof data, file));
        fclose(file);
    }
    return 0;
}
#endif
