/* The C ABI from C, error paths included. */
#include "check.h"

#ifndef CRATE_VERSION
#define CRATE_VERSION "not given"
#endif

static char space[512];
static slimwire_text text;
static slimwire_error error;

static void version_and_results(void) {
    unsigned version = slimwire_version();
    sprintf(space, "%u.%u.%u", version / 1000000, version / 1000 % 1000, version % 1000);
    CHECK(!strcmp(space, CRATE_VERSION));
    CHECK(version == SLIMWIRE_VERSION_MAJOR * 1000000 + SLIMWIRE_VERSION_MINOR * 1000 +
                         SLIMWIRE_VERSION_PATCH);
    IS(slimwire_result_text(SLIMWIRE_INVALID_UTF8), "expected valid UTF-8");
    IS(slimwire_result_text(-7), "an unknown code");
}

static void framing(void) {
    slimwire_framer framer = {{0}};
    slimwire_frame frame;
    slimwire_text chunk = T("x\nSlim -- V0.4\n000009:[000");
    uint8_t major, minor;
    size_t needed;
    FAILS(slimwire_framer_feed(&framer, &chunk, &frame, NULL), NOT_INITIALISED);
    FAILS(slimwire_framer_init(NULL, 0, NULL, 0, 0), NULL_POINTER);
    FAILS(slimwire_framer_init((slimwire_framer *)((uintptr_t)&framer + 1), 0, NULL, 0, 0),
          MISALIGNED);
    FAILS(slimwire_framer_init(&framer, 99, NULL, 0, 0), BAD_ARGUMENT);
    FAILS(slimwire_framer_init(&framer, 0, NULL, 8, 0), NULL_POINTER);
    OK(slimwire_framer_init(&framer, SLIMWIRE_FRAMING_SLIM_FROM_SERVER, space, 5, 0));
    FAILS(slimwire_framer_feed(&framer, &chunk, NULL, NULL), NULL_POINTER);
    OK(slimwire_framer_feed(&framer, &chunk, &frame, NULL));
    CHECK(frame.kind == SLIMWIRE_FRAME_NOISE);
    OK(slimwire_framer_feed(&framer, &chunk, &frame, NULL));
    OK(slimwire_greeting_parse(frame.payload, &major, &minor));
    CHECK(major == 0 && minor == 4 && frame.start == 2);
    FAILS(slimwire_framer_feed(&framer, &chunk, &frame, NULL), NEED_MORE);
    OK(slimwire_framer_needed(&framer, &needed));
    CHECK(needed == 5 && chunk.size == 0);
    chunk = T("000:]");
    FAILS(slimwire_framer_feed(&framer, &chunk, &frame, &error), BUFFER_FULL);
    CHECK(error.amount == 9 && error.code == SLIMWIRE_BUFFER_FULL);
    FAILS(slimwire_framer_finish(&framer, &frame, NULL), BUFFER_FULL);
    OK(slimwire_framer_free(&framer));
    FAILS(slimwire_framer_free(&framer), NOT_INITIALISED);
    OK(slimwire_framer_free(NULL));
}

static void reading(void) {
    slimwire_text payload = T("[000002:000002:😀:000018:[000001:000001:é:]:]");
    slimwire_token tape[4];
    slimwire_list list;
    slimwire_item item;
    slimwire_diagnosis diagnosis;
    size_t used;
    FAILS(slimwire_tape_read(payload, 0, 0, false, tape, 3, &used, &error), TAPE_FULL);
    FAILS(slimwire_tape_read(payload, 0, 1, false, tape, 4, &used, &error), TOO_DEEP);
    FAILS(slimwire_tape_read(payload, 0, 0, false, (slimwire_token *)((uintptr_t)tape + 2), 3,
                             &used, NULL),
          MISALIGNED);
    OK(slimwire_tape_read(payload, 0, 0, true, tape, 4, &used, NULL));
    CHECK(used == 4 && tape[1].end - tape[1].start == 2 && tape[3].start == 40 &&
          tape[2].count == 1 && tape[0].end == 45);
    FAILS(slimwire_list_open(&list, payload, SLIMWIRE_DIALECT_CODE_POINTS, &error), MISSING_COLON);
    FAILS(slimwire_list_open(&list, (slimwire_text){NULL, 0}, 0, NULL), NOT_A_LIST);
    OK(slimwire_list_open(&list, payload, 0, NULL));
    OK(slimwire_list_next(&list, &item));
    OK(slimwire_list_next(&list, &item));
    IS(item.text, "[000001:000001:é:]");
    FAILS(slimwire_item_text(&item, space, 3, &text, &error), BUFFER_FULL);
    OK(slimwire_item_text(&item, space, error.amount, &text, NULL));
    IS(text, "[é]");
    FAILS(slimwire_list_next(&list, &item), END);
    OK(slimwire_diagnose(T("000021:[000001:000001:😀:]"), 0, &diagnosis));
    CHECK(diagnosis.cause == SLIMWIRE_CAUSE_DIALECT &&
          diagnosis.dialect == SLIMWIRE_DIALECT_CODE_POINTS);
    OK(slimwire_diagnose_text(T("GET / "), 0, space, 256, &text, NULL));
    IS(text, "the peer speaks HTTP, not Slim; check the port");
}

static void writing(void) {
    const uint16_t units[] = {0xD83D, 0xDE00, 0xD800};
    slimwire_writer writer;
    slimwire_mark outer, inner;
    for (size_t size = 0; size <= 31; size += 31) {
        OK(slimwire_writer_init(&writer, SLIMWIRE_DIALECT_UTF16, size ? space : NULL, size));
        OK(slimwire_writer_open(&writer, &outer));
        OK(slimwire_writer_text_utf16(&writer, units, 3));
        FAILS(slimwire_writer_finish(&writer, &text, NULL), OUT_OF_ORDER);
        OK(slimwire_writer_close(&writer, &outer));
        CHECK(slimwire_writer_finish(&writer, &text, &error) ==
                  (size ? SLIMWIRE_OK : SLIMWIRE_BUFFER_FULL) &&
              (size || error.amount == 31));
        FAILS(slimwire_writer_text(&writer, T("\xFF")), INVALID_UTF8);
        FAILS(slimwire_writer_close(&writer, &outer), NOT_INITIALISED);
    }
    IS(text, "000024:[000001:000003:😀\xEF\xBF\xBD:]");
    OK(slimwire_writer_init(&writer, SLIMWIRE_DIALECT_UTF16, NULL, SLIMWIRE_GROW));
    OK(slimwire_writer_open(&writer, &outer));
    OK(slimwire_writer_open(&writer, &inner));
    OK(slimwire_writer_close(&writer, &outer));
    FAILS(slimwire_writer_finish(&writer, &text, NULL), OUT_OF_ORDER);
    OK(slimwire_writer_clear(&writer));
    OK(slimwire_writer_greeting(&writer, 0, 5));
    OK(slimwire_writer_bye(&writer));
    OK(slimwire_writer_finish(&writer, &text, NULL));
    IS(text, "Slim -- V0.5\n000003:bye");
    OK(slimwire_writer_free(&writer));
}

static void converting(void) {
    slimwire_pair row = {SLIMWIRE_LITERAL("a<b"), SLIMWIRE_LITERAL("&")};
    char cells[8];
    slimwire_hash hash;
    slimwire_date date;
    int64_t integer;
    double number;
    FAILS(slimwire_parse_integer(T("1.0"), &integer), BAD_VALUE);
    FAILS(slimwire_format_integer(INT64_MIN, space, 19, &text, NULL), BUFFER_FULL);
    OK(slimwire_parse_float(T("1e7"), &number));
    OK(slimwire_format_float(number, space, 32, &text, NULL));
    IS(text, "1.0E7");
    OK(slimwire_parse_date(T("28-Feb-2023"), &date));
    date.day++;
    FAILS(slimwire_format_date(date, space, 11, &text, NULL), BAD_VALUE);
    CHECK(slimwire_parse_bool(T("YES")) && slimwire_is_blank(T(" ")) &&
          slimwire_control_from_class_name(T("XStopSuite")) == SLIMWIRE_CONTROL_STOP_SUITE);
    OK(slimwire_format_hash(&row, 1, space, sizeof space, &text, NULL));
    OK(slimwire_hash_open(&hash, text));
    FAILS(slimwire_hash_next(&hash, cells, 3, &row, NULL), BUFFER_FULL);
    OK(slimwire_hash_next(&hash, cells, 4, &row, NULL));
    IS(row.key, "a<b");
    FAILS(slimwire_hash_next(&hash, cells, 4, &row, NULL), END);
}

static void client_and_engine(void) {
    char outgoing[256], tables[256], scratch[64];
    slimwire_instruction make = {.id = SLIMWIRE_LITERAL("1"),
                                 .instance = SLIMWIRE_LITERAL("it"),
                                 .name = SLIMWIRE_LITERAL("C"),
                                 .operation = SLIMWIRE_OPERATION_MAKE};
    slimwire_instruction call = make;
    slimwire_outcome outcome = {.kind = SLIMWIRE_OUTCOME_OBJECT, .object = 42};
    slimwire_text chunk = T("Slim -- V0.5\n"), arg = T("é");
    slimwire_client client;
    slimwire_engine engine;
    slimwire_client_event event;
    slimwire_request request;
    slimwire_reply reply;
    slimwire_list list;
    slimwire_item item;
    size_t object;
    call.id = T("2"), call.operation = SLIMWIRE_OPERATION_CALL;
    OK(slimwire_client_init(&client, NULL, 0, outgoing, sizeof outgoing));
    FAILS(slimwire_client_instruction(&client, &make, NULL, 0), OUT_OF_ORDER);
    OK(slimwire_client_feed(&client, &chunk, &event, NULL));
    OK(slimwire_client_instruction(&client, &make, NULL, 0));
    OK(slimwire_client_instruction(&client, &call, &arg, 1));
    OK(slimwire_client_send(&client, &text, NULL));
    text.data += 7, text.size -= 7;
    OK(slimwire_list_open(&list, text, 0, NULL));
    OK(slimwire_list_next(&list, &item));
    OK(slimwire_instruction_parse(&item, &call, &list));
    CHECK(call.operation == SLIMWIRE_OPERATION_MAKE && same(call.name, T("C")));
    FAILS(slimwire_reply_parse(&item, &reply), BAD_REPLY);

    FAILS(slimwire_engine_init(&engine, tables, sizeof tables, scratch, sizeof scratch, space, 255),
          BUFFER_FULL);
    OK(slimwire_engine_init(&engine, tables, sizeof tables, scratch, sizeof scratch, NULL,
                            SLIMWIRE_GROW));
    FAILS(slimwire_engine_next(&engine, &request), OUT_OF_ORDER);
    OK(slimwire_engine_begin(&engine, text, NULL));
    FAILS(slimwire_engine_begin(&engine, text, NULL), OUT_OF_ORDER);
    FAILS(slimwire_engine_resolve(&engine, &outcome), OUT_OF_ORDER);
    OK(slimwire_engine_next(&engine, &request));
    FAILS(slimwire_engine_reply(&engine, &chunk), OUT_OF_ORDER);
    OK(slimwire_engine_resolve(&engine, &outcome));
    OK(slimwire_engine_next(&engine, &request));
    OK(slimwire_list_next(&request.args, &item));
    CHECK(request.kind == SLIMWIRE_REQUEST_INVOKE && request.object == 42);
    outcome = (slimwire_outcome){
        .kind = SLIMWIRE_OUTCOME_LIST, .text = item.text, .control = SLIMWIRE_CONTROL_STOP_TEST};
    FAILS(slimwire_engine_resolve(&engine, &outcome), NOT_A_LIST);
    outcome.kind = SLIMWIRE_OUTCOME_EXCEPTION;
    OK(slimwire_engine_resolve(&engine, &outcome));
    FAILS(slimwire_engine_next(&engine, &request), END);
    OK(slimwire_engine_reply(&engine, &chunk));

    FAILS(slimwire_client_finish(&client, NULL), CUT_OFF);
    OK(slimwire_client_feed(&client, &chunk, &event, NULL));
    OK(slimwire_reply_find(&event.replies, T("2"), &reply));
    CHECK(reply.answer == SLIMWIRE_ANSWER_EXCEPTION &&
          reply.control == SLIMWIRE_CONTROL_STOP_TEST && same(reply.message, arg));
    FAILS(slimwire_reply_find(&event.replies, T("3"), &reply), END);
    OK(slimwire_client_bye(&client, &text));
    OK(slimwire_engine_release_next(&engine, &object));
    CHECK(object == 42 && slimwire_engine_release_next(&engine, &object) == SLIMWIRE_END);
    OK(slimwire_engine_free(&engine));
    CHECK(slimwire_serve(0, NULL, NULL, NULL) == 2);
}

static void other_protocols(void) {
    slimwire_swank_reader lisp;
    slimwire_swank_writer writer;
    slimwire_swank_token token;
    slimwire_skillbridge_message message = {SLIMWIRE_LITERAL("a\nb"), SLIMWIRE_SKILLBRIDGE_CODE};
    slimwire_prococol_reader lines;
    slimwire_prococol_event event;
    OK(slimwire_swank_open(&lisp, T("(:ok \"a\\\"\" p::x -7 #\\a . 1.5)"), 0, NULL));
    OK(slimwire_swank_writer_init(&writer, NULL, SLIMWIRE_GROW));
    while (slimwire_swank_next(&lisp, space, 8, &token, NULL) == SLIMWIRE_OK) {
        OK(slimwire_swank_writer_token(&writer, &token));
    }
    OK(slimwire_swank_writer_finish(&writer, &text, NULL));
    IS(text, "00001e(:OK \"a\\\"\" p::x -7 #\\a . 1.5)\n");
    token = (slimwire_swank_token){0, SLIMWIRE_LITERAL("a) (b"), SLIMWIRE_SWANK_SYMBOL};
    FAILS(slimwire_swank_writer_token(&writer, &token), TRAILING_TEXT);
    OK(slimwire_swank_writer_free(&writer));

    FAILS(slimwire_skillbridge_write(&message, false, space, sizeof space, &text, NULL),
          LINE_BREAK);
    OK(slimwire_skillbridge_parse_answer(T("failure oops\n"), &message));
    OK(slimwire_skillbridge_write(&message, false, space, sizeof space, &text, NULL));
    IS(text, "        13failure oops\n");
    OK(slimwire_skillbridge_parse_request(T("$close"), &message));
    CHECK(message.kind == SLIMWIRE_SKILLBRIDGE_CLOSE);

    OK(slimwire_prococol_open(&lines, T("%MSG m\rstray\r%KEY k\r%TXT\r\\%a\rb\r%ENDTXT\r%ENDMSG"),
                              &text, NULL));
    OK(slimwire_prococol_next(&lines, NULL, 0, &event, NULL));
    CHECK(event.problem.size > 0 && same(event.field.value, T("stray")));
    OK(slimwire_prococol_next(&lines, space, 4, &event, NULL));
    OK(slimwire_prococol_write(text, &event.field, 1, space + 4, 100, &text, NULL));
    IS(text, "%MSG m\n%KEY k\n%TXT\n\\%a\nb\n%ENDTXT\n%ENDMSG\n");
}

int main(void) {
    version_and_results();
    framing();
    reading();
    writing();
    converting();
    client_and_engine();
    other_protocols();
    return failures;
}
