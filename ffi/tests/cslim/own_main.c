/* A main of the program's own: with a port it goes the way of CSlim's, and without over a link of
 * its own. */
#include "Slim.h"
#include "SlimConnectionHandler.h"
#include "SocketServer.h"
#include "TcpComLink.h"

#include <stdio.h>

static Slim *fixtures;

static int converse(int socket) {
    TcpComLink *link = TcpComLink_Create(socket);
    const int status = Slim_HandleConnection(fixtures, link, TcpComLink_send, TcpComLink_recv);
    TcpComLink_Destroy(link);
    return status;
}

static int listen_on(char *port) {
    SocketServer *listener = SocketServer_Create();
    SocketServer_register_handler(listener, converse);
    const int status = SocketServer_Run(listener, port);
    SocketServer_Destroy(listener);
    return status;
}

static int put(void *file, const char *bytes, int size) {
    const size_t written = fwrite(bytes, 1, (size_t)size, file);
    return fflush(file) == 0 ? (int)written : -1;
}

/* Like a serial line, it waits for all that is asked. */
static int get(void *unused, char *space, int size) {
    (void)unused;
    return (int)fread(space, 1, (size_t)size, stdin);
}

int main(int argc, char **argv) {
    fixtures = Slim_Create();
    const int status =
        argc > 1 ? listen_on(argv[1]) : Slim_HandleConnection(fixtures, stdout, put, get);
    Slim_Destroy(fixtures);
    return status;
}
