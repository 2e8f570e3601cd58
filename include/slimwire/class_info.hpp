// The classes that were added, and the members that each has or inherits.
#ifndef SLIMWIRE_CLASS_INFO_HPP
#define SLIMWIRE_CLASS_INFO_HPP

#include "call.hpp"
#include <algorithm>

namespace slimwire {

/// A call that a page makes, as the hook of `Fixtures::around` sees it.
struct Invocation {
    std::string_view class_name;
    std::string_view method;
    /// `instance.kept<T>()` gives the fixture. For a static call it is null.
    Value instance;
    std::vector<Value> args;
    /// Makes the call, and gives its result or throws its exception.
    std::function<Value()> proceed;
};

} // namespace slimwire

namespace slimwire::detail {

struct ClassInfo;

inline std::shared_ptr<void> base_of(const Value &object, const ClassInfo &base);

/// A class's members with those of its bases, as the C library wants them.
struct Offered {
    struct Source {
        const ClassInfo *owner;
        const Member *member;
    };
    std::vector<slimwire_member> list;
    /// Where each of the list comes from.
    std::vector<Source> sources;
    std::optional<size_t> to_string;
    const ClassInfo *has_system_under_test = nullptr;

    /// The part of `object` that a member is called on.
    std::shared_ptr<void> target_for(size_t index, const Value *object) const {
        return object && !list[index].is_static ? base_of(*object, *sources[index].owner) : nullptr;
    }

    void add(const ClassInfo &owner, const std::vector<Member> &members, slimwire_role role,
             bool is_static) {
        for (const Member &member : members) {
            const size_t count = member.parameters.size();
            if (!to_string && !is_static && member.name == "toString" && count == 0) {
                to_string = list.size();
            }
            list.push_back({text_of(member.name), member.parameters.data(), count, count, count,
                            role, is_static});
            sources.push_back({&owner, &member});
        }
    }
};

struct ClassInfo {
    std::string name;
    const Runtime *runtime = nullptr;
    std::vector<Member> constructors;
    std::vector<Member> methods;
    std::vector<Member> functions;
    std::function<Value(const std::shared_ptr<void> &)> system_under_test;
    /// Finding the bases is slow, so it is done when the class is first used.
    mutable std::optional<Offered> offered;

    bool is_base_of(const Runtime &derived) const {
        void *no_object = nullptr;
        return runtime->find_in(derived, no_object);
    }
};

inline std::shared_ptr<void> base_of(const Value &object, const ClassInfo &base) {
    void *part = Codec::object_of(object).get();
    base.runtime->find_in(Codec::class_of(object), part);
    return {Codec::object_of(object), part};
}

class Classes {
  public:
    std::function<Value(const Invocation &)> hook;

    ClassInfo &add() { return all_.emplace_back(); }

    const ClassInfo *named(std::string_view name) const {
        return first([&](const ClassInfo &known) { return known.name == name; });
    }

    const ClassInfo *with_type(const std::type_info &type) const {
        return first([&](const ClassInfo &known) { return known.runtime->type == type; });
    }

    /// The object's own class, or else the nearest of its bases that was added.
    const ClassInfo *of(const Value &object) const {
        if (object.kind() != Value::Kind::object) {
            return nullptr;
        }
        if (const ClassInfo *own = with_type(Codec::class_of(object).type)) {
            return own;
        }
        const std::vector<const ClassInfo *> bases = lineage(Codec::class_of(object));
        return bases.empty() ? nullptr : bases.front();
    }

    const Offered &offered_by(const ClassInfo &info) const {
        static std::mutex mutex;
        const std::lock_guard<std::mutex> lock(mutex);
        if (!info.offered) {
            info.offered = gather(info);
        }
        return *info.offered;
    }

  private:
    template <class Test> const ClassInfo *first(Test test) const {
        const auto found = std::find_if(all_.begin(), all_.end(), test);
        return found == all_.end() ? nullptr : &*found;
    }

    /// The added classes that `derived` is or derives from, each before its own bases.
    std::vector<const ClassInfo *> lineage(const Runtime &derived) const {
        std::vector<const ClassInfo *> found;
        for (const ClassInfo &known : all_) {
            if (known.is_base_of(derived)) {
                const auto is_base = [&](auto *other) { return other->is_base_of(*known.runtime); };
                found.insert(std::find_if(found.begin(), found.end(), is_base), &known);
            }
        }
        return found;
    }

    Offered gather(const ClassInfo &info) const {
        Offered offered;
        offered.add(info, info.constructors, SLIMWIRE_ROLE_CONSTRUCTOR, false);
        const std::vector<const ClassInfo *> owners = lineage(*info.runtime);
        for (const ClassInfo *owner : owners) {
            offered.add(*owner, owner->methods, SLIMWIRE_ROLE_METHOD, false);
            if (!offered.has_system_under_test && owner->system_under_test) {
                offered.has_system_under_test = owner;
            }
        }
        for (const ClassInfo *owner : owners) {
            offered.add(*owner, owner->functions, SLIMWIRE_ROLE_METHOD, true);
        }
        return offered;
    }

    /// A deque, because pointers to its elements must stay valid.
    std::deque<ClassInfo> all_;
};

} // namespace slimwire::detail

#endif
