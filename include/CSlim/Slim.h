/* A server with the fixtures of AddFixtures, for a program that has its own main. */
#ifndef SLIMWIRE_CSLIM_SLIM_H
#define SLIMWIRE_CSLIM_SLIM_H

#include "SlimConnectionHandler.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Slim Slim;

Slim *Slim_Create(void);
void Slim_Destroy(Slim *slim);

/** Gives 0 if the conversation ended well. */
int Slim_HandleConnection(Slim *slim, void *link, com_func_send_t send, com_func_recv_t receive);
/** A handler_func_t for a Slim. Gives null if the message is no list. */
char *Slim_HandleMessage(void *slim, char *message);

#ifdef __cplusplus
}
#endif

#endif
