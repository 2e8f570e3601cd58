// A fixture in C++, as they are written for CSlim, and the list of all fixtures.
#include <stdexcept>
#include <string>

extern "C" {
#include "CSlim/Fixtures.h"
#include "CSlim/SlimList.h"

void *Till_Create(StatementExecutor *, SlimList *args) {
    if (SlimList_GetLength(args) > 0) {
        throw std::invalid_argument("no float");
    }
    return new std::string;
}

void Till_Destroy(void *till) { delete static_cast<std::string *>(till); }

static char *Till_ring(void *till, SlimList *args) {
    char *price = SlimList_GetStringAt(args, 0);
    return static_cast<std::string *>(till)->append(price).data();
}

static const char *jam(void *, SlimList *) { throw std::runtime_error("paper jam"); }

SLIM_CREATE_FIXTURE(Till)
StatementExecutor_RegisterMethod(executor, fixtureName, "ring", Till_ring);
SLIM_FUNCTION(jam)
SLIM_END

SLIM_FIXTURES
SLIM_FIXTURE(Corner_Shop)
SLIM_FIXTURE(Till)
SLIM_END
}
