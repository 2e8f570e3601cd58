/* Fixtures on a board with no heap and no C library, for `slimwire bridge --serial`. */
#include "board.h"
#include <slimwire.h>

static void print(const char *text) {
    while (*text) {
        uart_write(NULL, (uint8_t)*text++);
    }
}

typedef struct {
    int64_t temperature;
} Thermostat;

static void set_temperature(slimwire_call *call, void *object) {
    Thermostat *thermostat = object;
    slimwire_arg_integer(call, 0, &thermostat->temperature);
}

static void heating(slimwire_call *call, void *object) {
    const Thermostat *thermostat = object;
    slimwire_return_bool(call, thermostat->temperature < 19);
}

typedef struct {
    int64_t ticks;
} Board;

static void tick(slimwire_call *call, void *object) {
    Board *board = object;
    print("tick\n");
    slimwire_return_integer(call, ++board->ticks);
}

static void echo(slimwire_call *call, void *board) {
    slimwire_text text;
    (void)board;
    if (slimwire_arg_text(call, 0, &text)) {
        slimwire_return_text(call, text);
    }
}

static void stack(slimwire_call *call, void *board) {
    (void)board;
    slimwire_return_integer(call, stack_used());
}

static void reset(slimwire_call *call, void *board) {
    (void)call;
    (void)board;
    restart();
}

static void spin(slimwire_call *call, void *board) {
    (void)call;
    (void)board;
    for (;;) {
    }
}

static const slimwire_entry fixtures[] = {
    SLIMWIRE_CLASS("Thermostat", Thermostat), SLIMWIRE_METHOD("setTemperature", 1, set_temperature),
    SLIMWIRE_METHOD("heating", 0, heating),   SLIMWIRE_CLASS("Board", Board),
    SLIMWIRE_METHOD("tick", 0, tick),         SLIMWIRE_METHOD("echo", 1, echo),
    SLIMWIRE_METHOD("stackUsed", 0, stack),   SLIMWIRE_METHOD("restart", 0, reset),
    SLIMWIRE_METHOD("spin", 0, spin),         SLIMWIRE_END_OF_TABLE,
};

static char instruction[1024], reply[1024], tables[2048], scratch[256], objects[2048], results[256];
static slimwire_engine engine;
static slimwire_table table;

int main(void) {
    print("thermostat 1.0\n");
    return slimwire_engine_init(&engine, tables, sizeof tables, scratch, sizeof scratch, reply,
                                sizeof reply) ||
           slimwire_table_init(&table, fixtures, objects, sizeof objects, results, sizeof results,
                               NULL) ||
           slimwire_table_serve_link(&table, &engine, instruction, sizeof instruction, uart_read,
                                     uart_write, NULL);
}
