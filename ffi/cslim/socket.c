/*
 * The socket functions that CSlim's own Main.c calls. Usually they hand over to the library's
 * server, which does the listening. But if the program has wrapped the link's functions, its
 * wrappers must see every byte. The socket is then opened here.
 */
#define _POSIX_C_SOURCE 200809L
#include "internal.h"

#include <CSlim/SocketServer.h>
#include <CSlim/TcpComLink.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#ifdef _WIN32
#include <fcntl.h>
#include <winsock2.h>
#define close_socket closesocket
#else
#include <arpa/inet.h>
#include <netinet/in.h>
#include <sys/socket.h>
#define close_socket close
#endif

#ifndef MSG_NOSIGNAL
#define MSG_NOSIGNAL 0
#endif

/* No real socket has the number STAND_IN. */
enum { STAND_IN = 0x7FFFFFFF, STDIO_PORT = 1, LAST_PORT = 65535, NONE = -1 };

/* The port of the SocketServer_Run in progress. It is global, because a handler takes no context.
 */
static char *running_port;

struct SocketServer {
    int (*handler)(int socket);
};

struct TcpComLink {
    int socket;
    bool owns_socket;
    /* On port 1, the descriptor that standard output had. */
    int output;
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

bool slimwire_cslim_is_stand_in(com_func_send_t send, com_func_recv_t receive, void *link,
                                char **port) {
    *port = running_port;
    const bool is_unwrapped = send == TcpComLink_send && receive == TcpComLink_recv;
    return is_unwrapped && ((const TcpComLink *)link)->socket == STAND_IN;
}

/* Gives the first connection to a port of loopback, or NONE. */
static int accept_one(long port) {
#ifdef _WIN32
    WSADATA winsock;
    WSAStartup(MAKEWORD(2, 2), &winsock);
#endif
    const struct sockaddr_in address = {
        .sin_family = AF_INET,
        .sin_port = htons((uint16_t)port),
        .sin_addr.s_addr = inet_addr("127.0.0.1"),
    };
    const int listener = (int)socket(AF_INET, SOCK_STREAM, 0);
#ifndef _WIN32
    const int yes = 1;
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
#endif
    const bool listens = bind(listener, (const struct sockaddr *)&address, sizeof address) == 0 &&
                         listen(listener, 1) == 0;
    const int connection = listens ? (int)accept(listener, NULL, NULL) : NONE;
    close_socket(listener);
    return connection;
}

/* What fixtures print then goes to standard error, which FitNesse logs. */
static int take_standard_output(void) {
    const int output = dup(STDOUT_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
#ifdef _WIN32
    _setmode(STDIN_FILENO, _O_BINARY);
    _setmode(output, _O_BINARY);
#endif
    return output;
}

static void open_if_stand_in(TcpComLink *link) {
    if (link->socket != STAND_IN) {
        return;
    }
    const long port = running_port ? strtol(running_port, NULL, 10) : STDIO_PORT;
    if (port == STDIO_PORT) {
        link->socket = NONE;
        link->output = take_standard_output();
        return;
    }
    link->socket = port > 0 && port <= LAST_PORT ? accept_one(port) : NONE;
    link->owns_socket = link->socket != NONE;
    if (!link->owns_socket) {
        fprintf(stderr, "slimwire: cannot listen on port %s; choose another SLIM_PORT\n",
                running_port);
    }
}

TcpComLink *TcpComLink_Create(int socket) {
    TcpComLink *link = slimwire_cslim_allocate(sizeof *link);
    *link = (TcpComLink){.socket = socket, .output = NONE};
    return link;
}

int TcpComLink_send(void *context, const char *bytes, int size) {
    TcpComLink *link = context;
    open_if_stand_in(link);
    if (link->output != NONE) {
        return (int)write(link->output, bytes, (unsigned)size);
    }
    return (int)send(link->socket, bytes, (size_t)size, MSG_NOSIGNAL);
}

int TcpComLink_recv(void *context, char *space, int size) {
    TcpComLink *link = context;
    open_if_stand_in(link);
    if (link->output != NONE) {
        return (int)read(STDIN_FILENO, space, (unsigned)size);
    }
    return (int)recv(link->socket, space, (size_t)size, MSG_WAITALL);
}

void TcpComLink_Destroy(TcpComLink *link) {
    if (link && link->owns_socket) {
        close_socket(link->socket);
    }
    free(link);
}
