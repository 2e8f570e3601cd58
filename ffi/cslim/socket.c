/* What CSlim's stock main listens with. The library's server does the listening. */
#define _POSIX_C_SOURCE 200809L
#include "internal.h"

#include <CSlim/SocketServer.h>
#include <CSlim/TcpComLink.h>
#include <stdlib.h>
#include <sys/socket.h>

/* No real socket has this number. */
enum { STAND_IN = 0x7FFFFFFF };

/* That of the SocketServer_Run in progress. A handler takes no context that could carry it. */
static char *running_port;

struct SocketServer {
    int (*handler)(int socket);
};

struct TcpComLink {
    int socket;
};

SocketServer *SocketServer_Create(void) { return slimwire_cslim_allocate(sizeof(SocketServer)); }

void SocketServer_register_handler(SocketServer *server, int (*handler)(int socket)) {
    server->handler = handler;
}

int SocketServer_Run(SocketServer *server, char *port) {
    running_port = port;
    return server->handler ? server->handler(STAND_IN) : -1;
}

void SocketServer_Destroy(SocketServer *server) { free(server); }

bool slimwire_cslim_is_stand_in(com_func_send_t send, void *link, char **port) {
    *port = running_port;
    return send == TcpComLink_send && ((const TcpComLink *)link)->socket == STAND_IN;
}

TcpComLink *TcpComLink_Create(int socket) {
    TcpComLink *link = slimwire_cslim_allocate(sizeof *link);
    link->socket = socket;
    return link;
}

int TcpComLink_send(void *link, const char *bytes, int size) {
    return (int)send(((const TcpComLink *)link)->socket, bytes, (size_t)size, MSG_NOSIGNAL);
}

int TcpComLink_recv(void *link, char *space, int size) {
    return (int)recv(((const TcpComLink *)link)->socket, space, (size_t)size, MSG_WAITALL);
}

void TcpComLink_Destroy(TcpComLink *link) { free(link); }
