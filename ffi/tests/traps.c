/* Mistakes that a caller of the C ABI can make without noticing. None may pass for success. */
#include "check.h"

#define LATIN_1 \
    T("21\xB0" \
      "C")

static char space[512];
static slimwire_text text;

static void a_refused_write_fails_the_finish(void) {
    const slimwire_item item = {.text = LATIN_1};
    const slimwire_instruction instruction = {.id = LATIN_1};
    const uint32_t shape = 3;
    for (int mistake = 0; mistake < 7; mistake++) {
        slimwire_writer writer;
        slimwire_mark mark;
        slimwire_mark other = {{0}};
        slimwire_result refusal = SLIMWIRE_OK;
        OK(slimwire_writer_init(&writer, SLIMWIRE_DIALECT_UTF16, space, sizeof space));
        OK(slimwire_writer_open(&writer, &mark));
        switch (mistake) {
        case 0:
            refusal = slimwire_writer_text(&writer, LATIN_1);
            break;
        case 1:
            refusal = slimwire_writer_text_utf16(&writer, NULL, 2);
            break;
        case 2:
            refusal = slimwire_writer_item(&writer, &item);
            break;
        case 3:
            refusal = slimwire_writer_exception(&writer, 99, T("a"), T(""));
            break;
        case 4:
            refusal = slimwire_writer_open_instruction(&writer, &instruction, &other);
            break;
        case 5:
            refusal = slimwire_writer_close(&writer, &other);
            break;
        default:
            refusal = slimwire_writer_shaped(&writer, &shape, 1, NULL, 0);
        }
        CHECK(refusal != SLIMWIRE_OK);
        OK(slimwire_writer_close(&writer, &mark));
        CHECK(slimwire_writer_finish(&writer, &text, NULL) == refusal);
        CHECK(slimwire_writer_finish_list(&writer, &text, NULL) == refusal);
        OK(slimwire_writer_clear(&writer));
        OK(slimwire_writer_bye(&writer));
        OK(slimwire_writer_finish(&writer, &text, NULL));
    }
}

static void so_it_does_for_swank_and_the_client(void) {
    slimwire_swank_writer writer;
    OK(slimwire_swank_writer_init(&writer, space, sizeof space));
    OK(slimwire_swank_writer_token(&writer, &(slimwire_swank_token){.kind = SLIMWIRE_SWANK_OPEN}));
    FAILS(slimwire_swank_writer_token(
              &writer, &(slimwire_swank_token){.kind = SLIMWIRE_SWANK_STRING, .text = LATIN_1}),
          INVALID_UTF8);
    OK(slimwire_swank_writer_token(&writer, &(slimwire_swank_token){.kind = SLIMWIRE_SWANK_CLOSE}));
    FAILS(slimwire_swank_writer_finish(&writer, &text, NULL), INVALID_UTF8);

    slimwire_client client;
    slimwire_client_event event;
    slimwire_text greeting = T("Slim -- V0.5\n");
    const slimwire_instruction make = {.id = T("1"), .operation = SLIMWIRE_OPERATION_MAKE};
    OK(slimwire_client_init(&client, NULL, 0, space, sizeof space));
    OK(slimwire_client_feed(&client, &greeting, &event, NULL));
    FAILS(slimwire_client_instruction(&client, &make, &LATIN_1, 1), INVALID_UTF8);
    FAILS(slimwire_client_send(&client, &text, NULL), INVALID_UTF8);
}

static void waiting_is_no_error(void) {
    slimwire_framer framer;
    slimwire_frame frame;
    slimwire_error error = {.code = -1};
    slimwire_text chunk = T("0000");
    OK(slimwire_framer_init(&framer, SLIMWIRE_FRAMING_SLIM_FROM_CLIENT, space, sizeof space, 0));
    FAILS(slimwire_framer_finish(&framer, &frame, &error), END);
    OK(slimwire_framer_init(&framer, SLIMWIRE_FRAMING_SLIM_FROM_CLIENT, space, sizeof space, 0));
    FAILS(slimwire_framer_feed(&framer, &chunk, &frame, &error), NEED_MORE);
    CHECK(error.code == -1);
}

/* Runs a make and a call for a host that never looks at a result code. Gives the calls it got. */
static int calls_answered_with(const slimwire_outcome *outcome) {
    char tables[512];
    slimwire_engine engine;
    slimwire_request request;
    int calls = 0;
    slimwire_engine_init(&engine, tables, sizeof tables, NULL, SLIMWIRE_GROW, space, sizeof space);
    OK(slimwire_engine_begin(&engine,
                             T("[000002:000048:[000004:000001:1:000004:make:000001:a:000001:A:]:"
                               "000048:[000004:000001:2:000004:call:000001:a:000001:f:]:]"),
                             NULL));
    while (slimwire_engine_next(&engine, &request) == SLIMWIRE_OK && calls < 9) {
        const slimwire_outcome made = {.kind = SLIMWIRE_OUTCOME_OBJECT, .object = 1};
        calls += request.kind == SLIMWIRE_REQUEST_INVOKE;
        slimwire_engine_resolve(&engine, request.kind == SLIMWIRE_REQUEST_INVOKE ? outcome : &made);
    }
    OK(slimwire_engine_reply(&engine, &text));
    space[text.size] = 0;
    slimwire_engine_free(&engine);
    return calls;
}

static void a_refused_outcome_is_the_exception(void) {
    const slimwire_outcome refused[] = {
        {.kind = SLIMWIRE_OUTCOME_TEXT, .text = LATIN_1},
        {.kind = SLIMWIRE_OUTCOME_LIST, .text = T("[1, 2]")},
        {.kind = SLIMWIRE_OUTCOME_EXCEPTION, .control = 99},
        {.kind = SLIMWIRE_OUTCOME_EXCEPTION,
         .control = SLIMWIRE_CONTROL_IGNORE_ALL_TESTS,
         .text = LATIN_1},
        {.kind = 99},
    };
    for (size_t index = 0; index <= sizeof refused / sizeof *refused; index++) {
        const bool is_null = index == sizeof refused / sizeof *refused;
        CHECK(calls_answered_with(is_null ? NULL : &refused[index]) == 1);
        CHECK(strstr(space, "__EXCEPTION__:message:<<The fixture's result was refused"));
    }
    calls_answered_with(&(slimwire_outcome){.kind = SLIMWIRE_OUTCOME_EXCEPTION,
                                            .control = SLIMWIRE_CONTROL_STOP_TEST,
                                            .text = LATIN_1});
    CHECK(strstr(space, "ABORT_SLIM_TEST"));
}

int main(void) {
    a_refused_write_fails_the_finish();
    so_it_does_for_swank_and_the_client();
    waiting_is_no_error();
    a_refused_outcome_is_the_exception();
    char *argv[] = {"traps", "1"};
    CHECK(slimwire_serve(2, argv, NULL, NULL) == 2);
    return failures;
}
