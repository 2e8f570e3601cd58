/* A table of fixtures with no heap, and with too little of everything. */
#include "check.h"

#include <stdarg.h>

typedef struct {
    int64_t level;
} Lamp;

typedef struct {
    Lamp lamp;
    char label[4];
    char furniture[256]; /* So that the size of a pointer does not decide how many fit. */
} Room;

static int rooms_destroyed;
static int lamps_destroyed;

static void set_level(slimwire_call *call, void *lamp) {
    slimwire_arg_integer(call, 0, &((Lamp *)lamp)->level);
}

static void level(slimwire_call *call, void *lamp) {
    slimwire_return_integer(call, ((Lamp *)lamp)->level);
}

static void itself(slimwire_call *call, void *object) { slimwire_return_object(call, object); }

static void stranger(slimwire_call *call, void *object) {
    slimwire_return_object(call, (char *)object + 1);
}

static void set_label(slimwire_call *call, void *object) {
    Room *room = object;
    slimwire_arg_string(call, 0, room->label, sizeof room->label);
    slimwire_return_string(call, room->label);
}

static void count(slimwire_call *call, void *object) {
    (void)object;
    slimwire_return_integer(call, (int64_t)slimwire_arg_count(call));
}

static void regret(slimwire_call *call, void *object) {
    (void)object;
    slimwire_return_new(call, "Lamp");
    slimwire_fail(call, SLIMWIRE_CONTROL_NONE, "no bulb");
    slimwire_return_bool(call, true);
}

static void ramble(slimwire_call *call, void *object) {
    char words[200] = {0};
    (void)object;
    slimwire_return_string(call, memset(words, 'a', sizeof words - 1));
}

static void ragged(slimwire_call *call, void *object) {
    (void)object;
    slimwire_return_rows(call, (const char *const[]){"a", "b", "1"}, 3, 2);
}

static void destroy_room(slimwire_call *call, void *object) { rooms_destroyed += call && object; }

static void destroy_lamp(slimwire_call *call, void *object) { lamps_destroyed += call && object; }

static const slimwire_entry entries[] = {
    SLIMWIRE_CLASS("Room", Room),
    SLIMWIRE_DESTRUCTOR(destroy_room),
    SLIMWIRE_SYSTEM_UNDER_TEST("Lamp", Room, lamp),
    SLIMWIRE_METHOD("setLabel", 1, set_label),
    SLIMWIRE_METHOD("count", SLIMWIRE_ANY_COUNT, count),
    SLIMWIRE_METHOD("short", 0, set_label),
    SLIMWIRE_METHOD("stranger", 0, stranger),
    SLIMWIRE_METHOD("regret", 0, regret),
    SLIMWIRE_METHOD("ramble", 0, ramble),
    SLIMWIRE_METHOD("ragged", 0, ragged),
    SLIMWIRE_CLASS("Lamp", Lamp),
    SLIMWIRE_CONSTRUCTOR(1, set_level),
    SLIMWIRE_DESTRUCTOR(destroy_lamp),
    SLIMWIRE_METHOD("setLevel", 1, set_level),
    SLIMWIRE_METHOD("level", 0, level),
    SLIMWIRE_METHOD("lamp", 0, itself),
    SLIMWIRE_END_OF_TABLE,
};

static slimwire_table table;
static slimwire_engine engine;

/* Whether the reply to the instruction of these words, which end in NULL, holds `expected`. */
static bool answers(const char *expected, ...) {
    char batch[256];
    char reply[512];
    slimwire_writer writer;
    slimwire_mark marks[2];
    slimwire_text text;
    va_list words;
    va_start(words, expected);
    slimwire_writer_init(&writer, SLIMWIRE_DIALECT_UTF16, batch, sizeof batch);
    slimwire_writer_open(&writer, &marks[0]);
    slimwire_writer_open(&writer, &marks[1]);
    for (const char *word = "id"; word; word = va_arg(words, const char *)) {
        slimwire_writer_text(&writer, (slimwire_text){word, strlen(word)});
    }
    va_end(words);
    slimwire_writer_close(&writer, &marks[1]);
    slimwire_writer_close(&writer, &marks[0]);
    OK(slimwire_writer_finish_list(&writer, &text, NULL));
    OK(slimwire_table_answer(&table, &engine, text, &text, NULL));
    snprintf(reply, sizeof reply, "%.*s", (int)text.size, text.data);
    return strstr(reply, expected) || fprintf(stderr, "%s\n", reply) < 0;
}

#define ANSWERS(...) CHECK(answers(__VA_ARGS__, (const char *)NULL))

static void a_part_keeps_its_owner(void) {
    ANSWERS(":OK:", "make", "r", "Room");
    ANSWERS("VOID", "call", "r", "setLevel", "7");
    ANSWERS(":7:", "call", "r", "level");
    ANSWERS(":Lamp@", "callAndAssign", "part", "r", "lamp");
    ANSWERS(":OK:", "make", "r", "Room");
    ANSWERS(":OK:", "make", "l", "$part");
    ANSWERS(":7:", "call", "l", "level");
    CHECK(rooms_destroyed == 0);
    ANSWERS("no room for another object", "make", "third", "Room");
    ANSWERS(":OK:", "assign", "part", "");
    ANSWERS(":Lamp@", "callAndAssign", "own", "r", "lamp");
    ANSWERS(":OK:", "make", "l", "$own");
    CHECK(rooms_destroyed == 1 && lamps_destroyed == 0);
}

static void a_mistake_fails_one_call(void) {
    ANSWERS("Can't convert \"x\" to an integer", "make", "bad", "Lamp", "x");
    ANSWERS("NO_CONSTRUCTOR", "make", "bad", "Lamp");
    CHECK(lamps_destroyed == 0);
    ANSWERS(":abc:", "call", "r", "setLabel", "abc");
    ANSWERS("Can't convert \"abcd\" to a string that fits", "call", "r", "setLabel", "abcd");
    ANSWERS("more arguments than it was given", "call", "r", "short");
    ANSWERS("an object that it was not given", "call", "r", "stranger");
    ANSWERS("does not fit its buffer", "call", "r", "ramble");
    ANSWERS("was refused", "call", "r", "ragged");
    ANSWERS("<<no bulb>>", "call", "r", "regret");
    CHECK(lamps_destroyed == 1);
    ANSWERS(":3:", "call", "r", "count", "a", "b", "c");
}

static void a_wrong_entry_is_named(void) {
    const slimwire_entry wrong[][3] = {
        {SLIMWIRE_CLASS("A", char), SLIMWIRE_METHOD("f", 0, NULL), SLIMWIRE_END_OF_TABLE},
        {SLIMWIRE_CLASS("A", char), SLIMWIRE_METHOD("\xB0", 0, level), SLIMWIRE_END_OF_TABLE},
        {SLIMWIRE_CLASS("A", Room), SLIMWIRE_SYSTEM_UNDER_TEST("B", Room, lamp),
         SLIMWIRE_END_OF_TABLE},
        {SLIMWIRE_CLASS("A", Room), SLIMWIRE_SYSTEM_UNDER_TEST("A", Room, label),
         SLIMWIRE_END_OF_TABLE},
    };
    for (size_t index = 0; index < sizeof wrong / sizeof *wrong; index++) {
        slimwire_error error;
        FAILS(slimwire_table_init(&table, wrong[index], NULL, 0, NULL, 0, &error), BAD_ARGUMENT);
        CHECK(error.offset == 1);
    }
    char *argv[] = {"table", "1"};
    CHECK(slimwire_serve_table(2, argv, entries + 1) == 2);
}

int main(void) {
    static char objects[2 * (sizeof(Room) + 96)], results[128], tables[2048], scratch[256],
        reply[512];
    a_wrong_entry_is_named();
    OK(slimwire_engine_init(&engine, tables, sizeof tables, scratch, sizeof scratch, reply,
                            sizeof reply));
    OK(slimwire_table_init(&table, entries, objects + 1, sizeof objects - 1, results,
                           sizeof results, NULL));
    a_part_keeps_its_owner();
    a_mistake_fails_one_call();
    OK(slimwire_table_end(&table, &engine));
    CHECK(rooms_destroyed == 2 && lamps_destroyed == 1);
    ANSWERS("NO_INSTANCE", "call", "r", "level");
    return failures;
}
