// Calls a typed function with a request's arguments.
#ifndef SLIMWIRE_CALL_HPP
#define SLIMWIRE_CALL_HPP

#include "converters.hpp"
#include <functional>
#include <tuple>

namespace slimwire {

/// A parameter of this type takes no cell, and reaches the page's symbols. It lasts for the call.
class Symbols {
  public:
    Symbols(slimwire_slot *slot, const detail::Codec &codec) : slot_(slot), codec_(&codec) {}

    /// The symbol `name`, without its `$`, unless it is undefined.
    template <class T = std::string> std::optional<T> get(std::string_view name) const {
        slimwire_item item;
        if (slimwire_slot_symbol(slot_, detail::text_of(name), &item) != SLIMWIRE_OK) {
            return std::nullopt;
        }
        return from_value<T>(codec_->read(item, 0));
    }

    template <class T> void set(std::string_view name, T &&value) const {
        codec_->keep(to_value(std::forward<T>(value)), [&](const slimwire_outcome &outcome) {
            return slimwire_slot_assign(slot_, detail::text_of(name), &outcome);
        });
    }

  private:
    slimwire_slot *slot_;
    const detail::Codec *codec_;
};

namespace detail {

struct Call {
    /// The object that is called, if there is one.
    std::shared_ptr<void> target;
    std::vector<Value> args;
    Symbols symbols;
    /// Whether a symbol will keep the result.
    bool is_kept = false;
    size_t taken = 0;
    /// Whether all arguments have been converted.
    bool has_started = false;
};

/// A constructor, method or function, whatever its types.
struct Member {
    std::string name;
    std::vector<slimwire_type_kind> parameters;
    std::function<Value(Call &)> run;
};

template <class P> constexpr bool is_symbols = std::is_same_v<std::decay_t<P>, Symbols>;

template <class P>
constexpr bool is_borrowed =
    std::is_lvalue_reference_v<P> && !converts<std::decay_t<P>> && !is_symbols<P>;

template <class P>
constexpr bool is_object_pointer = std::is_pointer_v<P> && !converts<std::remove_cv_t<P>>;

/// What holds an argument until the function is called.
template <class P> using Stored = std::conditional_t<is_borrowed<P>, P, std::decay_t<P>>;

template <class P> Stored<P> take(Call &call) {
    if constexpr (is_symbols<P>) {
        return call.symbols;
    } else if constexpr (is_borrowed<P>) {
        return *object_in<std::decay_t<P>>(call.args.at(call.taken++));
    } else if constexpr (is_object_pointer<P>) {
        using Object = std::remove_cv_t<std::remove_pointer_t<P>>;
        return from_value<std::shared_ptr<Object>>(call.args.at(call.taken++)).get();
    } else {
        return from_value<std::decay_t<P>>(call.args.at(call.taken++));
    }
}

/// An object that was returned by reference or pointer. It keeps its owner alive.
template <class T> Value part_of(const Call &call, T *part) {
    for (const Value &arg : call.args) {
        if (part && Codec::object_of(arg).get() == part) {
            return Value::of_object(std::shared_ptr<T>(Codec::object_of(arg), part));
        }
    }
    return Value::of_object(std::shared_ptr<T>(call.target, part));
}

/// A pointer to a member, or to what the member points to, that keeps it alive.
template <class T> std::shared_ptr<T> share(const std::shared_ptr<void> &owner, T &member) {
    return {owner, std::addressof(member)};
}

template <class T> std::shared_ptr<T> share(const std::shared_ptr<void> &owner, T *&member) {
    return {owner, member};
}

template <class T>
std::shared_ptr<T> share(const std::shared_ptr<void> &owner, std::unique_ptr<T> &member) {
    return {owner, member.get()};
}

template <class T>
std::shared_ptr<T> share(const std::shared_ptr<void> &, std::shared_ptr<T> &member) {
    return member;
}

template <class R> Value result_of(const Call &call, R &&result) {
    using Plain = std::decay_t<R>;
    if constexpr (is_borrowed<R>) {
        return part_of(call, std::addressof(result));
    } else if constexpr (is_object_pointer<Plain>) {
        return part_of(call, result);
    } else if constexpr (converts<Plain> && std::is_class_v<Plain> && !is_text<Plain> &&
                         std::is_copy_constructible_v<Plain>) {
        Value shown = to_value(result);
        const bool is_all_shown = shown.kind() == Value::Kind::null || Codec::object_of(shown);
        if (!call.is_kept || is_all_shown) {
            return shown;
        }
        return std::move(shown).keeping(std::make_shared<Plain>(std::forward<R>(result)));
    } else {
        return to_value(std::forward<R>(result));
    }
}

template <class R, class... P> struct Signature {
    static std::vector<slimwire_type_kind> parameters() {
        std::vector<slimwire_type_kind> kinds;
        ((is_symbols<P> ? void() : kinds.push_back(kind_of<std::decay_t<P>>())), ...);
        return kinds;
    }

    /// `function` takes the call, and then the parameters `P`.
    template <class F> static Member member(std::string name, F function) {
        return {std::move(name), parameters(), [function](Call &call) {
                    return run(function, call, std::index_sequence_for<P...>());
                }};
    }

    template <class F, size_t... Index>
    static Value run(const F &function, Call &call, std::index_sequence<Index...>) {
        // Braces convert from left to right.
        [[maybe_unused]] std::tuple<Stored<P>...> args{take<P>(call)...};
        call.has_started = true;
        if constexpr (std::is_void_v<R>) {
            function(call, std::forward<P>(std::get<Index>(args))...);
            return {};
        } else {
            return result_of<R>(call, function(call, std::forward<P>(std::get<Index>(args))...));
        }
    }
};

template <class T, class R, class... P, class F> Member bind_method(std::string name, F method) {
    return Signature<R, P...>::member(std::move(name), [method](Call &call, P... args) -> R {
        return std::invoke(method, *static_cast<T *>(call.target.get()), std::forward<P>(args)...);
    });
}

template <class T, class R, class Base, class... P>
Member method_of(std::string name, R (Base::*method)(P...)) {
    return bind_method<T, R, P...>(std::move(name), method);
}

template <class T, class R, class Base, class... P>
Member method_of(std::string name, R (Base::*method)(P...) const) {
    return bind_method<T, R, P...>(std::move(name), method);
}

template <class T, class R, class Self, class... P>
Member method_of(std::string name, std::function<R(Self, P...)> method) {
    static_assert(std::is_lvalue_reference_v<Self>, "take the object first, by reference");
    return bind_method<T, R, P...>(std::move(name), std::move(method));
}

template <class R, class... P>
Member function_of(std::string name, std::function<R(P...)> function) {
    return Signature<R, P...>::member(std::move(name), [function](Call &, P... args) -> R {
        return function(std::forward<P>(args)...);
    });
}

} // namespace detail
} // namespace slimwire

#endif
