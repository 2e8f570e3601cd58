/* A fixture as it is written for CSlim. */
#include "Fixtures.h"

void *Lamp_Create(StatementExecutor *executor, SlimList *args) { return args ? executor : 0; }
void Lamp_Destroy(void *lamp) { (void)lamp; }

static const char *echo(void *lamp, SlimList *args) {
    (void)lamp;
    return SlimList_GetStringAt(args, 0);
}

SLIM_CREATE_FIXTURE(Lamp)
SLIM_FUNCTION(echo)
SLIM_END

SLIM_FIXTURES
SLIM_FIXTURE(Lamp)
SLIM_END
