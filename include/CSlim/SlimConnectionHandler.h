/* A conversation over any link that can send and receive. */
#ifndef SLIMWIRE_CSLIM_CONNECTION_H
#define SLIMWIRE_CSLIM_CONNECTION_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct SlimConnectionHandler SlimConnectionHandler;

/** Gives the number of bytes sent, or -1. */
typedef int (*com_func_send_t)(void *link, const char *bytes, int size);
/** Gives the number of bytes received, and 0 or less once there will be none. */
typedef int (*com_func_recv_t)(void *link, char *space, int size);
/** Answers a serialized list with another, which is then freed. */
typedef char *(*handler_func_t)(void *context, char *message);

SlimConnectionHandler *SlimConnectionHandler_Create(com_func_send_t send, com_func_recv_t receive,
                                                    void *link);
void SlimConnectionHandler_RegisterSlimMessageHandler(SlimConnectionHandler *connection,
                                                      void *context, handler_func_t handler);
/** Gives 0 if the conversation ended well. */
int SlimConnectionHandler_Run(SlimConnectionHandler *connection);
void SlimConnectionHandler_Destroy(SlimConnectionHandler *connection);

#ifdef __cplusplus
}
#endif

#endif
