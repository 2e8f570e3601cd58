/* What CSlim's stock main listens with. */
#ifndef SLIMWIRE_CSLIM_SOCKET_SERVER_H
#define SLIMWIRE_CSLIM_SOCKET_SERVER_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct SocketServer SocketServer;

SocketServer *SocketServer_Create(void);
void SocketServer_register_handler(SocketServer *server, int (*handler)(int socket));
/**
 * Calls the handler once, and gives its result. The socket is a stand-in for TcpComLink_Create.
 * The conversation on that link is served on `port`, where 1 is standard input and output.
 */
int SocketServer_Run(SocketServer *server, char *port);
void SocketServer_Destroy(SocketServer *server);

#ifdef __cplusplus
}
#endif

#endif
