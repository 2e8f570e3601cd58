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

/* This is C++98, since fixtures for CSlim often are. */
#if defined(__cpp_exceptions) || defined(__EXCEPTIONS) || defined(_CPPUNWIND)
#define SLIMWIRE_CSLIM_GUARD(call, fail) \
    try { \
        return call; \
    } catch (const std::exception &exception) { \
        fail(exception.what()); \
    } catch (...) { \
        fail("The fixture threw an exception that is not a std::exception"); \
    }
#else
#define SLIMWIRE_CSLIM_GUARD(call, fail) return call;
#endif
#define SLIMWIRE_CSLIM_FAIL_METHOD(message) return StatementExecutor_FixtureError(message)
#define SLIMWIRE_CSLIM_FAIL_CONSTRUCTOR(message) \
    StatementExecutor_ConstructorError(executor, message); \
    return 0

template <class Result>
const char *call_method(slimwire_cslim_function method, void *object, SlimList *args) {
    typedef Result (*Typed)(void *, SlimList *);
    SLIMWIRE_CSLIM_GUARD(reinterpret_cast<Typed>(method)(object, args), SLIMWIRE_CSLIM_FAIL_METHOD)
}

inline void *call_constructor(slimwire_cslim_function constructor, StatementExecutor *executor,
                              SlimList *args) {
    SLIMWIRE_CSLIM_GUARD(reinterpret_cast<Constructor>(constructor)(executor, args),
                         SLIMWIRE_CSLIM_FAIL_CONSTRUCTOR)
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

#define StatementExecutor_RegisterFixture slimwire_cslim::add_class
#define StatementExecutor_RegisterMethod slimwire_cslim::add_method

#else

/* The two kinds of pointer are returned alike, so C needs only a cast. */
#define StatementExecutor_RegisterMethod(executor, class_name, method_name, method) \
    slimwire_cslim_add_method(executor, class_name, method_name, \
                              (slimwire_cslim_function)(method), 0)

#endif

#endif
