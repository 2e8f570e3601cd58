/* Fixtures that print in each way that could spoil the protocol on Windows. */
#include <slimwire.h>
#include <stdio.h>
#include <stdlib.h>

static void print(slimwire_call *call, void *object) { printf("from printf\n"); }

static void spawn(slimwire_call *call, void *object) { system("echo from a child"); }

static void crash(slimwire_call *call, void *object) {
    fprintf(stderr, "last words\n");
    fflush(stderr);
    __builtin_trap();
}

static const slimwire_entry fixtures[] = {
    SLIMWIRE_CLASS("Noisy", char),
    SLIMWIRE_METHOD("print", 0, print),
    SLIMWIRE_METHOD("spawn", 0, spawn),
    SLIMWIRE_METHOD("crash", 0, crash),
    SLIMWIRE_END_OF_TABLE,
};

int main(int argc, char **argv) { return slimwire_serve_table(argc, argv, fixtures); }
