/* What the files of the CSlim layer share. */
#ifndef SLIMWIRE_CSLIM_INTERNAL_H
#define SLIMWIRE_CSLIM_INTERNAL_H

#include <CSlim/Slim.h>
#include <CSlim/StatementExecutor.h>
#include <slimwire.h>

struct SlimListIterator {
    SlimListIterator *next;
    char *string;
    /* The string as a list, once it was asked for. */
    SlimList *list;
};

struct SlimList {
    SlimListIterator *first;
    SlimListIterator *last;
    int length;
    /* A list that was added to it could not be serialized. */
    bool is_spoiled;
};

typedef struct MethodEntry {
    struct MethodEntry *next;
    char *name;
    slimwire_cslim_function function;
    slimwire_cslim_method_adapter adapter;
} MethodEntry;

typedef struct ClassEntry {
    struct ClassEntry *next;
    char *name;
    slimwire_cslim_function constructor;
    slimwire_cslim_constructor_adapter adapter;
    Destructor destructor;
    MethodEntry *methods;
} ClassEntry;

/* Its address is the engine's handle, since two constructors may give the same pointer. */
typedef struct Instance {
    struct Instance *earlier;
    const ClassEntry *class_entry;
    void *object;
} Instance;

struct StatementExecutor {
    ClassEntry *classes;
    Instance *latest;
};

/* Where an outcome goes: to a server's slot, or else to an engine. */
typedef struct {
    slimwire_slot *slot;
    slimwire_engine *engine;
} Recipient;

/* strings.c */

/* Zeroed memory. CSlim's functions cannot report that there is none, so that ends the process. */
void *slimwire_cslim_allocate(size_t size);
slimwire_text slimwire_cslim_text(const char *string);
char *slimwire_cslim_copy(slimwire_text text);

/* serialize.c */

/* The wire form of a list whose lengths are in any dialect, or null if it is none. */
char *slimwire_cslim_recount(const char *serialized);
/* Null if an item is not UTF-8. */
char *slimwire_cslim_serialize(const SlimList *list);
/* An argument as CSlim passes it. */
char *slimwire_cslim_string_of(const slimwire_item *item);

/* executor.c */

ClassEntry *slimwire_cslim_find_class(const StatementExecutor *executor, slimwire_text name);
const MethodEntry *slimwire_cslim_find_method(const ClassEntry *class_entry, slimwire_text name);

/* host.c */

void slimwire_cslim_answer(StatementExecutor *executor, slimwire_request *request,
                           Recipient recipient);
void slimwire_cslim_forget_errors(void);

/* slim.c */

int slimwire_cslim_serve(Slim *slim, int argc, char **argv);

/* socket.c */

/* Whether this is the link that stands in for SocketServer_Run's, and then its port. */
bool slimwire_cslim_is_stand_in(com_func_send_t send, com_func_recv_t receive, void *link,
                                char **port);

#endif
