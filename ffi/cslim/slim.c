/*
 * Serves the program's fixtures, either through the library's server, or through an engine on the
 * program's own link.
 */
#include "internal.h"

#include <CSlim/Fixtures.h>
#include <stdlib.h>

struct Slim {
    StatementExecutor *executor;
    slimwire_engine engine;
};

Slim *Slim_Create(void) {
    Slim *slim = slimwire_cslim_allocate(sizeof *slim);
    slimwire_engine_init(&slim->engine, NULL, SLIMWIRE_GROW, NULL, SLIMWIRE_GROW, NULL,
                         SLIMWIRE_GROW);
    slimwire_engine_set_offers(&slim->engine, SLIMWIRE_OFFER_METHOD_LISTS);
    slimwire_engine_set_habits(&slim->engine, SLIMWIRE_HABITS_CSLIM);
    slim->executor = StatementExecutor_Create();
    AddFixtures(slim->executor);
    return slim;
}

void Slim_Destroy(Slim *slim) {
    StatementExecutor_Destroy(slim->executor);
    slimwire_engine_free(&slim->engine);
    free(slim);
}

static void host(void *executor, slimwire_request *request, slimwire_slot *slot) {
    slimwire_cslim_answer(executor, request, (Recipient){.slot = slot});
}

int slimwire_cslim_serve(Slim *slim, int argc, char **argv) {
    return slimwire_serve_as(argc, argv, host, slim->executor, SLIMWIRE_OFFER_METHOD_LISTS,
                             SLIMWIRE_HABITS_CSLIM);
}

static char *payload_of(slimwire_text bytes) {
    slimwire_framer framer;
    slimwire_frame frame;
    slimwire_framer_init(&framer, SLIMWIRE_FRAMING_SLIM_FROM_CLIENT, NULL, 0, bytes.size);
    const bool is_whole = slimwire_framer_feed(&framer, &bytes, &frame, NULL) == SLIMWIRE_OK;
    return is_whole ? slimwire_cslim_copy(frame.payload) : NULL;
}

char *Slim_HandleMessage(void *context, char *message) {
    Slim *slim = context;
    slimwire_request request;
    slimwire_text reply;
    if (slimwire_engine_begin(&slim->engine, slimwire_cslim_text(message), NULL) != SLIMWIRE_OK) {
        return NULL;
    }
    while (slimwire_engine_next(&slim->engine, &request) == SLIMWIRE_OK) {
        slimwire_cslim_answer(slim->executor, &request, (Recipient){.engine = &slim->engine});
    }
    return slimwire_engine_reply(&slim->engine, &reply) == SLIMWIRE_OK ? payload_of(reply) : NULL;
}

int Slim_HandleConnection(Slim *slim, void *link, com_func_send_t send, com_func_recv_t receive) {
    SlimConnectionHandler *connection = SlimConnectionHandler_Create(send, receive, link);
    SlimConnectionHandler_RegisterSlimMessageHandler(connection, slim, Slim_HandleMessage);
    const int status = SlimConnectionHandler_Run(connection);
    SlimConnectionHandler_Destroy(connection);
    return status;
}
