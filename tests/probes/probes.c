/* The classes of tests/java/probe/Probes.java, as a table of fixtures. C has the scalar types. */
#include <slimwire.h>

#include <inttypes.h>
#include <stdio.h>

/* A value is held as the page shows it. */
typedef struct {
    char text[512];
    bool is_null;
} Probe;

typedef struct {
    Probe inner;
} Owner;

static const char *const SIZES[] = {"Small", "Medium", "ExtraLarge"};

/* Gives false if the call has failed. */
static bool read_as(slimwire_call *call, slimwire_type type, Probe *probe) {
    slimwire_value value;
    slimwire_text text;
    *probe = (Probe){{0}, false};
    if (!slimwire_arg_value(call, 0, NULL, &type, &value)) {
        return false;
    }
    const size_t room = sizeof probe->text - 1;
    probe->is_null = value.is_null;
    switch (value.is_null ? SLIMWIRE_TYPE_OBJECT : type.kind) {
    case SLIMWIRE_TYPE_TEXT:
        return slimwire_arg_string(call, 0, probe->text, room);
    case SLIMWIRE_TYPE_BOOL:
        return snprintf(probe->text, room, "%s", value.integer ? "true" : "false") > 0;
    case SLIMWIRE_TYPE_INTEGER:
        return snprintf(probe->text, room, "%" PRId64, value.integer) > 0;
    case SLIMWIRE_TYPE_ENUM:
        return snprintf(probe->text, room, "%s", SIZES[value.integer]) > 0;
    case SLIMWIRE_TYPE_FLOAT:
        return slimwire_format_float(value.number, probe->text, room, &text, NULL) == SLIMWIRE_OK;
    case SLIMWIRE_TYPE_DATE:
        return slimwire_format_date(value.date, probe->text, room, &text, NULL) == SLIMWIRE_OK;
    default:
        return true;
    }
}

static void held(slimwire_call *call, void *object) {
    const Probe *probe = object;
    slimwire_return_string(call, probe->is_null ? NULL : probe->text);
}

static void query(slimwire_call *call, void *object) {
    const Probe *probe = object;
    slimwire_return_rows(call, (const char *[]){"value", probe->is_null ? "null" : probe->text}, 2,
                         1);
}

#define FUNCTION(name) static void name(slimwire_call *call, void *object __attribute__((unused)))

#define PROBE_FUNCTIONS(title, ...) \
    FUNCTION(make_##title) { read_as(call, (slimwire_type){__VA_ARGS__}, object); } \
    FUNCTION(take_##title) { \
        Probe probe; \
        if (read_as(call, (slimwire_type){__VA_ARGS__}, &probe)) { \
            held(call, &probe); \
        } \
    }

#define PROBE_CLASSES(title) \
    SLIMWIRE_CLASS("probe.Of" #title, Probe), SLIMWIRE_CONSTRUCTOR(0, act), \
        SLIMWIRE_CONSTRUCTOR(1, make_##title), SLIMWIRE_METHOD("held", 0, held), \
        SLIMWIRE_METHOD("take", 1, take_##title), SLIMWIRE_FUNCTION("pass", 1, take_##title), \
        SLIMWIRE_METHOD("query", 0, query), SLIMWIRE_CLASS("probe.OwnerOf" #title, Owner), \
        SLIMWIRE_SYSTEM_UNDER_TEST("probe.Of" #title, Owner, inner)

PROBE_FUNCTIONS(Text, .kind = SLIMWIRE_TYPE_TEXT, .is_optional = true)
PROBE_FUNCTIONS(Bool, .kind = SLIMWIRE_TYPE_BOOL)
PROBE_FUNCTIONS(Byte, .kind = SLIMWIRE_TYPE_INTEGER, .bits = 8)
PROBE_FUNCTIONS(Int, .kind = SLIMWIRE_TYPE_INTEGER, .bits = 32)
PROBE_FUNCTIONS(Long, .kind = SLIMWIRE_TYPE_INTEGER, .bits = 64)
PROBE_FUNCTIONS(Double, .kind = SLIMWIRE_TYPE_FLOAT, .bits = 64)
PROBE_FUNCTIONS(Date, .kind = SLIMWIRE_TYPE_DATE)
PROBE_FUNCTIONS(Size, .kind = SLIMWIRE_TYPE_ENUM,
                .name = SLIMWIRE_LITERAL("Small, Medium, ExtraLarge"))
PROBE_FUNCTIONS(MaybeInt, .kind = SLIMWIRE_TYPE_INTEGER, .bits = 32, .is_optional = true)
PROBE_FUNCTIONS(MaybeBool, .kind = SLIMWIRE_TYPE_BOOL, .is_optional = true)

FUNCTION(text) { slimwire_return_string(call, "word"); }
FUNCTION(flag) { slimwire_return_bool(call, true); }
FUNCTION(number) { slimwire_return_integer(call, 7); }
FUNCTION(big) { slimwire_return_integer(call, 5000000000); }
FUNCTION(real) { slimwire_return_float(call, 2.5); }
FUNCTION(day) { slimwire_return_date(call, (slimwire_date){2024, 2, 28}); }
FUNCTION(texts) { slimwire_return_strings(call, (const char *[]){"a", "b"}, 2); }
FUNCTION(numbers) { slimwire_return_strings(call, (const char *[]){"1", "2"}, 2); }
FUNCTION(thing) { slimwire_return_new(call, "probe.Thing"); }
FUNCTION(stranger) { slimwire_return_new(call, "probe.Stranger"); }
FUNCTION(nothing) { slimwire_return_string(call, NULL); }
FUNCTION(act) { (void)call; }
FUNCTION(hash) {
    const slimwire_pair row = {SLIMWIRE_LITERAL("key"), SLIMWIRE_LITERAL("value")};
    slimwire_return_hash(call, &row, 1);
}

static const slimwire_entry fixtures[] = {
    SLIMWIRE_CLASS("probe.Thing", char),
    SLIMWIRE_CLASS("probe.Stranger", char),
    SLIMWIRE_CLASS("probe.Source", char),
    SLIMWIRE_METHOD("text", 0, text),
    SLIMWIRE_METHOD("flag", 0, flag),
    SLIMWIRE_METHOD("number", 0, number),
    SLIMWIRE_METHOD("big", 0, big),
    SLIMWIRE_METHOD("real", 0, real),
    SLIMWIRE_METHOD("day", 0, day),
    SLIMWIRE_METHOD("texts", 0, texts),
    SLIMWIRE_METHOD("numbers", 0, numbers),
    SLIMWIRE_METHOD("hash", 0, hash),
    SLIMWIRE_METHOD("thing", 0, thing),
    SLIMWIRE_METHOD("stranger", 0, stranger),
    SLIMWIRE_METHOD("nothing", 0, nothing),
    SLIMWIRE_METHOD("act", 0, act),
    PROBE_CLASSES(Text),
    PROBE_CLASSES(Bool),
    PROBE_CLASSES(Byte),
    PROBE_CLASSES(Int),
    PROBE_CLASSES(Long),
    PROBE_CLASSES(Double),
    PROBE_CLASSES(Date),
    PROBE_CLASSES(Size),
    PROBE_CLASSES(MaybeInt),
    PROBE_CLASSES(MaybeBool),
    SLIMWIRE_END_OF_TABLE,
};

int main(int argc, char **argv) { return slimwire_serve_table(argc, argv, fixtures); }
