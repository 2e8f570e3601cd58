// The classes that a server offers.
#ifndef SLIMWIRE_FIXTURES_HPP
#define SLIMWIRE_FIXTURES_HPP

#include "host.hpp"

namespace slimwire {

/// Says what pages can do with a `T`. It also has the methods of each base class that was added.
template <class T> class Class {
  public:
    explicit Class(detail::ClassInfo &info) : info_(&info) {}

    /// The constructor with these parameters.
    template <class... P> Class constructor() {
        const auto make = [](detail::Call &, P... args) {
            return std::make_shared<T>(std::forward<P>(args)...);
        };
        info_->constructors.push_back(
            detail::Signature<std::shared_ptr<T>, P...>::member("", make));
        return *this;
    }

    /// A member function, or a function that takes the object first. The one named `toString`
    /// says how the page shows an object.
    template <class F> Class method(std::string name, F callable) {
        if constexpr (std::is_member_function_pointer_v<F>) {
            info_->methods.push_back(detail::method_of<T>(std::move(name), callable));
        } else {
            info_->methods.push_back(
                detail::method_of<T>(std::move(name), std::function(callable)));
        }
        return *this;
    }

    /// A static method or a factory, which a page calls as `Class.name` or on an instance.
    template <class F> Class function(std::string name, F callable) {
        info_->functions.push_back(detail::function_of(std::move(name), std::function(callable)));
        return *this;
    }

    /// The member, or what it points to, that gets the calls which this class lacks. Add its class
    /// too.
    template <class Part, class Base> Class system_under_test(Part Base::*member) {
        info_->system_under_test = [member](const std::shared_ptr<void> &owner) {
            Part &part = static_cast<T *>(owner.get())->*member;
            return Value::of_object(detail::share(owner, part));
        };
        return *this;
    }

  private:
    detail::ClassInfo *info_;
};

/// A server's classes. It owns their objects, and destroys each when nothing refers to it.
class Fixtures {
  public:
    /// Offers `T` under its full name, such as `shop.Basket`. Add each type once.
    template <class T> Class<T> add(std::string name) {
        if (const detail::ClassInfo *known = classes_.with_type(typeid(T))) {
            throw std::logic_error(name + " has the type of " + known->name + "; derive one");
        }
        detail::ClassInfo &info = classes_.add();
        info.name = std::move(name);
        info.runtime = &detail::runtime_of<T>;
        return Class<T>(info);
    }

    /// Has `hook` make every call of a method. What it returns or throws is the call's outcome.
    void around(std::function<Value(const Invocation &)> hook) { classes_.hook = std::move(hook); }

    /// The whole of `main`, as `slimwire_serve` is.
    int serve(int argc, char **argv) {
        const slimwire_offers offers = SLIMWIRE_OFFER_STATIC_CALLS | SLIMWIRE_OFFER_METHOD_LISTS;
        return slimwire_serve_offering(argc, argv, detail::Host::answer, &classes_, offers);
    }

  private:
    detail::Classes classes_;
};

} // namespace slimwire

#endif
