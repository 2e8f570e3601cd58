/* demo.Echo and its companions: the fixtures for the checks of how instructions run. */
#ifndef DEMO_ECHO_H
#define DEMO_ECHO_H

#include "text.h"

#include <time.h>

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

/* The rows of a hash, which point into the space after them. */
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

#endif
