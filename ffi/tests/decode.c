/* decode cursor|tape FILE: prints a Slim capture as JSON Lines, from reads of an awkward size. */
#include <slimwire.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void must(slimwire_result result) {
    if (result != SLIMWIRE_OK) {
        exit(result);
    }
}

static void print_text(const char *text, size_t size) {
    putchar('"');
    for (size_t at = 0; at < size; at++) {
        printf((unsigned char)text[at] < ' ' || strchr("\"\\", text[at]) ? "\\u%04x" : "%c",
               text[at]);
    }
    putchar('"');
}

static void print_list(slimwire_list list) {
    slimwire_item item;
    slimwire_list inner;
    putchar('[');
    while (slimwire_list_next(&list, &item) == SLIMWIRE_OK) {
        if (item.kind == SLIMWIRE_ITEM_LIST) {
            must(slimwire_item_list(&item, &inner)), print_list(inner);
        } else {
            print_text(item.text.data, item.text.size);
        }
        if (slimwire_list_count(&list) > 0) {
            putchar(',');
        }
    }
    putchar(']');
}

static void print_token(const char *payload, const slimwire_token *tape, uint32_t index) {
    if (tape[index].count == SLIMWIRE_TOKEN_TEXT) {
        print_text(payload + tape[index].start, tape[index].end - tape[index].start);
        return;
    }
    putchar('[');
    for (uint32_t item = index + 1; item < tape[index].next; item = tape[item].next) {
        if (item > index + 1) {
            putchar(',');
        }
        print_token(payload, tape, item);
    }
    putchar(']');
}

static void print_frame(slimwire_frame frame, bool by_tape) {
    size_t capacity = frame.payload.size / 8, used;
    slimwire_token *tape = malloc(capacity * sizeof *tape);
    slimwire_list list;
    if (frame.kind != SLIMWIRE_FRAME_MESSAGE) {
        printf("{\"%s\":", frame.kind == SLIMWIRE_FRAME_NOISE ? "noise" : "greeting");
        print_text(frame.payload.data, frame.payload.size);
        putchar('}');
    } else if (slimwire_is_bye(frame.payload)) {
        printf("\"bye\"");
    } else if (by_tape) {
        must(slimwire_tape_read(frame.payload, SLIMWIRE_DIALECT_UTF16, 0, false, tape, capacity,
                                &used, NULL)),
            print_token(frame.payload.data, tape, 0);
    } else {
        must(slimwire_list_open(&list, frame.payload, SLIMWIRE_DIALECT_UTF16, NULL)),
            print_list(list);
    }
    putchar('\n');
    free(tape);
}

int main(int argc, char **argv) {
    FILE *file = argc == 3 ? fopen(argv[2], "rb") : NULL;
    char space[997];
    slimwire_framer framer;
    slimwire_frame frame;
    if (!file) {
        return 2;
    }
    must(slimwire_framer_init(&framer,
                              strstr(argv[2], ".server.") ? SLIMWIRE_FRAMING_SLIM_FROM_SERVER
                                                          : SLIMWIRE_FRAMING_SLIM_FROM_CLIENT,
                              NULL, SLIMWIRE_GROW, 0));
    for (slimwire_text chunk = {space, 0}; (chunk.size = fread(space, 1, sizeof space, file)) > 0;
         chunk.data = space) {
        while (slimwire_framer_feed(&framer, &chunk, &frame, NULL) == SLIMWIRE_OK) {
            print_frame(frame, !strcmp(argv[1], "tape"));
        }
    }
    fclose(file);
    return slimwire_framer_finish(&framer, &frame, NULL) != SLIMWIRE_END ||
           slimwire_framer_free(&framer);
}
