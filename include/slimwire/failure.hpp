// What a fixture throws, and what the page makes of it.
#ifndef SLIMWIRE_FAILURE_HPP
#define SLIMWIRE_FAILURE_HPP

#include "../slimwire.h"
#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <typeinfo>
#if __has_include(<cxxabi.h>)
#include <cxxabi.h>
#endif

namespace slimwire {

/// How a failure stops or skips the test.
enum class Control : slimwire_control {
    none = SLIMWIRE_CONTROL_NONE,
    stop_test = SLIMWIRE_CONTROL_STOP_TEST,
    stop_suite = SLIMWIRE_CONTROL_STOP_SUITE,
    ignore_script_test = SLIMWIRE_CONTROL_IGNORE_SCRIPT_TEST,
    ignore_all_tests = SLIMWIRE_CONTROL_IGNORE_ALL_TESTS,
};

/// A deliberate failure. The page shows only its message, where any other exception has its type.
class Failure : public std::runtime_error {
  public:
    explicit Failure(const std::string &message, Control control = Control::none)
        : std::runtime_error(message), control_(control) {}

    Control control() const { return control_; }

  private:
    Control control_;
};

namespace detail {

/// An argument did not convert, so the fixture itself has not run.
struct Refusal : Failure {
    using Failure::Failure;
};

inline slimwire_text text_of(std::string_view text) { return {text.data(), text.size()}; }

inline std::string_view view_of(slimwire_text text) { return {text.data, text.size}; }

inline void check(slimwire_result result) {
    if (result != SLIMWIRE_OK) {
        const std::string reason(view_of(slimwire_result_text(result)));
        throw Failure("The fixture's value was refused: " + reason);
    }
}

/// Calls a function that writes text into a buffer, again if the first buffer was too small.
template <class Format> std::string spelled(Format format) {
    std::string space(32, '\0');
    slimwire_text text;
    slimwire_error error;
    slimwire_result result = format(space.data(), space.size(), &text, &error);
    if (result == SLIMWIRE_BUFFER_FULL) {
        space.resize(error.amount);
        result = format(space.data(), space.size(), &text, &error);
    }
    check(result);
    return std::string(view_of(text));
}

inline std::string name_of(const std::type_info &type) {
#if __has_include(<cxxabi.h>)
    const std::unique_ptr<char, void (*)(void *)> name(
        abi::__cxa_demangle(type.name(), nullptr, nullptr, nullptr), std::free);
    if (name) {
        return name.get();
    }
#endif
    return type.name();
}

inline void fail(slimwire_slot *slot, const Failure &failure) {
    slimwire_outcome outcome{};
    outcome.kind = SLIMWIRE_OUTCOME_EXCEPTION;
    outcome.control = static_cast<slimwire_control>(failure.control());
    outcome.text = text_of(failure.what());
    slimwire_slot_set(slot, &outcome);
}

inline void fail_unexpectedly(slimwire_slot *slot, const std::type_info &type,
                              const std::string &message, std::string_view place) {
    const std::string name = name_of(type);
    const std::string trace = name + ": " + message + "\n\tat " + std::string(place);
    slimwire_outcome outcome{};
    slimwire_outcome_thrown(text_of(name), text_of(message), text_of(trace), &outcome);
    slimwire_slot_set(slot, &outcome);
}

/// Makes the exception that is being handled the outcome of the fixture named `place`.
inline void report_exception(slimwire_slot *slot, std::string_view place) {
    try {
        throw;
    } catch (const Failure &failure) {
        fail(slot, failure);
    } catch (const std::exception &exception) {
        fail_unexpectedly(slot, typeid(exception), exception.what(), place);
    } catch (const char *message) {
        fail_unexpectedly(slot, typeid(message), message ? message : "", place);
    } catch (const std::string &message) {
        fail_unexpectedly(slot, typeid(message), message, place);
    } catch (...) {
        const std::type_info *type = &typeid(void);
#if __has_include(<cxxabi.h>)
        type = abi::__cxa_current_exception_type() ? abi::__cxa_current_exception_type() : type;
#endif
        fail_unexpectedly(slot, *type, "it is not a std::exception", place);
    }
}

} // namespace detail
} // namespace slimwire

#endif
