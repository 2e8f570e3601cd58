// C++98, with CSlim's own include paths, a wrapped link, and a result in a dead stack frame.
#include "CSlim/Fixtures.h"
#include "CSlim/Slim.h"
#include "Com/SocketServer.h"
#include "Com/TcpComLink.h"

#include <cstdio>

static Slim *fixtures;
static long bytes_sent;

static int counted_send(void *link, const char *bytes, int size) {
    bytes_sent += size;
    return TcpComLink_send(link, bytes, size);
}

extern "C" {
void *Meter_Create(StatementExecutor *executor, SlimList *) { return executor; }
void Meter_Destroy(void *) {}

static const char *sent(void *, SlimList *) {
    char text[32];
    const char *volatile dangling = text;
    std::puts("a print");
    std::sprintf(text, "%ld", bytes_sent);
    return dangling;
}

static const char *echo(void *, SlimList *args) { return SlimList_GetStringAt(args, 0); }

SLIM_CREATE_FIXTURE(Meter)
SLIM_FUNCTION(sent)
SLIM_FUNCTION(echo)
SLIM_END

SLIM_FIXTURES
SLIM_FIXTURE(Meter)
SLIM_END
}

static int converse(int socket) {
    TcpComLink *link = TcpComLink_Create(socket);
    const int status = Slim_HandleConnection(fixtures, link, counted_send, TcpComLink_recv);
    TcpComLink_Destroy(link);
    return status;
}

int main(int argc, char **argv) {
    SocketServer *listener = SocketServer_Create();
    fixtures = Slim_Create();
    SocketServer_register_handler(listener, converse);
    return SocketServer_Run(listener, argv[argc - 1]);
}
