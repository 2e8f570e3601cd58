/* A link over a socket. */
#ifndef SLIMWIRE_CSLIM_TCP_LINK_H
#define SLIMWIRE_CSLIM_TCP_LINK_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct TcpComLink TcpComLink;

TcpComLink *TcpComLink_Create(int socket);
int TcpComLink_send(void *link, const char *bytes, int size);
int TcpComLink_recv(void *link, char *space, int size);
void TcpComLink_Destroy(TcpComLink *link);

#ifdef __cplusplus
}
#endif

#endif
