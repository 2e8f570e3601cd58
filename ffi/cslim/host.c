/* Answers the engine's requests with CSlim's habits. */
#include "internal.h"

#include <CSlim/SlimUtil.h>
#include <stdlib.h>

enum { EARLY_COPY_SIZE = 8192 };

/* After a time-out, two threads may be in fixtures at once. */
static __thread Recipient current;
static __thread char *constructor_error;
static __thread const char *fixture_error;

static void give(slimwire_outcome outcome) {
    if (current.slot) {
        slimwire_slot_set(current.slot, &outcome);
    } else {
        slimwire_engine_resolve(current.engine, &outcome);
    }
}

static void give_text(slimwire_outcome_kind kind, const char *string) {
    give((slimwire_outcome){.kind = kind, .text = slimwire_cslim_text(string)});
}

/* A method returns only a string. Its form says whether it is a list, an exception, void or text.
 */
static void give_result(const char *result) {
    char *list = slimwire_cslim_recount(result);
    if (list) {
        give_text(SLIMWIRE_OUTCOME_LIST, list);
        free(list);
    } else if (result) {
        slimwire_outcome outcome = {.kind = SLIMWIRE_OUTCOME_TEXT,
                                    .text = slimwire_cslim_text(result)};
        slimwire_outcome_parse(outcome.text, &outcome);
        give(outcome);
    } else {
        give_text(SLIMWIRE_OUTCOME_NULL, NULL);
    }
}

static SlimList *arguments_of(slimwire_request *request) {
    SlimList *args = SlimList_Create();
    slimwire_item item;
    while (slimwire_list_next(&request->args, &item) == SLIMWIRE_OK) {
        char *string = slimwire_cslim_string_of(&item);
        SlimList_AddString(args, string);
        free(string);
    }
    return args;
}

static void *run_constructor(StatementExecutor *executor, const ClassEntry *class_entry,
                             SlimList *args) {
    if (!class_entry->constructor) {
        return NULL;
    }
    if (class_entry->adapter) {
        return class_entry->adapter(class_entry->constructor, executor, args);
    }
    return ((Constructor)class_entry->constructor)(executor, args);
}

static void construct(StatementExecutor *executor, slimwire_request *request) {
    const ClassEntry *class_entry = slimwire_cslim_find_class(executor, request->name);
    if (!class_entry) {
        give_text(SLIMWIRE_OUTCOME_NOT_FOUND, NULL);
        return;
    }
    SlimList *args = arguments_of(request);
    void *object = run_constructor(executor, class_entry, args);
    if (object) {
        Instance *instance = slimwire_cslim_allocate(sizeof *instance);
        instance->class_entry = class_entry;
        instance->object = object;
        instance->earlier = __atomic_exchange_n(&executor->latest, instance, __ATOMIC_ACQ_REL);
        give((slimwire_outcome){.kind = SLIMWIRE_OUTCOME_OBJECT, .object = (size_t)instance});
    } else if (constructor_error) {
        give_text(SLIMWIRE_OUTCOME_EXCEPTION, constructor_error);
    } else {
        give_text(SLIMWIRE_OUTCOME_NULL, NULL);
    }
    SlimList_Destroy(args);
}

static void invoke(const Instance *instance, slimwire_request *request) {
    const MethodEntry *method = slimwire_cslim_find_method(instance->class_entry, request->name);
    if (!method) {
        give_text(SLIMWIRE_OUTCOME_NOT_FOUND, instance->class_entry->name);
        return;
    }
    SlimList *args = arguments_of(request);
    const char *result = method->adapter ? method->adapter(method->function, instance->object, args)
                                         : ((Method)method->function)(instance->object, args);
    /*
     * Some fixtures return a pointer into their own dead stack frame. That works with CSlim, which
     * copies at once, so we do too. Any function call could overwrite that frame, and volatile
     * keeps the compiler from turning this loop into one.
     */
    char early_copy[EARLY_COPY_SIZE];
    const volatile char *source = result;
    for (size_t at = 0; source && at < sizeof early_copy; at++) {
        early_copy[at] = source[at];
        if (early_copy[at] == '\0') {
            result = early_copy;
            break;
        }
    }
    give_result(result);
    SlimList_Destroy(args);
}

static void list_methods(const ClassEntry *class_entry) {
    const char *names = CSlim_CreateEmptyString();
    for (const MethodEntry *method = class_entry->methods; method; method = method->next) {
        CSlim_ConcatenateString(&names, method->name);
        CSlim_ConcatenateString(&names, method->next ? "\n" : "");
    }
    give_text(SLIMWIRE_OUTCOME_TEXT, names);
    CSlim_DestroyString(names);
}

void slimwire_cslim_answer(StatementExecutor *executor, slimwire_request *request,
                           Recipient recipient) {
    const Instance *instance = (const Instance *)request->object;
    current = recipient;
    switch (request->kind) {
    case SLIMWIRE_REQUEST_CONSTRUCT:
        construct(executor, request);
        break;
    case SLIMWIRE_REQUEST_INVOKE:
        invoke(instance, request);
        break;
    case SLIMWIRE_REQUEST_DESCRIBE:
        give_text(SLIMWIRE_OUTCOME_TEXT, instance->class_entry->name);
        break;
    case SLIMWIRE_REQUEST_LIST_METHODS:
        list_methods(instance->class_entry);
        break;
    case SLIMWIRE_REQUEST_RELEASE:
        /* CSlim's habit: an object lives to the end, and later fixtures may still point to it. */
        break;
    default:
        give_text(SLIMWIRE_OUTCOME_NULL, NULL);
    }
    current = (Recipient){NULL, NULL};
    StatementExecutor_ConstructorError(executor, NULL);
}

void StatementExecutor_SetSymbol(StatementExecutor *executor, const char *name, const char *value) {
    const slimwire_outcome outcome = {
        .kind = value ? SLIMWIRE_OUTCOME_TEXT : SLIMWIRE_OUTCOME_NULL,
        .text = slimwire_cslim_text(value),
    };
    (void)executor;
    if (current.slot) {
        slimwire_slot_assign(current.slot, slimwire_cslim_text(name), &outcome);
    } else {
        slimwire_engine_assign(current.engine, slimwire_cslim_text(name), &outcome);
    }
}

void StatementExecutor_ConstructorError(StatementExecutor *executor, const char *message) {
    (void)executor;
    free(constructor_error);
    constructor_error = CSlim_BuyString(message);
}

char *StatementExecutor_FixtureError(const char *message) {
    const char *text = CSlim_BuyString("__EXCEPTION__:message:<<");
    CSlim_ConcatenateString(&text, message ? message : "");
    CSlim_ConcatenateString(&text, ".>>");
    CSlim_DestroyString(fixture_error);
    fixture_error = text;
    return (char *)text;
}

void slimwire_cslim_forget_errors(void) {
    StatementExecutor_ConstructorError(NULL, NULL);
    CSlim_DestroyString(fixture_error);
    fixture_error = NULL;
}
