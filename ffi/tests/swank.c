/* Evaluates a form in the Swank server on this machine's port argv[1], and leaves its debugger. */
#define _POSIX_C_SOURCE 200809L
#include <arpa/inet.h>
#include <slimwire.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define TEXT(literal) ((slimwire_text)SLIMWIRE_LITERAL(literal))

static slimwire_swank_client client;
static int connection;

static void require(bool holds) {
    if (!holds) {
        abort();
    }
}

static slimwire_swank_event next_event(void) {
    static char space[4096];
    static slimwire_text chunk;
    for (;;) {
        slimwire_swank_event event;
        slimwire_text frames;
        slimwire_result result = slimwire_swank_client_feed(&client, &chunk, &event, NULL);
        if (result == SLIMWIRE_OK) {
            return event;
        }
        require(result == SLIMWIRE_NEED_MORE);
        require(slimwire_swank_client_outgoing(&client, &frames) == SLIMWIRE_OK);
        require(write(connection, frames.data, frames.size) == (ssize_t)frames.size);
        ssize_t count = read(connection, space, sizeof space);
        require(count > 0);
        chunk = (slimwire_text){space, (size_t)count};
    }
}

static slimwire_swank_event await(slimwire_swank_event_kind kind, int64_t id) {
    slimwire_swank_event event;
    do {
        event = next_event();
    } while (event.kind != kind || event.id != id);
    return event;
}

int main(int argc, char **argv) {
    struct sockaddr_in address = {0};
    int64_t id;
    int64_t leaving;
    require(argc == 2);
    address.sin_family = AF_INET;
    address.sin_port = htons((uint16_t)atoi(argv[1]));
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    connection = socket(AF_INET, SOCK_STREAM, 0);
    require(connect(connection, (struct sockaddr *)&address, sizeof address) == 0);

    require(!slimwire_swank_client_init(&client, NULL, SLIMWIRE_GROW, NULL, SLIMWIRE_GROW));
    require(!slimwire_swank_client_start(&client));
    await(SLIMWIRE_SWANK_EVENT_READY, 0);

    require(!slimwire_swank_client_interactive_eval(&client, TEXT("(* 6 7)"), &id));
    slimwire_text value = await(SLIMWIRE_SWANK_EVENT_RETURNED, id).subject;
    printf("%.*s\n", (int)value.size, value.data);

    require(!slimwire_swank_client_listener_eval(&client, TEXT("(/ 1 0)"), &id));
    while (next_event().debugger_level == 0) {
    }
    require(!slimwire_swank_client_throw_to_toplevel(&client, &leaving));
    printf("false %d\n", (int)await(SLIMWIRE_SWANK_EVENT_ABORTED, id).debugger_level);
    return slimwire_swank_client_free(&client);
}
