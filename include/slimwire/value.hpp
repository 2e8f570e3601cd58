// A value on its way to or from a fixture, whatever its type.
#ifndef SLIMWIRE_VALUE_HPP
#define SLIMWIRE_VALUE_HPP

#include "failure.hpp"
#include <utility>
#include <vector>

namespace slimwire {
namespace detail {
class Codec;
}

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
        kept_type_ = &typeid(T);
        return std::move(*this);
    }

    Kind kind() const { return kind_; }

    /// An argument as text. A list reads `[a, b]`.
    const std::string &text() const { return text_; }

    /// The fixture's own value, if there is one of exactly this type.
    template <class T> std::shared_ptr<T> kept() const {
        return *kept_type_ == typeid(T) ? std::static_pointer_cast<T>(kept_) : nullptr;
    }

    /// An argument as a list. Text is read as `[a, b]`, or if it `nests` as `[[a, b], [c]]`.
    std::vector<Value> items(bool nests = false) const {
        if (kind_ == Kind::list) {
            return items_;
        }
        slimwire_item item{};
        item.text = detail::text_of(text_);
        slimwire_list list;
        if (kind_ != Kind::text) {
            refuse("a list");
        }
        detail::check(nests ? slimwire_parse_nested_list(item.text, &list)
                            : slimwire_item_list(&item, &list));
        std::vector<Value> items;
        while (slimwire_list_next(&list, &item) == SLIMWIRE_OK) {
            items.push_back(of_text(std::string(detail::view_of(item.text))));
        }
        return items;
    }

    /// An argument as a hash. Text that is no table has no rows.
    Rows rows() const {
        Rows rows;
        std::string space(text_.size(), '\0');
        slimwire_hash hash;
        slimwire_pair row;
        detail::check(slimwire_hash_open(&hash, detail::text_of(text_)));
        while (slimwire_hash_next(&hash, space.data(), space.size(), &row, nullptr) ==
               SLIMWIRE_OK) {
            const std::string item(detail::view_of(row.value));
            rows.emplace_back(detail::view_of(row.key), of_text(item));
        }
        return rows;
    }

    /// Fails the call, since this argument is not what is `wanted`.
    [[noreturn]] void refuse(const std::string &wanted) const {
        throw Failure("Can't convert \"" + text_ + "\" to " + wanted);
    }

  private:
    friend class detail::Codec;

    explicit Value(Kind kind) : kind_(kind) {}

    Kind kind_ = Kind::nothing;
    std::string text_;
    std::vector<Value> items_;
    std::vector<std::string> keys_;
    std::shared_ptr<void> kept_;
    const std::type_info *kept_type_ = &typeid(void);
};

} // namespace slimwire

#endif
