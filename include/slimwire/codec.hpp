// Values from and to the C ABI. An object's handle is the address of a Value that the engine owns.
#ifndef SLIMWIRE_CODEC_HPP
#define SLIMWIRE_CODEC_HPP

#include "value.hpp"
#include <functional>

namespace slimwire::detail {

/// Calls a function that spells into a buffer, again if the first buffer was too small.
template <class Format> std::string spelled(Format format) {
    std::string space(32, '\0');
    slimwire_text text;
    slimwire_error error;
    slimwire_result result = format(space.data(), space.size(), &text, &error);
    if (result == SLIMWIRE_BUFFER_FULL) {
        space.resize(error.amount);
        result = format(space.data(), space.size(), &text, &error);
    }
    check(result);
    return std::string(view_of(text));
}

inline std::string spell_item(const slimwire_item &item) {
    return spelled([&](auto... room) { return slimwire_item_text(&item, room...); });
}

class Writer {
  public:
    Writer() { slimwire_writer_init(&writer_, SLIMWIRE_DIALECT_UTF16, nullptr, SLIMWIRE_GROW); }
    Writer(const Writer &) = delete;
    Writer &operator=(const Writer &) = delete;
    ~Writer() { slimwire_writer_free(&writer_); }

    void text(std::string_view text) { check(slimwire_writer_text(&writer_, text_of(text))); }

    template <class Fill> void list(Fill fill) {
        slimwire_mark mark;
        check(slimwire_writer_open(&writer_, &mark));
        fill();
        check(slimwire_writer_close(&writer_, &mark));
    }

    slimwire_text finish() const {
        slimwire_text list;
        check(slimwire_writer_finish_list(&writer_, &list, nullptr));
        return list;
    }

  private:
    slimwire_writer writer_;
};

class Codec {
  public:
    /// Gives the text of an object.
    using Describe = std::function<std::string(const Value &)>;
    /// Hands an outcome to the library.
    using Take = std::function<slimwire_result(const slimwire_outcome &)>;

    explicit Codec(Describe describe) : describe_(std::move(describe)) {}

    static const Value &held(size_t handle) { return *reinterpret_cast<const Value *>(handle); }
    static void release(size_t handle) { delete &held(handle); }
    static const std::type_info &type_of(const Value &value) { return *value.kept_type_; }
    static const std::shared_ptr<void> &object_of(const Value &value) { return value.kept_; }

    Value read(const slimwire_item &item, int depth = 0) const {
        if (item.kind == SLIMWIRE_ITEM_OBJECT) {
            return with_text(held(item.object), view_of(item.text));
        }
        Value value = Value::of_text(spell_item(item));
        if (item.kind == SLIMWIRE_ITEM_NULL) {
            value.kind_ = Value::Kind::null;
        } else if (item.kind == SLIMWIRE_ITEM_LIST && depth < deepest) {
            value.kind_ = Value::Kind::list;
            slimwire_list list;
            slimwire_item inner;
            check(slimwire_item_list(&item, &list));
            while (slimwire_list_next(&list, &inner) == SLIMWIRE_OK) {
                value.items_.push_back(read(inner, depth + 1));
            }
        }
        return value;
    }

    /// Hands over a result, as a handle if there is more to keep than the page sees.
    void write(Value value, slimwire_purpose purpose, const Take &take) const {
        const bool is_kept = purpose == SLIMWIRE_PURPOSE_KEEP && value.kept_;
        if (value.kind_ != Value::Kind::object && !is_kept) {
            show(value, purpose == SLIMWIRE_PURPOSE_ROWS, take);
            return;
        }
        auto owned = std::make_unique<Value>(std::move(value));
        slimwire_outcome outcome{};
        outcome.kind = SLIMWIRE_OUTCOME_OBJECT;
        outcome.object = reinterpret_cast<size_t>(owned.get());
        check(take(outcome));
        static_cast<void>(owned.release());
    }

    /// Hands over what the page sees of a value.
    void show(const Value &value, bool as_rows, const Take &take) const {
        slimwire_outcome outcome{};
        Writer writer;
        std::string text;
        if (value.kind_ == Value::Kind::null) {
            outcome.kind = SLIMWIRE_OUTCOME_NULL;
        } else if (value.kind_ == Value::Kind::list) {
            write_list(value, as_rows, writer);
            outcome.kind = SLIMWIRE_OUTCOME_LIST;
            outcome.text = writer.finish();
        } else if (value.kind_ != Value::Kind::nothing) {
            text = spell(value);
            outcome.kind = SLIMWIRE_OUTCOME_TEXT;
            outcome.text = text_of(text);
        }
        check(take(outcome));
    }

    std::string spell(const Value &value) const {
        switch (value.kind_) {
        case Value::Kind::text:
            return value.text_;
        case Value::Kind::list:
            return spell_list(value);
        case Value::Kind::hash:
            return spell_hash(value, slimwire_format_hash);
        case Value::Kind::object:
            return describe_(value);
        default:
            return "null";
        }
    }

  private:
    /// Lists below this are text, so that no argument can use up the stack.
    static constexpr int deepest = 64;

    /// A kept value as an argument, which has text at every depth.
    Value with_text(Value value, std::string_view known = {}) const {
        const bool is_known = value.kind_ == Value::Kind::object && !known.empty();
        value.text_ = is_known ? std::string(known) : spell(value);
        for (Value &item : value.items_) {
            item = with_text(std::move(item));
        }
        return value;
    }

    void write_list(const Value &list, bool as_rows, Writer &writer) const {
        writer.list([&] {
            for (const Value &item : list.items_) {
                if (item.kind_ == Value::Kind::list) {
                    write_list(item, false, writer);
                } else if (item.kind_ == Value::Kind::hash && as_rows) {
                    writer.text(spell_hash(item, slimwire_format_query_row));
                } else {
                    writer.text(spell(item));
                }
            }
        });
    }

    std::string spell_list(const Value &list) const {
        Writer writer;
        writer.list([&] { write_list(list, false, writer); });
        slimwire_list outer;
        slimwire_item item;
        check(slimwire_list_open(&outer, writer.finish(), SLIMWIRE_DIALECT_UTF16, nullptr));
        check(slimwire_list_next(&outer, &item));
        return spell_item(item);
    }

    template <class Format> std::string spell_hash(const Value &hash, Format format) const {
        std::vector<std::string> texts;
        for (const Value &item : hash.items_) {
            texts.push_back(spell(item));
        }
        std::vector<slimwire_pair> pairs;
        for (size_t index = 0; index < texts.size(); index++) {
            pairs.push_back({text_of(hash.keys_[index]), text_of(texts[index])});
        }
        return spelled([&](auto... room) { return format(pairs.data(), pairs.size(), room...); });
    }

    Describe describe_;
};

} // namespace slimwire::detail

#endif
