// Values from and to the C ABI. An object's handle is the address of a Value that the engine owns.
#ifndef SLIMWIRE_CODEC_HPP
#define SLIMWIRE_CODEC_HPP

#include "value.hpp"
#include <deque>
#include <optional>

namespace slimwire::detail {

class Codec {
  public:
    Codec(const Codec &) = delete;
    Codec &operator=(const Codec &) = delete;

    static const Value &held(size_t handle) { return *reinterpret_cast<const Value *>(handle); }
    static void release(size_t handle) { delete &held(handle); }
    static const Runtime &class_of(const Value &value) { return *value.kept_class_; }
    static const std::shared_ptr<void> &object_of(const Value &value) { return value.kept_; }

    [[noreturn]] static void refuse(const Value &value, const slimwire_type &wanted) {
        value.refuse_as(wanted);
    }

    /// Whether an optional parameter of this kind gets null.
    static bool means_null(const Value &value, slimwire_type_kind kind) {
        slimwire_type wanted = type_of(kind);
        wanted.is_optional = true;
        slimwire_value converted;
        return value.converts(wanted, converted) && converted.is_null;
    }

    /// An argument, whose `position` counts from 1.
    Value read(const slimwire_item &item, size_t position, int depth = 0) const {
        if (item.kind == SLIMWIRE_ITEM_OBJECT) {
            return as_argument(held(item.object), position, view_of(item.text));
        }
        Value value = Value::of_text(
            item.kind == SLIMWIRE_ITEM_LIST
                ? spelled([&](auto... room) { return slimwire_item_text(&item, room...); })
                : std::string(view_of(item.text)));
        value.position_ = position;
        if (item.kind == SLIMWIRE_ITEM_NULL) {
            value.kind_ = Value::Kind::null;
        } else if (item.kind == SLIMWIRE_ITEM_LIST && depth < deepest) {
            value.kind_ = Value::Kind::list;
            slimwire_list list;
            slimwire_item inner;
            check(slimwire_item_list(&item, &list));
            while (slimwire_list_next(&list, &inner) == SLIMWIRE_OK) {
                value.items_.push_back(read(inner, position, depth + 1));
            }
        }
        return value;
    }

    /// Hands `take` the outcome by which a symbol keeps a value.
    template <class Take> void keep(Value value, Take take) const {
        slimwire_outcome outcome{};
        std::unique_ptr<Value> owned;
        if (value.kind_ == Value::Kind::null) {
            outcome.kind = SLIMWIRE_OUTCOME_NULL;
        } else if (value.kind_ == Value::Kind::text && !value.kept_) {
            outcome.kind = SLIMWIRE_OUTCOME_TEXT;
            outcome.text = text_of(value.text_);
        } else if (value.kind_ != Value::Kind::nothing) {
            owned = std::make_unique<Value>(as_real_class(std::move(value)));
            outcome.kind = SLIMWIRE_OUTCOME_OBJECT;
            outcome.object = reinterpret_cast<size_t>(owned.get());
        }
        check(take(outcome));
        static_cast<void>(owned.release());
    }

    /// Puts what the page sees of a value into the slot.
    void show(const Value &value, slimwire_slot *slot) const {
        if (value.kind_ == Value::Kind::text) {
            const slimwire_node node{SLIMWIRE_NODE_TEXT, 0, text_of(value.text_)};
            check(slimwire_slot_report(slot, &node, 1));
        } else if (value.kind_ != Value::Kind::nothing) {
            Nodes nodes;
            add(value, nodes);
            check(slimwire_slot_report(slot, nodes.list.data(), nodes.list.size()));
        }
    }

    std::string spell(const Value &value) const {
        Nodes nodes;
        add(value, nodes);
        return spelled([&](auto... room) {
            return slimwire_format_nodes(nodes.list.data(), nodes.list.size(), room...);
        });
    }

  protected:
    Codec() = default;
    ~Codec() = default;

    /// The class that was added with this type, or null.
    virtual const Runtime *added_class(const std::type_info &type) const = 0;
    virtual std::string class_name(const Value &object) const = 0;
    /// What the object's `toString` gives, if it has one.
    virtual std::optional<std::string> own_text(const Value &object) const = 0;

  private:
    /// Lists below this are text, so that no argument can use up the stack.
    static constexpr int deepest = 64;

    struct Nodes {
        std::vector<slimwire_node> list;
        /// Texts that no Value owns. In a deque, pointers to them stay valid.
        std::deque<std::string> texts;
    };

    /// An object that came as a pointer to its base is known by its real class, if that was added.
    Value as_real_class(Value value) const {
        void *whole = value.kept_.get();
        if (value.kind_ == Value::Kind::object) {
            if (const Runtime *real = added_class(value.kept_class_->find_whole(whole))) {
                value.kept_ = std::shared_ptr<void>(value.kept_, whole);
                value.kept_class_ = real;
            }
        }
        return value;
    }

    /// A kept value as an argument, which has text at every depth.
    Value as_argument(Value value, size_t position, std::string_view known_text = {}) const {
        value = as_real_class(std::move(value));
        value.text_ = known_text.empty() ? spell(value) : std::string(known_text);
        value.position_ = position;
        for (Value &item : value.items_) {
            item = as_argument(std::move(item), position);
        }
        return value;
    }

    void add(const Value &value, Nodes &nodes) const {
        const bool is_hash = value.kind_ == Value::Kind::hash;
        if (value.kind_ == Value::Kind::text) {
            nodes.list.push_back({SLIMWIRE_NODE_TEXT, 0, text_of(value.text_)});
        } else if (value.kind_ == Value::Kind::object) {
            add_object(as_real_class(value), nodes);
        } else if (value.kind_ == Value::Kind::list || is_hash) {
            const slimwire_node_kind kind = is_hash ? SLIMWIRE_NODE_MAP : SLIMWIRE_NODE_LIST;
            nodes.list.push_back({kind, value.items_.size(), {}});
        } else {
            nodes.list.push_back({SLIMWIRE_NODE_NULL, 0, {}});
        }
        for (size_t index = 0; index < value.items_.size(); index++) {
            if (is_hash) {
                nodes.list.push_back({SLIMWIRE_NODE_TEXT, 0, text_of(value.keys_[index])});
            }
            add(value.items_[index], nodes);
        }
    }

    void add_object(const Value &object, Nodes &nodes) const {
        const std::optional<std::string> own = own_text(object);
        const slimwire_text text =
            text_of(nodes.texts.emplace_back(own ? *own : class_name(object)));
        if (own) {
            nodes.list.push_back({SLIMWIRE_NODE_TEXT, 0, text});
        } else {
            nodes.list.push_back({SLIMWIRE_NODE_OBJECT, identity_of(object.kept_), text});
        }
    }
};

} // namespace slimwire::detail

#endif
