/* The demo server in plain C: the table of its fixtures, whose functions are in c/. */
#define _POSIX_C_SOURCE 200809L
#include "c/echo.h"
#include "c/lab.h"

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
