/* The demo fixtures in plain C. Copy this file to start a server of your own. */
#define _POSIX_C_SOURCE 200809L
#include <slimwire.h>

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define TEXT(literal) ((slimwire_text)SLIMWIRE_LITERAL(literal))
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Text of any length */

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

/* demo.Echo, whose text the shelves have too */

typedef struct {
    slimwire_text text; /* It has no data while it is null. */
} Echo;

static void hold(Echo *echo, slimwire_text text) {
    free((void *)echo->text.data);
    echo->text = text;
    if (text.data) {
        echo->text.data = memcpy(allocate(text.size), text.data, text.size);
    }
}

static void set_text(slimwire_call *call, void *echo) { hold(echo, first_text(call)); }

static void drop_text(slimwire_call *call, void *echo) {
    (void)call;
    hold(echo, (slimwire_text){NULL, 0});
}

static void get_text(slimwire_call *call, void *object) {
    const Echo *echo = object;
    slimwire_return_text(call, echo->text);
}

static void describe(slimwire_call *call, void *object) {
    const Echo *echo = object;
    return_joined(call, "Echo(", echo->text, ")");
}

/* The methods from here on need no state of their own. */
#define STATELESS(name) static void name(slimwire_call *call, void *object __attribute__((unused)))

STATELESS(do_nothing) { (void)call; }

STATELESS(echo) { slimwire_return_text(call, first_text(call)); }

STATELESS(add) {
    int64_t a;
    int64_t b;
    if (slimwire_arg_integer(call, 0, &a) && slimwire_arg_integer(call, 1, &b)) {
        slimwire_return_integer(call, (int64_t)((uint64_t)a + (uint64_t)b));
    }
}

STATELESS(half) {
    double number;
    if (slimwire_arg_float(call, 0, &number)) {
        slimwire_return_float(call, number / 2);
    }
}

STATELESS(negate) {
    bool flag;
    if (slimwire_arg_bool(call, 0, &flag)) {
        slimwire_return_bool(call, !flag);
    }
}

static bool exists(slimwire_date date) {
    char space[16];
    slimwire_text text;
    return slimwire_format_date(date, space, sizeof space, &text, NULL) == SLIMWIRE_OK;
}

STATELESS(next_day) {
    slimwire_date date;
    if (!slimwire_arg_date(call, 0, &date)) {
        return;
    }
    date.day++;
    if (!exists(date)) {
        date = (slimwire_date){.year = date.year, .month = date.month + 1, .day = 1};
    }
    if (!exists(date)) {
        date = (slimwire_date){.year = date.year + 1, .month = 1, .day = 1};
    }
    slimwire_return_date(call, date);
}

STATELESS(size) {
    slimwire_list list;
    if (slimwire_arg_list(call, 0, &list)) {
        slimwire_return_integer(call, (int64_t)slimwire_list_count(&list));
    }
}

STATELESS(reverse) {
    slimwire_list list;
    if (!slimwire_arg_list(call, 0, &list)) {
        return;
    }
    size_t count = slimwire_list_count(&list);
    slimwire_item *items = allocate(count * sizeof *items);
    for (size_t index = 0; index < count; index++) {
        slimwire_list_next(&list, &items[index]);
    }
    slimwire_writer writer;
    slimwire_mark mark;
    slimwire_writer_init(&writer, SLIMWIRE_DIALECT_UTF16, NULL, SLIMWIRE_GROW);
    slimwire_writer_open(&writer, &mark);
    while (count > 0) {
        slimwire_writer_item(&writer, &items[--count]);
    }
    slimwire_writer_close(&writer, &mark);
    slimwire_return_list(call, &writer);
    slimwire_writer_free(&writer);
    free(items);
}

/* The rows of a hash, which point into the space behind them. */
typedef struct {
    slimwire_pair *rows;
    size_t count;
    char *space;
} Hash;

static Hash read_hash(slimwire_text table) {
    Hash hash = {.rows = allocate(table.size * sizeof *hash.rows), .space = allocate(table.size)};
    size_t used = 0;
    slimwire_hash reader;
    slimwire_pair row;
    slimwire_hash_open(&reader, table);
    while (slimwire_hash_next(&reader, hash.space + used, table.size - used, &row, NULL) ==
           SLIMWIRE_OK) {
        hash.rows[hash.count++] = row;
        used += row.key.size + row.value.size;
    }
    return hash;
}

static void free_hash(Hash hash) {
    free(hash.rows);
    free(hash.space);
}

static void return_value_of(slimwire_call *call, slimwire_text key) {
    Hash hash = read_hash(first_text(call));
    slimwire_return_string(call, NULL);
    for (const slimwire_pair *row = hash.rows; row < hash.rows + hash.count; row++) {
        if (key.data && row->key.size == key.size && !memcmp(row->key.data, key.data, key.size)) {
            slimwire_return_text(call, row->value);
        }
    }
    free_hash(hash);
}

STATELESS(lookup) {
    slimwire_text key;
    if (slimwire_arg_text(call, 1, &key)) {
        return_value_of(call, key);
    }
}

STATELESS(spawn) {
    Echo *child = slimwire_return_new(call, "demo.Echo");
    if (child) {
        hold(child, first_text(call));
    }
}

STATELESS(text_of) {
    const Echo *other = slimwire_arg_object(call, 0, "demo.Echo");
    if (other) {
        slimwire_return_text(call, other->text);
    }
}

STATELESS(fail) { fail_with_first_text(call, SLIMWIRE_CONTROL_NONE); }

STATELESS(stop_test) { fail_with_first_text(call, SLIMWIRE_CONTROL_STOP_TEST); }

STATELESS(stop_suite) { fail_with_first_text(call, SLIMWIRE_CONTROL_STOP_SUITE); }

STATELESS(ignore_script) { slimwire_fail(call, SLIMWIRE_CONTROL_IGNORE_SCRIPT_TEST, NULL); }

STATELESS(ignore_all) { slimwire_fail(call, SLIMWIRE_CONTROL_IGNORE_ALL_TESTS, NULL); }

STATELESS(print) {
    const slimwire_text text = first_text(call);
    printf("%.*s\n", (int)text.size, text.data ? text.data : "");
}

STATELESS(pause_for) {
    int64_t milliseconds;
    if (slimwire_arg_integer(call, 0, &milliseconds)) {
        nanosleep(&(struct timespec){.tv_sec = milliseconds / 1000,
                                     .tv_nsec = milliseconds % 1000 * 1000000},
                  NULL);
    }
}

/* demo.Driver, the shelves, demo.Broken and demo.Menu */

typedef struct {
    Echo inner;
} Driver;

static void start_driver(slimwire_call *call, void *object) {
    Driver *driver = object;
    (void)call;
    hold(&driver->inner, TEXT("inner"));
}

static void stop_driver(slimwire_call *call, void *object) {
    Driver *driver = object;
    drop_text(call, &driver->inner);
}

STATELESS(driver_name) { slimwire_return_string(call, "driver"); }

STATELESS(driver_echo) { return_joined(call, "driver:", first_text(call), ""); }

static void shelf_text(slimwire_call *call, void *object) {
    const Echo *shelf = object;
    return_joined(call, "shelf:", shelf->text, "");
}

static void other_shelf(slimwire_call *call, void *object) {
    const Echo *shelf = object;
    return_joined(call, "other:", shelf->text, "");
}

STATELESS(break_down) { slimwire_fail(call, SLIMWIRE_CONTROL_NONE, "broken"); }

STATELESS(menu) {
    const char *const cells[] = {"dish", "price", "tea", "2", "🍮", "7"};
    slimwire_return_rows(call, cells, COUNT(cells), 2);
}

/* demo.Lab and demo.Stock, behind the checks of a page's verdict */

typedef struct {
    int64_t kilos;
    char trouble[256];
} Lab;

/* The page shows only its day, and a symbol keeps all of it. */
typedef struct {
    slimwire_date day;
    int hour;
} Moment;

typedef struct {
    int64_t fruit;
} Basket;

static void set_kilos(slimwire_call *call, void *object) {
    Lab *lab = object;
    slimwire_arg_integer(call, 0, &lab->kilos);
}

static void kilos(slimwire_call *call, void *object) {
    const Lab *lab = object;
    slimwire_return_integer(call, lab->kilos);
}

static void set_trouble(slimwire_call *call, void *object) {
    Lab *lab = object;
    slimwire_arg_string(call, 0, lab->trouble, sizeof lab->trouble);
}

static void execute(slimwire_call *call, void *object) {
    const Lab *lab = object;
    if (*lab->trouble) {
        slimwire_fail(call, SLIMWIRE_CONTROL_NONE, lab->trouble);
    }
}

static void day_of(slimwire_call *call, void *object) {
    const Moment *moment = object;
    slimwire_return_date(call, moment->day);
}

static void count(slimwire_call *call, void *object) {
    const Basket *basket = object;
    slimwire_return_integer(call, basket->fruit);
}

STATELESS(create) { slimwire_return_new(call, "demo.Lab"); }

STATELESS(twice) {
    int64_t number;
    if (slimwire_arg_integer(call, 0, &number)) {
        slimwire_return_integer(call, (int64_t)(2 * (uint64_t)number));
    }
}

STATELESS(fail_unexpectedly) {
    char *trace = joined("fault: ", first_text(call), "\n\tat demo.Lab.fail");
    slimwire_fail_with_trace(call, trace);
    free(trace);
}

STATELESS(skip_because) { fail_with_first_text(call, SLIMWIRE_CONTROL_IGNORE_SCRIPT_TEST); }

STATELESS(when) {
    Moment *moment = slimwire_return_new(call, "demo.Moment");
    if (moment) {
        *moment = (Moment){.day = {.year = 2024, .month = 2, .day = 28}, .hour = 15};
    }
}

STATELESS(hour_of) {
    slimwire_item item;
    slimwire_date day;
    if (slimwire_arg_item(call, 0, &item) && item.kind == SLIMWIRE_ITEM_TEXT) {
        if (slimwire_arg_date(call, 0, &day)) {
            slimwire_return_integer(call, 0);
        }
        return;
    }
    const Moment *moment = slimwire_arg_object(call, 0, "demo.Moment");
    if (moment) {
        slimwire_return_integer(call, moment->hour);
    }
}

static void return_basket(slimwire_call *call, const char *class_name) {
    Basket *basket = slimwire_return_new(call, class_name);
    if (basket) {
        basket->fruit = 1;
    }
}

static void return_count(slimwire_call *call, const char *class_name) {
    Basket *basket = slimwire_arg_object(call, 0, class_name);
    if (basket) {
        count(call, basket);
    }
}

STATELESS(basket) { return_basket(call, "demo.Basket"); }

STATELESS(count_of) { return_count(call, "demo.Basket"); }

/* A list of objects is an object that the page shows as a list. This one holds one basket. */
STATELESS(baskets) { return_basket(call, "demo.Baskets"); }

STATELESS(list_baskets) { slimwire_return_strings(call, (const char *const[]){"demo.Basket"}, 1); }

STATELESS(count_of_first) { return_count(call, "demo.Baskets"); }

static void return_row(slimwire_call *call, slimwire_text key, slimwire_text value) {
    slimwire_return_hash(call, &(slimwire_pair){.key = key, .value = value}, 1);
}

STATELESS(flat) { return_row(call, TEXT("lid"), TEXT("red")); }

STATELESS(bold) { return_row(call, TEXT("tag"), TEXT("<b>hot</b>")); }

STATELESS(dated) { return_row(call, TEXT("due"), TEXT("28-Feb-2024")); }

STATELESS(nested) {
    const slimwire_pair lid = {.key = TEXT("lid"), .value = TEXT("red")};
    char space[256];
    slimwire_text inner;
    if (slimwire_format_hash(&lid, 1, space, sizeof space, &inner, NULL) == SLIMWIRE_OK) {
        return_row(call, TEXT("box"), inner);
    }
}

STATELESS(same) {
    Hash hash = read_hash(first_text(call));
    slimwire_return_hash(call, hash.rows, hash.count);
    free_hash(hash);
}

STATELESS(lid) { return_value_of(call, TEXT("lid")); }

STATELESS(recall) {
    char name[64];
    char text[1024];
    if (slimwire_arg_string(call, 0, name, sizeof name)) {
        slimwire_return_string(call,
                               slimwire_symbol_get(call, name, text, sizeof text) ? text : NULL);
    }
}

STATELESS(remember) {
    char name[64];
    char text[1024];
    if (slimwire_arg_string(call, 0, name, sizeof name) &&
        slimwire_arg_string(call, 1, text, sizeof text)) {
        slimwire_symbol_set(call, name, text);
    }
}

static void *doze(void *nothing) {
    nanosleep(&(struct timespec){.tv_sec = 60}, NULL);
    return nothing;
}

STATELESS(linger) {
    pthread_t thread;
    if (pthread_create(&thread, NULL, doze, NULL) != 0 || pthread_detach(thread) != 0) {
        slimwire_fail(call, SLIMWIRE_CONTROL_NONE, "no thread could be started");
    }
}

STATELESS(quit) {
    (void)call;
    exit(3);
}

/* Rows that are records, whose fields find their columns in any letter case. */
STATELESS(stock) {
    const slimwire_text dishes[] = {TEXT("tea"), TEXT("a < b")};
    char records[2][256] = {{0}};
    for (size_t index = 0; index < COUNT(dishes); index++) {
        const slimwire_pair field = {.key = TEXT("dish"), .value = dishes[index]};
        slimwire_text record;
        slimwire_format_query_row(&field, 1, records[index], sizeof *records - 1, &record, NULL);
    }
    slimwire_return_strings(call, (const char *const[]){records[0], records[1]}, 2);
}

STATELESS(label) { return_row(call, TEXT("dish"), TEXT("tea")); }

static const slimwire_entry fixtures[] = {
    SLIMWIRE_CLASS("demo.Echo", Echo),
    SLIMWIRE_CONSTRUCTOR(0, do_nothing),
    SLIMWIRE_CONSTRUCTOR(1, set_text),
    SLIMWIRE_DESTRUCTOR(drop_text),
    SLIMWIRE_METHOD("toString", 0, describe),
    SLIMWIRE_METHOD("echo", 1, echo),
    SLIMWIRE_METHOD("text", 0, get_text),
    SLIMWIRE_METHOD("setText", 1, set_text),
    SLIMWIRE_METHOD("add", 2, add),
    SLIMWIRE_METHOD("half", 1, half),
    SLIMWIRE_METHOD("negate", 1, negate),
    SLIMWIRE_METHOD("nextDay", 1, next_day),
    SLIMWIRE_METHOD("size", 1, size),
    SLIMWIRE_METHOD("reverse", 1, reverse),
    SLIMWIRE_METHOD("lookup", 2, lookup),
    SLIMWIRE_METHOD("spawn", 1, spawn),
    SLIMWIRE_METHOD("textOf", 1, text_of),
    SLIMWIRE_METHOD("fail", 1, fail),
    SLIMWIRE_METHOD("stopTest", 1, stop_test),
    SLIMWIRE_METHOD("stopSuite", 1, stop_suite),
    SLIMWIRE_METHOD("ignoreScript", 0, ignore_script),
    SLIMWIRE_METHOD("ignoreAll", 0, ignore_all),
    SLIMWIRE_METHOD("print", 1, print),
    SLIMWIRE_METHOD("sleep", 1, pause_for),

    SLIMWIRE_CLASS("demo.Driver", Driver),
    SLIMWIRE_CONSTRUCTOR(0, start_driver),
    SLIMWIRE_DESTRUCTOR(stop_driver),
    SLIMWIRE_SYSTEM_UNDER_TEST("demo.Echo", Driver, inner),
    SLIMWIRE_METHOD("name", 0, driver_name),
    SLIMWIRE_METHOD("echo", 1, driver_echo),

    SLIMWIRE_CLASS("demo.Shelf", Echo),
    SLIMWIRE_CONSTRUCTOR(1, set_text),
    SLIMWIRE_DESTRUCTOR(drop_text),
    SLIMWIRE_METHOD("shelf", 0, get_text),
    SLIMWIRE_METHOD("text", 0, shelf_text),

    SLIMWIRE_CLASS("other.Shelf", Echo),
    SLIMWIRE_CONSTRUCTOR(1, set_text),
    SLIMWIRE_DESTRUCTOR(drop_text),
    SLIMWIRE_METHOD("shelf", 0, other_shelf),

    SLIMWIRE_CLASS("demo.Broken", char),
    SLIMWIRE_CONSTRUCTOR(0, break_down),

    SLIMWIRE_CLASS("demo.Menu", char),
    SLIMWIRE_METHOD("query", 0, menu),

    SLIMWIRE_CLASS("demo.Lab", Lab),
    SLIMWIRE_FUNCTION("create", 0, create),
    SLIMWIRE_FUNCTION("twice", 1, twice),
    SLIMWIRE_METHOD("echo", 1, echo),
    SLIMWIRE_METHOD("fail", 1, fail_unexpectedly),
    SLIMWIRE_METHOD("skipBecause", 1, skip_because),
    SLIMWIRE_METHOD("skipAll", 0, ignore_all),
    SLIMWIRE_METHOD("setKilos", 1, set_kilos),
    SLIMWIRE_METHOD("kilos", 0, kilos),
    SLIMWIRE_METHOD("setTrouble", 1, set_trouble),
    SLIMWIRE_METHOD("execute", 0, execute),
    SLIMWIRE_METHOD("when", 0, when),
    SLIMWIRE_METHOD("hourOf", 1, hour_of),
    SLIMWIRE_METHOD("basket", 0, basket),
    SLIMWIRE_METHOD("baskets", 0, baskets),
    SLIMWIRE_METHOD("countOf", 1, count_of),
    SLIMWIRE_METHOD("countOfFirst", 1, count_of_first),
    SLIMWIRE_METHOD("flat", 0, flat),
    SLIMWIRE_METHOD("nested", 0, nested),
    SLIMWIRE_METHOD("bold", 0, bold),
    SLIMWIRE_METHOD("dated", 0, dated),
    SLIMWIRE_METHOD("same", 1, same),
    SLIMWIRE_METHOD("lid", 1, lid),
    SLIMWIRE_METHOD("recall", 1, recall),
    SLIMWIRE_METHOD("remember", 2, remember),
    SLIMWIRE_METHOD("linger", 0, linger),
    SLIMWIRE_METHOD("quit", 0, quit),

    SLIMWIRE_CLASS("demo.Moment", Moment),
    SLIMWIRE_METHOD("toString", 0, day_of),

    SLIMWIRE_CLASS("demo.Basket", Basket),
    SLIMWIRE_METHOD("count", 0, count),

    SLIMWIRE_CLASS("demo.Baskets", Basket),
    SLIMWIRE_METHOD("toString", 0, list_baskets),

    SLIMWIRE_CLASS("demo.Stock", char),
    SLIMWIRE_METHOD("query", 0, stock),
    SLIMWIRE_METHOD("label", 0, label),

    SLIMWIRE_END_OF_TABLE,
};

int main(int argc, char **argv) { return slimwire_serve_table(argc, argv, fixtures); }
