/* The macros with which fixtures written for CSlim list themselves. */
#ifndef SLIMWIRE_CSLIM_FIXTURES_H
#define SLIMWIRE_CSLIM_FIXTURES_H

#include "StatementExecutor.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The program defines it, with SLIM_FIXTURES. */
void AddFixtures(StatementExecutor *executor);

#ifdef __cplusplus
}
#endif

/* The list of all fixtures: SLIM_FIXTURES, then SLIM_FIXTURE(Name) for each, then SLIM_END. */
#define SLIM_FIXTURES void AddFixtures(StatementExecutor *executor) {
#define SLIM_FIXTURE(name) \
    extern void name##_Register(StatementExecutor *); \
    StatementExecutor_AddFixture(executor, name##_Register);

/* One fixture, which has the functions Name_Create and Name_Destroy: SLIM_CREATE_FIXTURE(Name),
 * then SLIM_FUNCTION(method) for each, then SLIM_END. */
#define SLIM_CREATE_FIXTURE(name) \
    void name##_Register(StatementExecutor *executor) { \
        const char *const fixtureName = #name; \
        StatementExecutor_RegisterFixture(executor, fixtureName, name##_Create, name##_Destroy);
#define SLIM_FUNCTION(name) StatementExecutor_RegisterMethod(executor, fixtureName, #name, name);
#define SLIM_END }

/* A fixture that has no methods. */
#define SLIM_CREATE_EMPTY_FIXTURE(name) \
    void name##_Register(StatementExecutor *executor) { \
        StatementExecutor_RegisterFixture(executor, #name, name##_Create, name##_Destroy); \
    }

/* What a method returns to fail, or to stop the test. The reason is quoted as it is written. */
#define SLIM_QUOTES(words) #words
#define SLIM_EXCEPTION(reason) "__EXCEPTION__:message:<<" SLIM_QUOTES(reason) ".>>"
#define SLIM_ABORT(reason) "__EXCEPTION__:ABORT_SLIM_TEST:message:<<" SLIM_QUOTES(reason) ".>>"

#define SLIM_CONSTRUCTOR_ERROR(executor, reason) \
    StatementExecutor_ConstructorError(executor, reason);

#endif
