// Answers the engine's requests from the classes that were added.
#ifndef SLIMWIRE_HOST_HPP
#define SLIMWIRE_HOST_HPP

#include "class_info.hpp"

namespace slimwire::detail {

/// Answers one request of the engine.
class Host final : Codec {
  public:
    /// A slimwire_host, whose context is the classes.
    static void answer(void *classes, slimwire_request *request, slimwire_slot *slot) noexcept {
        Host host(*static_cast<const Classes *>(classes), *request, slot);
        try {
            host.dispatch();
        } catch (...) {
            report_exception(slot, host.place());
        }
    }

  private:
    Host(const Classes &classes, const slimwire_request &request, slimwire_slot *slot)
        : classes_(classes), request_(request), slot_(slot) {
        slimwire_slot_scope(slot, &scope_);
    }

    std::string_view name() const { return view_of(request_.name); }
    const Value &target() const { return held(request_.object); }

    std::string place() const {
        const std::string owner = class_ ? class_->name : "the fixture";
        return name().empty() || name() == owner ? owner : owner + "." + std::string(name());
    }

    void dispatch() {
        switch (request_.kind) {
        case SLIMWIRE_REQUEST_CONSTRUCT:
            return call_by_class(name(), SLIMWIRE_OUTCOME_NO_CONSTRUCTOR);
        case SLIMWIRE_REQUEST_INVOKE_STATIC:
            return call_by_class(view_of(scope_.class_name), SLIMWIRE_OUTCOME_NOT_FOUND);
        case SLIMWIRE_REQUEST_INVOKE:
            return invoke();
        case SLIMWIRE_REQUEST_SYSTEM_UNDER_TEST:
            return give_system_under_test();
        case SLIMWIRE_REQUEST_DESCRIBE:
            return show(target(), slot_);
        case SLIMWIRE_REQUEST_LIST_METHODS:
            return list_methods();
        case SLIMWIRE_REQUEST_RELEASE:
            return release(request_.object);
        }
    }

    void call_by_class(std::string_view class_name, slimwire_outcome_kind if_missing) {
        class_ = classes_.named(class_name);
        if (!class_) {
            say(SLIMWIRE_OUTCOME_NOT_FOUND, "");
        } else if (!call(nullptr)) {
            say(if_missing, class_->name);
        }
    }

    void invoke() {
        class_ = classes_.of(target());
        if (!class_) {
            say(SLIMWIRE_OUTCOME_NOT_FOUND, name_of(class_of(target()).type));
        } else if (!call(&target())) {
            say(SLIMWIRE_OUTCOME_NOT_FOUND, class_->name);
        }
    }

    /// Calls the member that the request means, and tells whether there is one.
    bool call(const Value *object) {
        const Offered &offered = classes_.offered_by(*class_);
        std::optional<Refusal> first_refusal;
        size_t index = 0;
        for (size_t attempt = 0;
             slimwire_choose(&request_, offered.list.data(), offered.list.size(),
                             SLIMWIRE_NAMING_EXACT, attempt, &index) == SLIMWIRE_OK;
             attempt++) {
            Call call{offered.target_for(index, object), arguments(), Symbols(slot_, *this)};
            call.is_kept = scope_.purpose == SLIMWIRE_PURPOSE_KEEP;
            try {
                const auto proceed = [&] { return offered.sources[index].member->run(call); };
                if (classes_.hook && request_.kind != SLIMWIRE_REQUEST_CONSTRUCT) {
                    const Value instance = object ? *object : Value::null();
                    give(classes_.hook({class_->name, name(), instance, arguments(), proceed}));
                } else {
                    give(proceed());
                }
                return true;
            } catch (const Refusal &refusal) {
                if (call.has_started) {
                    throw;
                }
                first_refusal = first_refusal.value_or(refusal);
            }
        }
        if (first_refusal) {
            fail(slot_, *first_refusal);
        }
        return first_refusal.has_value();
    }

    std::vector<Value> arguments() const {
        std::vector<Value> values;
        slimwire_list args = request_.args;
        slimwire_item item;
        while (slimwire_list_next(&args, &item) == SLIMWIRE_OK) {
            values.push_back(read(item, values.size() + 1));
        }
        return values;
    }

    void give(Value result) const {
        if (scope_.purpose != SLIMWIRE_PURPOSE_KEEP && result.kind() != Value::Kind::object) {
            return show(result, slot_);
        }
        keep(std::move(result),
             [this](auto &outcome) { return slimwire_slot_set(slot_, &outcome); });
    }

    void give_system_under_test() {
        class_ = classes_.of(target());
        const ClassInfo *owner =
            class_ ? classes_.offered_by(*class_).has_system_under_test : nullptr;
        if (owner) {
            give(owner->system_under_test(base_of(target(), *owner)));
        }
    }

    void list_methods() {
        if (const ClassInfo *known = classes_.of(target())) {
            const std::vector<slimwire_member> &list = classes_.offered_by(*known).list;
            say(SLIMWIRE_OUTCOME_TEXT, spelled([&](auto... room) {
                    return slimwire_format_members(list.data(), list.size(), SLIMWIRE_NAMING_EXACT,
                                                   room...);
                }));
        }
    }

    void say(slimwire_outcome_kind kind, std::string_view text) const {
        slimwire_outcome outcome{};
        outcome.kind = kind;
        outcome.text = text_of(text);
        slimwire_slot_set(slot_, &outcome);
    }

    const Runtime *added_class(const std::type_info &type) const override {
        const ClassInfo *known = classes_.with_type(type);
        return known ? known->runtime : nullptr;
    }

    std::string class_name(const Value &object) const override {
        const ClassInfo *known = classes_.with_type(class_of(object).type);
        return known ? known->name : name_of(class_of(object).type);
    }

    std::optional<std::string> own_text(const Value &object) const override {
        const ClassInfo *known = classes_.of(object);
        const Offered *offered = known ? &classes_.offered_by(*known) : nullptr;
        if (!offered || !offered->to_string) {
            return std::nullopt;
        }
        Call call{offered->target_for(*offered->to_string, &object), {}, Symbols(slot_, *this)};
        return spell(offered->sources[*offered->to_string].member->run(call));
    }

    const Classes &classes_;
    const slimwire_request &request_;
    slimwire_slot *slot_;
    slimwire_scope scope_{};
    /// The class that the request turned out to be about.
    const ClassInfo *class_ = nullptr;
};

} // namespace slimwire::detail

#endif
