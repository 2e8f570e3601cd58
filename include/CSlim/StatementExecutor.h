/* The classes and methods that a server offers. */
#ifndef SLIMWIRE_CSLIM_EXECUTOR_H
#define SLIMWIRE_CSLIM_EXECUTOR_H

#include "SlimList.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct StatementExecutor StatementExecutor;

typedef void (*Fixture)(StatementExecutor *executor);
/** Gives null if it fails. */
typedef void *(*Constructor)(StatementExecutor *executor, SlimList *args);
typedef void (*Destructor)(void *object);
/** Its result is copied as soon as it returns. */
typedef const char *(*Method)(void *object, SlimList *args);

StatementExecutor *StatementExecutor_Create(void);
/** Destroys every object that was made, the latest first. */
void StatementExecutor_Destroy(StatementExecutor *executor);

void StatementExecutor_AddFixture(StatementExecutor *executor, Fixture add);
void StatementExecutor_RegisterFixture(StatementExecutor *executor, const char *class_name,
                                       Constructor constructor, Destructor destructor);
void StatementExecutor_RegisterMethod(StatementExecutor *executor, const char *class_name,
                                      const char *method_name, Method method);

/** It works while a fixture runs. */
void StatementExecutor_SetSymbol(StatementExecutor *executor, const char *name, const char *value);

/** Says why the constructor that is running will give null. */
void StatementExecutor_ConstructorError(StatementExecutor *executor, const char *message);
/** What a method returns to fail. It lasts until this is called again. */
char *StatementExecutor_FixtureError(const char *message);

#ifdef __cplusplus
}
#endif

#include "slimwire-adapters.h"

#endif
