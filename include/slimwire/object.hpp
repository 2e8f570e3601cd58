// A fixture's object, whatever its class: its real class, its bases and its identity.
#ifndef SLIMWIRE_OBJECT_HPP
#define SLIMWIRE_OBJECT_HPP

#include <map>
#include <memory>
#include <mutex>
#include <type_traits>
#include <typeinfo>

namespace slimwire::detail {

/// A class that is known only at run time.
///
/// C++ can find the base of such a class in just one way: a handler for `Base *` catches a thrown
/// `Derived *`, and gets the adjusted pointer.
struct Runtime {
    const std::type_info &type;
    void (*throw_pointer)(void *object);
    /// Gives the base of this class in an object of the `derived` class. False if it has none.
    bool (*find_in)(const Runtime &derived, void *&object);
    /// Gives the object's real class, and moves `object` to the start of the whole.
    const std::type_info &(*find_whole)(void *&object);
};

template <class T> bool find_base(const Runtime &derived, void *&object) {
    if (derived.type == typeid(T)) {
        return true;
    }
    try {
        derived.throw_pointer(object);
    } catch (T *base) {
        object = const_cast<std::remove_const_t<T> *>(base);
        return true;
    } catch (void *) {
    }
    return false;
}

template <class T> const std::type_info &find_whole(void *&object) {
    if constexpr (std::is_polymorphic_v<T>) {
        T *part = static_cast<T *>(object);
        object = dynamic_cast<void *>(part);
        return typeid(*part);
    } else {
        return typeid(T);
    }
}

template <class T> void throw_pointer(void *object) { throw static_cast<T *>(object); }

template <class T>
inline const Runtime runtime_of = {typeid(T), throw_pointer<T>, find_base<T>, find_whole<T>};

/// A number that an object keeps, and that no other gets, even at the same address.
inline size_t identity_of(const std::shared_ptr<void> &object) {
    struct Known {
        std::weak_ptr<void> owner;
        bool has_owner;
        size_t identity;
        bool is_gone() const { return has_owner && owner.expired(); }
    };
    static std::mutex mutex;
    static std::map<void *, Known> known;
    static size_t last = 0;
    const std::lock_guard<std::mutex> lock(mutex);
    const auto found = known.find(object.get());
    if (found != known.end() && !found->second.is_gone()) {
        return found->second.identity;
    }
    constexpr size_t sweep_interval = 1024;
    if (++last % sweep_interval == 0) {
        for (auto entry = known.begin(); entry != known.end();) {
            entry = entry->second.is_gone() ? known.erase(entry) : std::next(entry);
        }
    }
    known[object.get()] = {object, object.use_count() > 0, last};
    return last;
}

} // namespace slimwire::detail

#endif
