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

/// How a failure steers the run.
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

inline slimwire_text text_of(std::string_view text) { return {text.data(), text.size()}; }

inline std::string_view view_of(slimwire_text text) { return {text.data, text.size}; }

inline void check(slimwire_result result) {
    if (result != SLIMWIRE_OK) {
        const std::string reason(view_of(slimwire_result_text(result)));
        throw Failure("The fixture's value was refused: " + reason);
    }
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

inline void fail(slimwire_slot *slot, slimwire_control control, std::string_view message,
                 std::string_view trace) {
    slimwire_outcome outcome{};
    outcome.kind = SLIMWIRE_OUTCOME_EXCEPTION;
    outcome.control = control;
    outcome.text = text_of(message);
    outcome.detail = text_of(trace);
    slimwire_slot_set(slot, &outcome);
}

/// As in Java, a type with a name such as StopTestError steers the run.
inline void fail_unexpectedly(slimwire_slot *slot, const std::type_info &type,
                              const std::string &message, std::string_view place) {
    const std::string name = name_of(type);
    const slimwire_control control = slimwire_control_from_class_name(text_of(name));
    if (control != SLIMWIRE_CONTROL_NONE) {
        fail(slot, control, message, "");
        return;
    }
    fail(slot, control, "", name + ": " + message + "\n\tat " + std::string(place));
}

/// Makes the exception that is being handled the outcome of the fixture named `place`.
inline void report_exception(slimwire_slot *slot, std::string_view place) {
    try {
        throw;
    } catch (const Failure &failure) {
        fail(slot, static_cast<slimwire_control>(failure.control()), failure.what(), "");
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
