/* The classes and methods that were registered, and the objects that were made. */
#include "internal.h"

#include <CSlim/SlimUtil.h>
#include <stdlib.h>

StatementExecutor *StatementExecutor_Create(void) {
    return slimwire_cslim_allocate(sizeof(StatementExecutor));
}

static void free_class(ClassEntry *class_entry) {
    while (class_entry->methods) {
        MethodEntry *method = class_entry->methods;
        class_entry->methods = method->next;
        free(method->name);
        free(method);
    }
    free(class_entry->name);
    free(class_entry);
}

void StatementExecutor_Destroy(StatementExecutor *executor) {
    while (executor->latest) {
        Instance *instance = executor->latest;
        executor->latest = instance->earlier;
        if (instance->class_entry->destructor) {
            instance->class_entry->destructor(instance->object);
        }
        free(instance);
    }
    while (executor->classes) {
        ClassEntry *class_entry = executor->classes;
        executor->classes = class_entry->next;
        free_class(class_entry);
    }
    slimwire_cslim_forget_errors();
    free(executor);
}

/* CSlim's habit: underscores do not count. */
static bool has_name(const char *own, slimwire_text wanted) {
    for (size_t at = 0;; own++, at++) {
        while (*own == '_') {
            own++;
        }
        while (at < wanted.size && wanted.data[at] == '_') {
            at++;
        }
        if (at == wanted.size || !*own) {
            return at == wanted.size && !*own;
        }
        if (*own != wanted.data[at]) {
            return false;
        }
    }
}

ClassEntry *slimwire_cslim_find_class(const StatementExecutor *executor, slimwire_text name) {
    ClassEntry *class_entry = executor->classes;
    while (class_entry && !has_name(class_entry->name, name)) {
        class_entry = class_entry->next;
    }
    return class_entry;
}

const MethodEntry *slimwire_cslim_find_method(const ClassEntry *class_entry, slimwire_text name) {
    const MethodEntry *method = class_entry->methods;
    while (method && !has_name(method->name, name)) {
        method = method->next;
    }
    return method;
}

/* A method may be registered before its class is. */
static ClassEntry *class_named(StatementExecutor *executor, const char *name) {
    ClassEntry *class_entry = slimwire_cslim_find_class(executor, slimwire_cslim_text(name));
    if (!class_entry) {
        class_entry = slimwire_cslim_allocate(sizeof *class_entry);
        class_entry->name = CSlim_BuyString(name);
        class_entry->next = executor->classes;
        executor->classes = class_entry;
    }
    return class_entry;
}

void slimwire_cslim_add_class(StatementExecutor *executor, const char *class_name,
                              slimwire_cslim_function constructor,
                              slimwire_cslim_constructor_adapter adapter, Destructor destructor) {
    ClassEntry *class_entry = class_named(executor, class_name);
    class_entry->constructor = constructor;
    class_entry->adapter = adapter;
    class_entry->destructor = destructor;
}

/* If two methods have one name, the later one is found. */
void slimwire_cslim_add_method(StatementExecutor *executor, const char *class_name,
                               const char *method_name, slimwire_cslim_function method,
                               slimwire_cslim_method_adapter adapter) {
    ClassEntry *class_entry = class_named(executor, class_name);
    MethodEntry *entry = slimwire_cslim_allocate(sizeof *entry);
    entry->name = CSlim_BuyString(method_name);
    entry->function = method;
    entry->adapter = adapter;
    entry->next = class_entry->methods;
    class_entry->methods = entry;
}

void StatementExecutor_AddFixture(StatementExecutor *executor, Fixture add) { add(executor); }

void StatementExecutor_RegisterFixture(StatementExecutor *executor, const char *class_name,
                                       Constructor constructor, Destructor destructor) {
    slimwire_cslim_add_class(executor, class_name, (slimwire_cslim_function)constructor, NULL,
                             destructor);
}

/* The parentheses keep the macro of the same name from being expanded. */
void(StatementExecutor_RegisterMethod)(StatementExecutor *executor, const char *class_name,
                                       const char *method_name, Method method) {
    slimwire_cslim_add_method(executor, class_name, method_name, (slimwire_cslim_function)method,
                              NULL);
}
