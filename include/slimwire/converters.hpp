// The types that parameters and results can have.
#ifndef SLIMWIRE_CONVERTERS_HPP
#define SLIMWIRE_CONVERTERS_HPP

#include "codec.hpp"
#include <iterator>
#include <optional>
#include <type_traits>

namespace slimwire {

/// Specialise it for a type of your own, with either or both of
///
///     static T read(const slimwire::Value &argument);
///     static slimwire::Value write(const T &result);
///
/// A class that has none is an object, which travels in symbols.
template <class T, class = void> struct Converter {
    using is_absent = void;
};

namespace detail {

template <class T, class = void> constexpr bool converts = true;
template <class T> constexpr bool converts<T, typename Converter<T>::is_absent> = false;

template <class T, class = void> constexpr bool is_map = false;
template <class T> constexpr bool is_map<T, std::void_t<typename T::mapped_type>> = true;

template <class T> constexpr bool is_text = std::is_convertible_v<T, std::string_view>;

template <class T, class = void> constexpr bool is_sequence = false;
template <class T>
constexpr bool is_sequence<T, std::void_t<typename T::value_type, typename T::const_iterator>> =
    !is_map<T> && !is_text<T>;

template <class T>
constexpr bool is_integer =
    std::is_integral_v<T> && !std::is_same_v<T, bool> && !std::is_same_v<T, char>;

template <class T> constexpr bool is_optional = false;
template <class T> constexpr bool is_optional<std::optional<T>> = true;

template <class T> constexpr bool is_shared = false;
template <class T> constexpr bool is_shared<std::shared_ptr<T>> = true;

/// Describes a C++ type for the C library's conversions.
template <class T> constexpr slimwire_type_kind kind_of() {
    if constexpr (is_optional<T>) {
        return kind_of<typename T::value_type>();
    } else if constexpr (!converts<T> || is_shared<T>) {
        return SLIMWIRE_TYPE_OBJECT;
    } else if constexpr (is_sequence<T>) {
        return is_sequence<typename T::value_type> ? SLIMWIRE_TYPE_NESTED_LIST : SLIMWIRE_TYPE_LIST;
    } else if constexpr (is_integer<T>) {
        return std::is_signed_v<T> ? SLIMWIRE_TYPE_INTEGER : SLIMWIRE_TYPE_UNSIGNED;
    } else if constexpr (is_text<T> || std::is_same_v<T, Value>) {
        return SLIMWIRE_TYPE_TEXT;
    } else if constexpr (std::is_same_v<T, bool>) {
        return SLIMWIRE_TYPE_BOOL;
    } else {
        return is_map<T> ? SLIMWIRE_TYPE_HASH : SLIMWIRE_TYPE_CONVERTED;
    }
}

template <class T> slimwire_value read_as(slimwire_type_kind kind, const Value &value) {
    return value.as(type_of(kind, "", 8 * sizeof(T)));
}

template <class T> std::shared_ptr<T> object_in(const Value &value) {
    std::shared_ptr<T> object = value.kept<T>();
    if (!object) {
        Codec::refuse(value, type_of(SLIMWIRE_TYPE_OBJECT, name_of(typeid(T))));
    }
    return object;
}

} // namespace detail

/// Reads an argument as a `T`.
template <class T> T from_value(const Value &value) {
    if constexpr (detail::converts<T>) {
        if constexpr (std::is_copy_constructible_v<T>) {
            if (const std::shared_ptr<T> own = value.kept<T>()) {
                return *own;
            }
        }
        return Converter<T>::read(value);
    } else {
        static_assert(std::is_class_v<T>, "specialise slimwire::Converter for this parameter");
        return *detail::object_in<T>(value);
    }
}

/// Writes a result.
template <class T> Value to_value(T &&result) {
    using Plain = std::decay_t<T>;
    if constexpr (detail::converts<Plain>) {
        return Converter<Plain>::write(std::forward<T>(result));
    } else {
        static_assert(std::is_class_v<Plain>, "specialise slimwire::Converter for this result");
        return Value::of_object(std::make_shared<Plain>(std::forward<T>(result)));
    }
}

template <> struct Converter<Value> {
    static Value read(const Value &value) { return value; }
    static Value write(Value value) { return value; }
};

/// A view or a pointer lasts for the call.
template <class T> struct Converter<T, std::enable_if_t<detail::is_text<T>>> {
    static T read(const Value &value) {
        if constexpr (std::is_pointer_v<T>) {
            return value.kind() == Value::Kind::null ? nullptr : value.text().c_str();
        } else {
            return T(value.text());
        }
    }

    static Value write(const T &text) {
        if constexpr (std::is_pointer_v<T>) {
            return text ? Value::of_text(text) : Value::null();
        } else {
            return Value::of_text(std::string(std::string_view(text)));
        }
    }
};

template <> struct Converter<char> {
    static char read(const Value &value) {
        return static_cast<char>(detail::read_as<char>(SLIMWIRE_TYPE_CHAR, value).integer);
    }

    static Value write(char letter) { return Value::of_text(std::string(1, letter)); }
};

template <> struct Converter<bool> {
    static bool read(const Value &value) {
        return detail::read_as<bool>(SLIMWIRE_TYPE_BOOL, value).integer != 0;
    }
    static Value write(bool flag) { return Value::of_text(flag ? "true" : "false"); }
};

template <class T> struct Converter<T, std::enable_if_t<detail::is_integer<T>>> {
    static T read(const Value &value) {
        return static_cast<T>(detail::read_as<T>(detail::kind_of<T>(), value).integer);
    }

    static Value write(T number) { return Value::of_text(std::to_string(number)); }
};

template <class T> struct Converter<T, std::enable_if_t<std::is_floating_point_v<T>>> {
    static T read(const Value &value) {
        return static_cast<T>(detail::read_as<T>(SLIMWIRE_TYPE_FLOAT, value).number);
    }

    static Value write(T number) {
        return Value::of_text(detail::spelled([&](auto... room) {
            if constexpr (std::is_same_v<T, float>) {
                return slimwire_format_single(number, room...);
            } else {
                return slimwire_format_float(static_cast<double>(number), room...);
            }
        }));
    }
};

template <> struct Converter<slimwire_date> {
    static slimwire_date read(const Value &value) {
        return value.as(detail::type_of(SLIMWIRE_TYPE_DATE)).date;
    }

    static Value write(slimwire_date date) {
        return Value::of_text(
            detail::spelled([&](auto... room) { return slimwire_format_date(date, room...); }));
    }
};

template <class T> struct Converter<std::optional<T>> {
    static std::optional<T> read(const Value &value) {
        if (detail::Codec::means_null(value, detail::kind_of<T>())) {
            return std::nullopt;
        }
        return from_value<T>(value);
    }

    static Value write(const std::optional<T> &some) {
        return some ? to_value(*some) : Value::null();
    }
};

template <class T> struct Converter<std::shared_ptr<T>> {
    static std::shared_ptr<T> read(const Value &value) {
        return value.kind() == Value::Kind::null ? nullptr : detail::object_in<T>(value);
    }

    static Value write(std::shared_ptr<T> object) { return Value::of_object(std::move(object)); }
};

template <class T> struct Converter<std::unique_ptr<T>> {
    static Value write(std::unique_ptr<T> object) {
        return Value::of_object(std::shared_ptr<T>(std::move(object)));
    }
};

/// A cell of a query's row.
template <class Name, class T> struct Converter<std::pair<Name, T>> {
    static Value write(const std::pair<Name, T> &cell) {
        return Value::of_list({to_value(cell.first), to_value(cell.second)});
    }
};

template <class T> struct Converter<T, std::enable_if_t<detail::is_sequence<T>>> {
    using Item = typename T::value_type;

    static T read(const Value &value) {
        static_assert(!detail::is_text<Item> || std::is_same_v<Item, std::string>,
                      "a view would outlive its item: take std::string");
        T items;
        for (const Value &item : value.items(detail::is_sequence<Item>)) {
            items.insert(items.end(), from_value<Item>(item));
        }
        return items;
    }

    static Value write(const T &items) {
        std::vector<Value> values;
        for (const Item &item : items) {
            values.push_back(to_value(item));
        }
        return Value::of_list(std::move(values));
    }
};

/// A hash table, or a row of a query.
template <class T> struct Converter<T, std::enable_if_t<detail::is_map<T>>> {
    using Key = typename T::key_type;
    using Item = typename T::mapped_type;

    static T read(const Value &value) {
        static_assert((!detail::is_text<Key> || std::is_same_v<Key, std::string>) &&
                          (!detail::is_text<Item> || std::is_same_v<Item, std::string>),
                      "a view would outlive its row: take std::string");
        T rows;
        for (const auto &[key, item] : value.rows()) {
            rows.insert_or_assign(from_value<Key>(Value::of_text(key)), from_value<Item>(item));
        }
        return rows;
    }

    static Value write(const T &rows) {
        Value::Rows values;
        for (const auto &[key, item] : rows) {
            values.emplace_back(to_value(key).text(), to_value(item));
        }
        return Value::of_hash(std::move(values));
    }
};

} // namespace slimwire

#endif
