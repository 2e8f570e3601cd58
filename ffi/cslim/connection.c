/* A conversation over a link that the program supplies. */
#include "internal.h"

#include <stdio.h>
#include <stdlib.h>

struct SlimConnectionHandler {
    com_func_send_t send;
    com_func_recv_t receive;
    void *link;
    handler_func_t handler;
    void *context;
};

enum { ENDED_WELL = 0, FAILED = -1, GOES_ON = 1, CHUNK_SIZE = 4096 };

SlimConnectionHandler *SlimConnectionHandler_Create(com_func_send_t send, com_func_recv_t receive,
                                                    void *link) {
    SlimConnectionHandler *connection = slimwire_cslim_allocate(sizeof *connection);
    *connection = (SlimConnectionHandler){.send = send, .receive = receive, .link = link};
    return connection;
}

void SlimConnectionHandler_RegisterSlimMessageHandler(SlimConnectionHandler *connection,
                                                      void *context, handler_func_t handler) {
    connection->context = context;
    connection->handler = handler;
}

void SlimConnectionHandler_Destroy(SlimConnectionHandler *connection) { free(connection); }

static int complain(const char *what, slimwire_result result) {
    const slimwire_text reason = slimwire_result_text(result);
    fprintf(stderr, "slimwire: %s: %.*s\n", what, (int)reason.size, reason.data);
    return FAILED;
}

/* Sends what the writer holds, and frees it. */
static int send_all(const SlimConnectionHandler *connection, slimwire_writer *writer) {
    slimwire_text rest = {NULL, 0};
    int status = slimwire_writer_finish(writer, &rest, NULL) == SLIMWIRE_OK ? GOES_ON : FAILED;
    while (rest.size > 0 && status == GOES_ON) {
        const int size = rest.size < CHUNK_SIZE ? (int)rest.size : CHUNK_SIZE;
        const int sent = connection->send(connection->link, rest.data, size);
        if (sent <= 0 || sent > size) {
            status = FAILED;
        } else {
            rest.data += sent;
            rest.size -= (size_t)sent;
        }
    }
    slimwire_writer_free(writer);
    return status;
}

static int greet(const SlimConnectionHandler *connection) {
    slimwire_writer writer;
    slimwire_writer_init(&writer, SLIMWIRE_DIALECT_UTF16, NULL, SLIMWIRE_GROW);
    slimwire_writer_greeting(&writer, 0, 5);
    return send_all(connection, &writer);
}

static int send_list(const SlimConnectionHandler *connection, const char *serialized) {
    slimwire_list items;
    const slimwire_result result =
        slimwire_list_open(&items, slimwire_cslim_text(serialized), SLIMWIRE_DIALECT_UTF16, NULL);
    if (result != SLIMWIRE_OK) {
        return complain("a message could not be answered", result);
    }
    slimwire_writer writer;
    slimwire_mark mark;
    slimwire_item item;
    slimwire_writer_init(&writer, SLIMWIRE_DIALECT_UTF16, NULL, SLIMWIRE_GROW);
    slimwire_writer_open(&writer, &mark);
    while (slimwire_list_next(&items, &item) == SLIMWIRE_OK) {
        slimwire_writer_text(&writer, item.text);
    }
    slimwire_writer_close(&writer, &mark);
    return send_all(connection, &writer);
}

static int answer(const SlimConnectionHandler *connection, slimwire_text payload) {
    if (slimwire_is_bye(payload)) {
        return ENDED_WELL;
    }
    char *message = slimwire_cslim_copy(payload);
    char *reply = connection->handler(connection->context, message);
    const int status = send_list(connection, reply);
    free(reply);
    free(message);
    return status;
}

/* A link may block until it has all the bytes that were asked for. So we ask only for those that
 * are sure to come. */
static int receive_some(const SlimConnectionHandler *connection, slimwire_framer *framer) {
    char space[CHUNK_SIZE];
    size_t needed = 1;
    slimwire_framer_needed(framer, &needed);
    const int wanted = needed < sizeof space ? (int)needed : CHUNK_SIZE;
    const int received = connection->receive(connection->link, space, wanted);
    slimwire_frame frame;
    if (received <= 0) {
        const slimwire_result end = slimwire_framer_finish(framer, &frame, NULL);
        return end == SLIMWIRE_CUT_OFF ? complain("the link has closed", end) : ENDED_WELL;
    }
    slimwire_text chunk = {.data = space, .size = (size_t)received};
    const slimwire_result result = slimwire_framer_feed(framer, &chunk, &frame, NULL);
    if (result == SLIMWIRE_NEED_MORE) {
        return GOES_ON;
    }
    return result == SLIMWIRE_OK ? answer(connection, frame.payload)
                                 : complain("the peer is not speaking Slim", result);
}

int SlimConnectionHandler_Run(SlimConnectionHandler *connection) {
    char *argv[] = {"", NULL};
    if (connection->handler == Slim_HandleMessage &&
        slimwire_cslim_is_stand_in(connection->send, connection->receive, connection->link,
                                   &argv[1])) {
        return slimwire_cslim_serve(connection->context, argv[1] ? 2 : 1, argv);
    }
    slimwire_framer framer;
    slimwire_framer_init(&framer, SLIMWIRE_FRAMING_SLIM_FROM_CLIENT, NULL, SLIMWIRE_GROW, 0);
    int status = connection->handler ? greet(connection) : FAILED;
    while (status == GOES_ON) {
        status = receive_some(connection, &framer);
    }
    slimwire_framer_free(&framer);
    return status;
}
