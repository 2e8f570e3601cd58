// Answers the engine's requests from the classes that were added.
#ifndef SLIMWIRE_HOST_HPP
#define SLIMWIRE_HOST_HPP

#include "call.hpp"
#include <deque>

namespace slimwire::detail {

struct ClassInfo {
    std::string name;
    const std::type_info *type = nullptr;
    std::vector<Member> constructors;
    std::vector<Member> methods;
    std::vector<Member> functions;
    std::function<Value(const std::shared_ptr<void> &)> system_under_test;
};

/// Its elements never move.
using Classes = std::deque<ClassInfo>;

/// One request.
class Turn {
  public:
    Turn(const Classes &classes, slimwire_request &request, slimwire_slot *slot)
        : classes_(classes), request_(request), slot_(slot),
          codec_([this](const Value &object) { return describe(object); }) {
        slimwire_slot_scope(slot, &scope_);
    }

    /// A slimwire_host, whose context is the classes.
    static void answer(void *classes, slimwire_request *request, slimwire_slot *slot) noexcept {
        Turn turn(*static_cast<const Classes *>(classes), *request, slot);
        try {
            turn.dispatch();
        } catch (...) {
            report_exception(slot, turn.place());
        }
    }

  private:
    std::string_view name() const { return view_of(request_.name); }
    const Value &target() const { return Codec::held(request_.object); }

    std::string place() const {
        const std::string owner = class_ ? class_->name : "the fixture";
        return name().empty() || name() == owner ? owner : owner + "." + std::string(name());
    }

    void dispatch() {
        switch (request_.kind) {
        case SLIMWIRE_REQUEST_CONSTRUCT:
            return construct();
        case SLIMWIRE_REQUEST_INVOKE:
            return invoke();
        case SLIMWIRE_REQUEST_INVOKE_STATIC:
            return invoke_static();
        case SLIMWIRE_REQUEST_SYSTEM_UNDER_TEST:
            return give_system_under_test();
        case SLIMWIRE_REQUEST_DESCRIBE:
            return codec_.show(target(), false, into_slot());
        case SLIMWIRE_REQUEST_LIST_METHODS:
            return list_methods();
        case SLIMWIRE_REQUEST_RELEASE:
            return Codec::release(request_.object);
        }
    }

    void construct() {
        class_ = named(name());
        if (!class_) {
            say(SLIMWIRE_OUTCOME_NOT_FOUND, "");
        } else if (!run(class_->constructors, "", nullptr)) {
            say(SLIMWIRE_OUTCOME_NO_CONSTRUCTOR, "");
        }
    }

    void invoke() {
        class_ = class_of(target());
        if (!class_) {
            say(SLIMWIRE_OUTCOME_NOT_FOUND, name_of(Codec::type_of(target())));
        } else if (!run(class_->methods, name(), Codec::object_of(target()))) {
            say(SLIMWIRE_OUTCOME_NOT_FOUND, class_->name);
        }
    }

    void invoke_static() {
        class_ = named(view_of(scope_.class_name));
        if (!class_) {
            say(SLIMWIRE_OUTCOME_NOT_FOUND, "");
        } else if (!run(class_->functions, name(), nullptr)) {
            say(SLIMWIRE_OUTCOME_NOT_FOUND, class_->name);
        }
    }

    void give_system_under_test() {
        class_ = class_of(target());
        if (class_ && class_->system_under_test) {
            Value part = class_->system_under_test(Codec::object_of(target()));
            codec_.write(std::move(part), SLIMWIRE_PURPOSE_KEEP, into_slot());
        }
    }

    void list_methods() {
        std::string names;
        if (const ClassInfo *known = class_of(target())) {
            for (const Member &method : known->methods) {
                names += (names.empty() ? "" : "\n") + method.name;
            }
        }
        say(SLIMWIRE_OUTCOME_TEXT, names);
    }

    std::string describe(const Value &object) const {
        const ClassInfo *known = class_of(object);
        if (!known) {
            return name_of(Codec::type_of(object));
        }
        const Member *method = find(known->methods, "toString", 0);
        Call call{Codec::object_of(object), {}, Symbols(slot_, codec_)};
        return method ? codec_.spell(method->run(call)) : known->name;
    }

    /// Runs the member that fits the request, and tells whether there is one.
    bool run(const std::vector<Member> &members, std::string_view wanted,
             std::shared_ptr<void> object) {
        const Member *member = find(members, wanted, slimwire_list_count(&request_.args));
        if (!member) {
            return false;
        }
        Call call{std::move(object), {}, Symbols(slot_, codec_)};
        call.is_kept = scope_.purpose == SLIMWIRE_PURPOSE_KEEP;
        slimwire_item item;
        while (slimwire_list_next(&request_.args, &item) == SLIMWIRE_OK) {
            call.args.push_back(codec_.read(item));
        }
        codec_.write(member->run(call), scope_.purpose, into_slot());
        return true;
    }

    static const Member *find(const std::vector<Member> &members, std::string_view wanted,
                              size_t count) {
        for (const Member &member : members) {
            if (member.count == count && member.name == wanted) {
                return &member;
            }
        }
        return nullptr;
    }

    const ClassInfo *named(std::string_view wanted) const {
        for (const ClassInfo &known : classes_) {
            if (known.name == wanted) {
                return &known;
            }
        }
        return nullptr;
    }

    const ClassInfo *class_of(const Value &object) const {
        for (const ClassInfo &known : classes_) {
            if (*known.type == Codec::type_of(object)) {
                return &known;
            }
        }
        return nullptr;
    }

    Codec::Take into_slot() const {
        return
            [this](const slimwire_outcome &outcome) { return slimwire_slot_set(slot_, &outcome); };
    }

    void say(slimwire_outcome_kind kind, std::string_view text) const {
        slimwire_outcome outcome{};
        outcome.kind = kind;
        outcome.text = text_of(text);
        slimwire_slot_set(slot_, &outcome);
    }

    const Classes &classes_;
    slimwire_request &request_;
    slimwire_slot *slot_;
    slimwire_scope scope_{};
    Codec codec_;
    /// The class that the request turned out to be about.
    const ClassInfo *class_ = nullptr;
};

} // namespace slimwire::detail

#endif
