/* A fixture that crashes in three ways, hangs, or gives a wrong answer. */
#define _POSIX_C_SOURCE 200809L
#include <slimwire.h>

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define METHOD(name) static void name(slimwire_call *call, void *object __attribute__((unused)))

static int descend(volatile int *depth) {
    volatile int deeper = *depth + 1;
    return deeper == 0 ? 0 : descend(&deeper) + 1;
}

METHOD(is_ready) { slimwire_return_bool(call, true); }

METHOD(pump) {
    puts("priming the pump");
    slimwire_return_integer(call, raise(SIGSEGV));
}

METHOD(give_up) {
    (void)call;
    abort();
}

METHOD(recurse) { slimwire_return_integer(call, descend(&(volatile int){0})); }

METHOD(drain) {
    puts("waiting for the valve");
    slimwire_return_integer(call, sleep(60));
}

static void set_litres(slimwire_call *call, void *litres) { slimwire_arg_integer(call, 0, litres); }

static void level(slimwire_call *call, void *object) {
    const int64_t *litres = object;
    slimwire_return_integer(call, *litres > 8 ? 8 : *litres);
}

static const slimwire_entry fixtures[] = {
    SLIMWIRE_CLASS("Tank", int64_t),
    SLIMWIRE_METHOD("isReady", 0, is_ready),
    SLIMWIRE_METHOD("pump", 0, pump),
    SLIMWIRE_METHOD("giveUp", 0, give_up),
    SLIMWIRE_METHOD("recurse", 0, recurse),
    SLIMWIRE_METHOD("drain", 0, drain),
    SLIMWIRE_METHOD("setLitres", 1, set_litres),
    SLIMWIRE_METHOD("level", 0, level),
    SLIMWIRE_END_OF_TABLE,
};

int main(int argc, char **argv) { return slimwire_serve_table(argc, argv, fixtures); }
