/* demo.Lab and demo.Stock, with which `slimwire check` tests traces, kept values, hashes and static
 * calls. */
#ifndef DEMO_LAB_H
#define DEMO_LAB_H

#include "echo.h"

#include <pthread.h>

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

#endif
