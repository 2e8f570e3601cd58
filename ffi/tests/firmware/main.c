/* A table of fixtures on a Cortex-M0 with no heap and no C library. Its input arrives a byte at a
 * time, as from a UART. */
#include <slimwire.h>

extern uint32_t stack_bottom[], stack_top[];

static const char batch[] =
    "000297:[000004:"
    "000059:[000004:000001:1:000004:make:000003:led:000010:board.Lamp:]:"
    "000075:[000005:000001:2:000013:callAndAssign:000001:v:000003:led:000008:getLabel:]:"
    "000067:[000005:000001:3:000004:call:000003:led:000004:echo:000006:<$v>\360\237\230\200:]:"
    "000053:[000004:000001:4:000004:call:000003:led:000004:nope:]:]"
    "000003:bye";
static const char expected[] =
    "000280:[000004:"
    "000028:[000002:000001:1:000002:OK:]:"
    "000030:[000002:000001:2:000004:gr\303\274n:]:"
    "000034:[000002:000001:3:000008:<gr\303\274n>\360\237\230\200:]:"
    "000143:[000002:000001:4:000117:__EXCEPTION__:message:<<NO_METHOD_IN_CLASS nope[0] board.Lamp"
    " has no such method.\n Available methods:\ngetLabel\necho>>:]:]";

static char gathered[512], tables[512], scratch[128], reply[512], objects[128], results[64];
static slimwire_framer framer;
static slimwire_engine engine;
static slimwire_table table;
static int lamps_destroyed;

static void semihost(int operation, uintptr_t argument) {
    register int r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

static void say(slimwire_text text) {
    for (size_t at = 0; at < text.size; at++) {
        semihost(3, (uintptr_t)&text.data[at]);
    }
}

#define TEXT(literal) ((slimwire_text)SLIMWIRE_LITERAL(literal))

static void quit(bool passed) {
    say(passed ? TEXT("\nthe firmware answered the batch\n") : TEXT("\nthe firmware FAILED\n"));
    for (;;) {
        semihost(0x18, passed ? 0x20026 : 0x20023);
    }
}

static bool is(slimwire_text text, const char *other) {
    for (size_t at = 0; at < text.size; at++) {
        if (text.data[at] != other[at]) {
            return false;
        }
    }
    return other[text.size] == 0;
}

static void get_label(slimwire_call *call, void *lamp) {
    (void)lamp;
    slimwire_return_string(call, "gr\xC3\xBCn");
}

static void echo(slimwire_call *call, void *lamp) {
    slimwire_text text;
    (void)lamp;
    if (slimwire_arg_text(call, 0, &text)) {
        slimwire_return_text(call, text);
    }
}

static void destroy(slimwire_call *call, void *lamp) { lamps_destroyed += call && lamp; }

static const slimwire_entry fixtures[] = {
    SLIMWIRE_CLASS("board.Lamp", char),
    SLIMWIRE_DESTRUCTOR(destroy),
    SLIMWIRE_METHOD("getLabel", 0, get_label),
    SLIMWIRE_METHOD("echo", 1, echo),
    SLIMWIRE_END_OF_TABLE,
};

static bool run(slimwire_text payload) {
    slimwire_text frame;
    if (slimwire_table_answer(&table, &engine, payload, &frame, NULL)) {
        return false;
    }
    say(frame);
    return is(frame, expected);
}

static bool serve(void) {
    bool answered = false;
    if (slimwire_framer_init(&framer, SLIMWIRE_FRAMING_SLIM_FROM_CLIENT, gathered, sizeof gathered,
                             0)) {
        return false;
    }
    if (slimwire_engine_init(&engine, tables, sizeof tables, scratch, sizeof scratch, reply,
                             sizeof reply)) {
        return false;
    }
    if (slimwire_table_init(&table, fixtures, objects, sizeof objects, results, sizeof results,
                            NULL)) {
        return false;
    }
    for (const char *byte = batch; *byte; byte++) {
        slimwire_text chunk = {byte, 1};
        slimwire_frame frame;
        slimwire_result result = slimwire_framer_feed(&framer, &chunk, &frame, NULL);
        if (result == SLIMWIRE_NEED_MORE) {
            continue;
        }
        if (result != SLIMWIRE_OK) {
            return false;
        }
        if (!slimwire_is_bye(frame.payload)) {
            answered = run(frame.payload);
        }
    }
    return answered && slimwire_table_end(&table, &engine) == SLIMWIRE_OK && lamps_destroyed == 1;
}

/* Paints the stack, serves, and sees how much of the paint is gone. */
static void reset(void) {
    volatile uint32_t *word = stack_bottom;
    char digits[20];
    slimwire_text used;
    while ((uintptr_t)word < (uintptr_t)&used - 64) {
        *word++ = 0xC0FFEE;
    }
    lamps_destroyed = 0;
    bool passed = serve();
    for (word = stack_bottom; *word == 0xC0FFEE;) {
        word++;
    }
    slimwire_format_integer((stack_top - word) * 4, digits, sizeof digits, &used, NULL);
    say(TEXT("\nbytes of stack: "));
    say(used);
    quit(passed);
}

static void fault(void) { quit(false); }

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[3])(void);
} vectors = {stack_top, {reset, fault, fault}};
