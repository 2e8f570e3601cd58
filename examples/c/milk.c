#include <slimwire.h>

typedef struct {
    int64_t cash;
} Milk;

static void set_cash(slimwire_call *call, void *object) {
    Milk *milk = object;
    slimwire_arg_integer(call, 0, &milk->cash);
}

static void go_to_store(slimwire_call *call, void *object) {
    const Milk *milk = object;
    slimwire_return_bool(call, milk->cash > 2);
}

static const slimwire_entry fixtures[] = {
    SLIMWIRE_CLASS("ShouldIBuyMilk", Milk),
    SLIMWIRE_METHOD("setCashInWallet", 1, set_cash),
    SLIMWIRE_METHOD("goToStore", 0, go_to_store),
    SLIMWIRE_END_OF_TABLE,
};

int main(int argc, char **argv) { return slimwire_serve_table(argc, argv, fixtures); }
