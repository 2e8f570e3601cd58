// A value on its way to or from a fixture, whatever its type.
#ifndef SLIMWIRE_VALUE_HPP
#define SLIMWIRE_VALUE_HPP

#include "failure.hpp"
#include "object.hpp"
#include <utility>
#include <vector>

namespace slimwire {
namespace detail {
class Codec;

inline slimwire_type type_of(slimwire_type_kind kind, std::string_view name = "",
                             size_t bits = 64) {
    return {kind, static_cast<uint8_t>(bits), false, text_of(name)};
}
} // namespace detail

/// What a page sees of a value, and perhaps the fixture's own value, for a symbol to keep.
class Value {
  public:
    enum class Kind { nothing, null, text, list, hash, object };
    using Rows = std::vector<std::pair<std::string, Value>>;

    /// What a method without a result returns.
    Value() = default;

    static Value null() { return Value(Kind::null); }

    static Value of_text(std::string text) {
        Value value(Kind::text);
        value.text_ = std::move(text);
        return value;
    }

    static Value of_list(std::vector<Value> items) {
        Value value(Kind::list);
        value.items_ = std::move(items);
        return value;
    }

    static Value of_hash(Rows rows) {
        Value value(Kind::hash);
        for (auto &[key, item] : rows) {
            value.keys_.push_back(std::move(key));
            value.items_.push_back(std::move(item));
        }
        return value;
    }

    template <class T> static Value of_object(std::shared_ptr<T> object) {
        return object ? Value(Kind::object).keeping(std::move(object)) : null();
    }

    /// The same to a page, but a symbol keeps `own`.
    template <class T> Value keeping(std::shared_ptr<T> own) && {
        kept_ = std::const_pointer_cast<std::remove_const_t<T>>(std::move(own));
        kept_class_ = &detail::runtime_of<std::remove_const_t<T>>;
        return std::move(*this);
    }

    Kind kind() const { return kind_; }

    /// An argument as text. A list reads `[a, b]`.
    const std::string &text() const { return text_; }

    /// The fixture's own value, if there is one of this type or of a class derived from it.
    template <class T> std::shared_ptr<T> kept() const {
        void *object = kept_.get();
        if (!object || !detail::find_base<T>(*kept_class_, object)) {
            return nullptr;
        }
        return std::shared_ptr<T>(kept_, static_cast<T *>(object));
    }

    /// An argument as one of the C library's types. It fails the call if that is refused.
    slimwire_value as(const slimwire_type &wanted) const {
        slimwire_value value;
        if (!converts(wanted, value)) {
            refuse_as(wanted);
        }
        return value;
    }

    /// The index of the enum member that an argument names, of `members` such as `"Red, Green"`.
    size_t member(std::string_view members) const {
        return static_cast<size_t>(as(detail::type_of(SLIMWIRE_TYPE_ENUM, members)).integer);
    }

    /// An argument as a list. Text is read as `[a, b]`, or if it `nests` as `[[a, b], [c]]`.
    std::vector<Value> items(bool nests = false) const {
        if (kind_ == Kind::list) {
            return items_;
        }
        const slimwire_type_kind kind = nests ? SLIMWIRE_TYPE_NESTED_LIST : SLIMWIRE_TYPE_LIST;
        slimwire_list list = as(detail::type_of(kind)).items;
        slimwire_item item;
        std::vector<Value> items;
        while (slimwire_list_next(&list, &item) == SLIMWIRE_OK) {
            items.push_back(part(item.text));
        }
        return items;
    }

    /// An argument as a hash. Text that is no table has no rows.
    Rows rows() const {
        Rows rows;
        if (kind_ == Kind::hash) {
            for (size_t index = 0; index < items_.size(); index++) {
                rows.emplace_back(keys_[index], items_[index]);
            }
            return rows;
        }
        std::string space(text_.size(), '\0');
        slimwire_hash hash = as(detail::type_of(SLIMWIRE_TYPE_HASH)).rows;
        slimwire_pair row;
        while (slimwire_hash_next(&hash, space.data(), space.size(), &row, nullptr) ==
               SLIMWIRE_OK) {
            rows.emplace_back(detail::view_of(row.key), part(row.value));
        }
        return rows;
    }

    /// Fails the call, since this argument is not what is `wanted`.
    [[noreturn]] void refuse(const std::string &wanted) const {
        refuse_as(detail::type_of(SLIMWIRE_TYPE_CONVERTED, wanted));
    }

  private:
    friend class detail::Codec;

    explicit Value(Kind kind) : kind_(kind) {}

    slimwire_item item() const {
        slimwire_item item{};
        item.kind = kind_ == Kind::null ? SLIMWIRE_ITEM_NULL : SLIMWIRE_ITEM_TEXT;
        item.text = detail::text_of(text_);
        return item;
    }

    bool converts(const slimwire_type &wanted, slimwire_value &value) const {
        const slimwire_item given = item();
        return slimwire_convert(&given, &wanted, &value) == SLIMWIRE_OK;
    }

    [[noreturn]] void refuse_as(const slimwire_type &wanted) const {
        const slimwire_item given = item();
        throw detail::Refusal(detail::spelled([&](auto... room) {
            return slimwire_format_refusal(&given, &wanted, position_, {}, room...);
        }));
    }

    Value part(slimwire_text text) const {
        Value value = of_text(std::string(detail::view_of(text)));
        value.position_ = position_;
        return value;
    }

    Kind kind_ = Kind::nothing;
    std::string text_;
    std::vector<Value> items_;
    std::vector<std::string> keys_;
    std::shared_ptr<void> kept_;
    const detail::Runtime *kept_class_ = nullptr;
    /// Which argument it is, or is a part of, counted from 1.
    size_t position_ = 0;
};

} // namespace slimwire

#endif
