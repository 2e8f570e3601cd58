/* The demo fixtures in plain C. Copy this file to start a server of your own. */
#define _POSIX_C_SOURCE 200809L
#include <slimwire.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define TEXT(literal) ((slimwire_text)SLIMWIRE_LITERAL(literal))

typedef enum { ECHO, DRIVER, SHELF, OTHER_SHELF, MENU, BROKEN, CLASSES } Class;
static const char *const class_names[] = {"demo.Echo", "demo.Driver", "demo.Shelf", "other.Shelf", "demo.Menu", "demo.Broken"};

/* An object's handle is its address. */
typedef struct Object {
    Class class;
    slimwire_text text;   /* It has no data while it is null. */
    struct Object *inner; /* A Driver's system under test, which goes when the Driver does. */
    bool is_inner;
} Object;

/* One request: its arguments, as they came and as text, and where its outcome goes. */
typedef struct {
    slimwire_text name, text[2];
    slimwire_item arg[2];
    size_t count;
    slimwire_slot *slot;
} Call;

static void *allocate(size_t size) {
    void *memory = malloc(size + 1);
    if (!memory) abort();
    return memory;
}

static slimwire_text copy(slimwire_text text) {
    return text.data ? (slimwire_text){memcpy(allocate(text.size), text.data, text.size), text.size} : text;
}

static bool same(slimwire_text a, slimwire_text b) { return a.size == b.size && !memcmp(a.data, b.data, a.size); }

static slimwire_text string(const char *text) { return (slimwire_text){text, strlen(text)}; }

static bool is(const Call *call, const char *name, size_t count) { return call->count == count && same(call->name, string(name)); }

static void give(const Call *call, slimwire_outcome_kind kind, slimwire_text text) {
    if (kind == SLIMWIRE_OUTCOME_TEXT && !text.data) kind = SLIMWIRE_OUTCOME_NULL;
    slimwire_slot_set(call->slot, &(slimwire_outcome){.kind = kind, .text = text});
}

static void give_text(const Call *call, slimwire_text text) { give(call, SLIMWIRE_OUTCOME_TEXT, text); }

static void give_joined(const Call *call, slimwire_outcome_kind kind, const char *before, slimwire_text text, const char *after) {
    if (!text.data) text = TEXT("null");
    size_t size = strlen(before) + text.size + strlen(after);
    char *joined = allocate(size);
    strcpy((char *)memcpy(stpcpy(joined, before), text.data, text.size) + text.size, after);
    give(call, kind, (slimwire_text){joined, size});
    free(joined);
}

static Object *create(Class class, slimwire_text text, bool is_inner) {
    Object *object = allocate(sizeof *object);
    *object = (Object){class, copy(text), class == DRIVER ? create(ECHO, TEXT("inner"), true) : NULL, is_inner};
    return object;
}

static void destroy(Object *object) {
    if (object->inner) destroy(object->inner);
    free((void *)object->text.data);
    free(object);
}

static void give_object(const Call *call, Object *object) {
    slimwire_slot_set(call->slot, &(slimwire_outcome){.kind = SLIMWIRE_OUTCOME_OBJECT, .object = (size_t)object});
}

static void fail(const Call *call, slimwire_control control, slimwire_text message) {
    slimwire_slot_set(call->slot, &(slimwire_outcome){.kind = SLIMWIRE_OUTCOME_EXCEPTION, .text = message, .control = control});
}

/* Whether converting an argument worked. If not, the call has failed. */
static bool converted(const Call *call, int index, slimwire_result result) {
    if (result != SLIMWIRE_OK) give_joined(call, SLIMWIRE_OUTCOME_EXCEPTION, "Can't convert \"", call->text[index], "\"");
    return result == SLIMWIRE_OK;
}

static bool integer(const Call *call, int index, int64_t *value) { return converted(call, index, slimwire_parse_integer(call->text[index], value)); }

static void construct(const Call *call) {
    Class class = ECHO;
    while (class < CLASSES && !same(call->name, string(class_names[class]))) class++;
    if (class == CLASSES) give(call, SLIMWIRE_OUTCOME_NOT_FOUND, call->name);
    else if (class == ECHO ? call->count > 1 : call->count != (class == SHELF || class == OTHER_SHELF)) give(call, SLIMWIRE_OUTCOME_NO_CONSTRUCTOR, call->name);
    else if (class == BROKEN) fail(call, SLIMWIRE_CONTROL_NONE, TEXT("broken"));
    else give_object(call, create(class, call->text[0], false));
}

static void reverse(const Call *call, slimwire_list list) {
    size_t count = slimwire_list_count(&list);
    slimwire_item *items = allocate(count * sizeof *items);
    slimwire_writer writer;
    slimwire_mark mark;
    slimwire_text reversed;
    for (size_t index = 0; index < count; index++) slimwire_list_next(&list, &items[index]);
    slimwire_writer_init(&writer, SLIMWIRE_DIALECT_UTF16, NULL, SLIMWIRE_GROW);
    slimwire_writer_open(&writer, &mark);
    while (count > 0) slimwire_writer_item(&writer, &items[--count]);
    slimwire_writer_close(&writer, &mark);
    if (converted(call, 0, slimwire_writer_finish_list(&writer, &reversed, NULL))) give(call, SLIMWIRE_OUTCOME_LIST, reversed);
    slimwire_writer_free(&writer);
    free(items);
}

static void lookup(const Call *call) {
    char *space = allocate(call->text[0].size);
    slimwire_hash hash;
    slimwire_pair row;
    give(call, SLIMWIRE_OUTCOME_NULL, TEXT(""));
    slimwire_hash_open(&hash, call->text[0]);
    while (slimwire_hash_next(&hash, space, call->text[0].size, &row, NULL) == SLIMWIRE_OK)
        if (call->text[1].data && same(row.key, call->text[1])) give_text(call, row.value);
    free(space);
}

static void query(const Call *call) {
    static const char *const columns[] = {"dish", "price"}, *const rows[][2] = {{"tea", "2"}, {"🍮", "7"}};
    char space[256];
    slimwire_writer writer;
    slimwire_mark table, row, cell;
    slimwire_text list;
    slimwire_writer_init(&writer, SLIMWIRE_DIALECT_UTF16, space, sizeof space);
    slimwire_writer_open(&writer, &table);
    for (int line = 0; line < 2; line++) {
        slimwire_writer_open(&writer, &row);
        for (int column = 0; column < 2; column++) {
            slimwire_writer_open(&writer, &cell);
            slimwire_writer_text(&writer, string(columns[column]));
            slimwire_writer_text(&writer, string(rows[line][column]));
            slimwire_writer_close(&writer, &cell);
        }
        slimwire_writer_close(&writer, &row);
    }
    slimwire_writer_close(&writer, &table);
    if (slimwire_writer_finish_list(&writer, &list, NULL) == SLIMWIRE_OK) give(call, SLIMWIRE_OUTCOME_LIST, list);
}

static void next_day(const Call *call, slimwire_date date) {
    const slimwire_date tries[] = {{date.year, date.month, date.day + 1}, {date.year, date.month + 1, 1}, {date.year + 1, 1, 1}};
    char space[11];
    slimwire_text text = {NULL, 0};
    for (int index = 0; index < 3 && !text.data; index++) slimwire_format_date(tries[index], space, sizeof space, &text, NULL);
    give_text(call, text);
}

static bool invoke_echo(const Call *call, Object *self) {
    const slimwire_text first = call->text[0];
    const Object *other = call->arg[0].kind == SLIMWIRE_ITEM_OBJECT ? (Object *)call->arg[0].object : NULL;
    char space[32];
    slimwire_text result = {NULL, 0};
    slimwire_list list;
    slimwire_date date;
    int64_t a, b;
    double number;
    if (is(call, "echo", 1)) give_text(call, first);
    else if (is(call, "text", 0)) give_text(call, self->text);
    else if (is(call, "setText", 1)) free((void *)self->text.data), self->text = copy(first);
    else if (is(call, "add", 2)) {
        if (integer(call, 0, &a) && integer(call, 1, &b)) slimwire_format_integer((int64_t)((uint64_t)a + (uint64_t)b), space, sizeof space, &result, NULL);
    } else if (is(call, "half", 1)) {
        if (converted(call, 0, slimwire_parse_float(first, &number))) slimwire_format_float(number / 2, space, sizeof space, &result, NULL);
    } else if (is(call, "nextDay", 1)) {
        if (converted(call, 0, slimwire_parse_date(first, &date))) next_day(call, date);
    } else if (is(call, "size", 1)) {
        if (converted(call, 0, slimwire_item_list(call->arg, &list))) slimwire_format_integer((int64_t)slimwire_list_count(&list), space, sizeof space, &result, NULL);
    } else if (is(call, "reverse", 1)) {
        if (converted(call, 0, slimwire_item_list(call->arg, &list))) reverse(call, list);
    } else if (is(call, "textOf", 1)) {
        if (converted(call, 0, other && other->class == ECHO ? SLIMWIRE_OK : SLIMWIRE_BAD_VALUE)) give_text(call, other->text);
    } else if (is(call, "sleep", 1)) {
        if (integer(call, 0, &a)) nanosleep(&(struct timespec){a / 1000, a % 1000 * 1000000}, NULL);
    } else if (is(call, "negate", 1)) result = string(slimwire_parse_bool(first) ? "false" : "true");
    else if (is(call, "lookup", 2)) lookup(call);
    else if (is(call, "spawn", 1)) give_object(call, create(ECHO, first, false));
    else if (is(call, "fail", 1)) fail(call, SLIMWIRE_CONTROL_NONE, first);
    else if (is(call, "stopTest", 1)) fail(call, SLIMWIRE_CONTROL_STOP_TEST, first);
    else if (is(call, "stopSuite", 1)) fail(call, SLIMWIRE_CONTROL_STOP_SUITE, first);
    else if (is(call, "ignoreScript", 0)) fail(call, SLIMWIRE_CONTROL_IGNORE_SCRIPT_TEST, TEXT(""));
    else if (is(call, "ignoreAll", 0)) fail(call, SLIMWIRE_CONTROL_IGNORE_ALL_TESTS, TEXT(""));
    else if (is(call, "print", 1)) printf("%.*s\n", (int)first.size, first.data ? first.data : "");
    else return false;
    if (result.data) give_text(call, result);
    return true;
}

static void invoke(const Call *call, Object *self) {
    if (self->class == ECHO && invoke_echo(call, self)) return;
    if (self->class == DRIVER && is(call, "name", 0)) give_text(call, TEXT("driver"));
    else if (self->class == DRIVER && is(call, "echo", 1)) give_joined(call, SLIMWIRE_OUTCOME_TEXT, "driver:", call->text[0], "");
    else if (self->class == SHELF && is(call, "shelf", 0)) give_text(call, self->text);
    else if (self->class == SHELF && is(call, "text", 0)) give_joined(call, SLIMWIRE_OUTCOME_TEXT, "shelf:", self->text, "");
    else if (self->class == OTHER_SHELF && is(call, "shelf", 0)) give_joined(call, SLIMWIRE_OUTCOME_TEXT, "other:", self->text, "");
    else if (self->class == MENU && is(call, "query", 0)) query(call);
    else give(call, SLIMWIRE_OUTCOME_NOT_FOUND, string(class_names[self->class]));
}

static void host(void *context, slimwire_request *request, slimwire_slot *slot) {
    Object *self = (Object *)request->object;
    Call call = {.name = request->name, .count = slimwire_list_count(&request->args), .slot = slot};
    char *spelled[2] = {NULL, NULL};
    slimwire_error error;
    (void)context;
    for (int index = 0; index < 2 && slimwire_list_next(&request->args, &call.arg[index]) == SLIMWIRE_OK; index++) {
        if (call.arg[index].kind == SLIMWIRE_ITEM_NULL) continue;
        /* Only a list needs room to be read as text, and the first try says how much. */
        if (slimwire_item_text(&call.arg[index], NULL, 0, &call.text[index], &error) == SLIMWIRE_BUFFER_FULL)
            slimwire_item_text(&call.arg[index], spelled[index] = allocate(error.amount), error.amount, &call.text[index], NULL);
    }
    switch (request->kind) {
    case SLIMWIRE_REQUEST_CONSTRUCT: construct(&call); break;
    case SLIMWIRE_REQUEST_INVOKE: invoke(&call, self); break;
    case SLIMWIRE_REQUEST_SYSTEM_UNDER_TEST:
        if (self->inner) give_object(&call, self->inner);
        break;
    case SLIMWIRE_REQUEST_DESCRIBE:
        if (self->class == ECHO) give_joined(&call, SLIMWIRE_OUTCOME_TEXT, "Echo(", self->text, ")");
        else give_text(&call, string(class_names[self->class]));
        break;
    case SLIMWIRE_REQUEST_RELEASE:
        if (!self->is_inner) destroy(self);
        break;
    }
    free(spelled[0]);
    free(spelled[1]);
}

int main(int argc, char **argv) { return slimwire_serve(argc, argv, host, NULL); }
