/*
 * Not for direct use. Fixtures return `char *` as often as `const char *`, and those in C++ may
 * throw. So each function is registered with an adapter that calls it by its own type.
 */
#ifndef SLIMWIRE_CSLIM_ADAPTERS_H
#define SLIMWIRE_CSLIM_ADAPTERS_H

#ifdef __cplusplus
extern "C" {
#endif

typedef void (*slimwire_cslim_function)(void);
typedef const char *(*slimwire_cslim_method_adapter)(slimwire_cslim_function, void *, SlimList *);
typedef void *(*slimwire_cslim_constructor_adapter)(slimwire_cslim_function, StatementExecutor *,
                                                    SlimList *);

/* With a null adapter, the function is called as a Constructor or a Method. */
void slimwire_cslim_add_class(StatementExecutor *executor, const char *class_name,
                              slimwire_cslim_function constructor,
                              slimwire_cslim_constructor_adapter adapter, Destructor destructor);
void slimwire_cslim_add_method(StatementExecutor *executor, const char *class_name,
                               const char *method_name, slimwire_cslim_function method,
                               slimwire_cslim_method_adapter adapter);

#ifdef __cplusplus
}

/* Fixtures often include this from within extern "C". */
extern "C++" {
#include <exception>

namespace slimwire_cslim {

/** Gives what `call` gives, or else what `fail` makes of the message of its exception. */
template <class Call, class Fail> auto guarded(Call call, Fail fail) -> decltype(call()) {
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    try {
        return call();
    } catch (const std::exception &exception) {
        return fail(exception.what());
    } catch (...) {
        return fail("The fixture threw an exception that is not a std::exception");
    }
#else
    static_cast<void>(fail);
    return call();
#endif
}

template <class Result>
const char *call_method(slimwire_cslim_function method, void *object, SlimList *args) {
    const auto typed = reinterpret_cast<Result (*)(void *, SlimList *)>(method);
    return guarded([=]() -> const char * { return typed(object, args); },
                   StatementExecutor_FixtureError);
}

inline void *call_constructor(slimwire_cslim_function constructor, StatementExecutor *executor,
                              SlimList *args) {
    const auto fail = [=](const char *message) -> void * {
        StatementExecutor_ConstructorError(executor, message);
        return nullptr;
    };
    return guarded([=] { return reinterpret_cast<Constructor>(constructor)(executor, args); },
                   fail);
}

inline void add_class(StatementExecutor *executor, const char *class_name, Constructor constructor,
                      Destructor destructor) {
    slimwire_cslim_add_class(executor, class_name,
                             reinterpret_cast<slimwire_cslim_function>(constructor),
                             call_constructor, destructor);
}

inline void add_method(StatementExecutor *executor, const char *class_name, const char *method_name,
                       Method method) {
    slimwire_cslim_add_method(executor, class_name, method_name,
                              reinterpret_cast<slimwire_cslim_function>(method),
                              call_method<const char *>);
}

inline void add_method(StatementExecutor *executor, const char *class_name, const char *method_name,
                       char *(*method)(void *, SlimList *)) {
    slimwire_cslim_add_method(executor, class_name, method_name,
                              reinterpret_cast<slimwire_cslim_function>(method),
                              call_method<char *>);
}

} // namespace slimwire_cslim
}

#define StatementExecutor_RegisterFixture(...) slimwire_cslim::add_class(__VA_ARGS__)
#define StatementExecutor_RegisterMethod(...) slimwire_cslim::add_method(__VA_ARGS__)

#else

/* The two kinds of pointer are returned alike, so C needs only a cast. */
#define StatementExecutor_RegisterMethod(executor, class_name, method_name, method) \
    slimwire_cslim_add_method(executor, class_name, method_name, \
                              (slimwire_cslim_function)(method), 0)

#endif

#endif
