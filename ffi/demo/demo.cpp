// The demo fixtures in C++.
#include <slimwire.hpp>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <map>
#include <thread>

using slimwire::Control;
using slimwire::Failure;
using slimwire::Value;
using Text = std::optional<std::string>;
using Hash = std::map<std::string, std::string>;

/// A type of our own. The page shows only its day, and a symbol keeps all of it.
struct Moment {
    slimwire_date day;
    int hour;
};

template <> struct slimwire::Converter<Moment> {
    static Moment read(const Value &value) { return {from_value<slimwire_date>(value), 0}; }
    static Value write(const Moment &moment) { return to_value(moment.day); }
};

namespace {

class Echo {
  public:
    explicit Echo(Text text = {}) : text_(std::move(text)) {}

    Text text() const { return text_; }
    void set_text(Text text) { text_ = std::move(text); }
    std::string describe() const { return "Echo(" + text_.value_or("null") + ")"; }
    Text text_of(const Echo &other) const noexcept { return other.text_; }

  private:
    Text text_;
};

struct Driver {
    Echo inner{"inner"};
};

struct Shelf {
    explicit Shelf(std::string name) : label(std::move(name)) {}
    std::string label;
};

struct OtherShelf {
    explicit OtherShelf(std::string name) : label(std::move(name)) {}
    std::string label;
};

struct Broken {
    Broken() { throw Failure("broken"); }
};

struct Menu {};
struct Stock {};

struct Basket {
    std::vector<std::string> fruit{"fig"};
    size_t count() const { return fruit.size(); }
};

using Baskets = std::vector<std::shared_ptr<Basket>>;

struct Lab {
    std::string trouble;
    int kilos = 0;

    void execute() const {
        if (!trouble.empty()) {
            throw Failure(trouble);
        }
    }
};

constexpr Moment afternoon{{2024, 2, 28}, 15};

bool exists(slimwire_date date) {
    char space[16];
    slimwire_text text;
    return slimwire_format_date(date, space, sizeof space, &text, nullptr) == SLIMWIRE_OK;
}

slimwire_date next_day(const Echo &, slimwire_date date) {
    date.day++;
    if (!exists(date)) {
        date.day = 1;
        date.month++;
    }
    if (!exists(date)) {
        date.month = 1;
        date.year++;
    }
    return date;
}

std::vector<Value> reverse(const Echo &, std::vector<Value> items) {
    std::reverse(items.begin(), items.end());
    return items;
}

Text lookup(const Echo &, const Hash &hash, const std::string &key) {
    return hash.count(key) ? Text(hash.at(key)) : std::nullopt;
}

template <class Fixture> auto failing(Control control) {
    return [control](Fixture &, const std::string &message) { throw Failure(message, control); };
}

template <class Fixture> auto ignoring(Control control) {
    return [control](Fixture &) { throw Failure("", control); };
}

template <class T> std::map<std::string, T> hash(const std::string &key, T value) {
    return {{key, value}};
}

void add_echo(slimwire::Fixtures &fixtures) {
    fixtures.add<Echo>("demo.Echo")
        .constructor<>()
        .constructor<Text>()
        .method("toString", &Echo::describe)
        .method("text", &Echo::text)
        .method("setText", &Echo::set_text)
        .method("textOf", &Echo::text_of)
        .method("echo", [](Echo &, Text text) { return text; })
        .method("add", [](Echo &, int a, int b) { return static_cast<int>(int64_t{a} + b); })
        .method("half", [](Echo &, double number) { return number / 2; })
        .method("negate", [](Echo &, bool flag) { return !flag; })
        .method("nextDay", next_day)
        .method("size", [](Echo &, const std::vector<Value> &items) { return items.size(); })
        .method("reverse", reverse)
        .method("lookup", lookup)
        .method("spawn", [](Echo &, Text text) { return Echo(text); })
        .method("fail", failing<Echo>(Control::none))
        .method("stopTest", failing<Echo>(Control::stop_test))
        .method("stopSuite", failing<Echo>(Control::stop_suite))
        .method("ignoreScript", ignoring<Echo>(Control::ignore_script_test))
        .method("ignoreAll", ignoring<Echo>(Control::ignore_all_tests))
        .method("print", [](Echo &, std::string_view text) { std::cout << text << std::endl; })
        .method("sleep", [](Echo &, unsigned milliseconds) {
            std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
        });
}

void add_furniture(slimwire::Fixtures &fixtures) {
    fixtures.add<Driver>("demo.Driver")
        .constructor<>()
        .system_under_test(&Driver::inner)
        .method("name", [](Driver &) { return "driver"; })
        .method("echo", [](Driver &, const std::string &text) { return "driver:" + text; });
    fixtures.add<Shelf>("demo.Shelf")
        .constructor<std::string>()
        .method("shelf", [](Shelf &shelf) { return shelf.label; })
        .method("text", [](Shelf &shelf) { return "shelf:" + shelf.label; });
    fixtures.add<OtherShelf>("other.Shelf")
        .constructor<std::string>()
        .method("shelf", [](OtherShelf &shelf) { return "other:" + shelf.label; });
    fixtures.add<Broken>("demo.Broken").constructor<>();
    fixtures.add<Menu>("demo.Menu").constructor<>().method("query", [](Menu &) {
        return std::vector<Hash>{{{"dish", "tea"}, {"price", "2"}},
                                 {{"dish", "🍮"}, {"price", "7"}}};
    });
}

/// demo.Lab and demo.Stock, with which `slimwire check` tests traces, kept values, hashes and
/// static calls.
void add_lab(slimwire::Fixtures &fixtures) {
    using slimwire::Symbols;
    fixtures.add<Lab>("demo.Lab")
        .constructor<>()
        .function("create", [] { return Lab(); })
        .function("twice", [](int number) { return int64_t{2} * number; })
        .method("echo", [](Lab &, std::string text) { return text; })
        .method("fail", [](Lab &, const char *message) { throw std::range_error(message); })
        .method("skipBecause", failing<Lab>(Control::ignore_script_test))
        .method("skipAll", ignoring<Lab>(Control::ignore_all_tests))
        .method("setKilos", [](Lab &lab, int kilos) { lab.kilos = kilos; })
        .method("kilos", [](Lab &lab) { return lab.kilos; })
        .method("setTrouble", [](Lab &lab, std::string trouble) { lab.trouble = trouble; })
        .method("execute", &Lab::execute)
        .method("when", [](Lab &) { return afternoon; })
        .method("hourOf", [](Lab &, Moment moment) { return moment.hour; })
        .method("basket", [](Lab &) { return std::make_unique<Basket>(); })
        .method("baskets", [](Lab &) { return Baskets{std::make_shared<Basket>()}; })
        .method("countOf", [](Lab &, const Basket &basket) { return basket.count(); })
        .method("countOfFirst",
                [](Lab &, const Baskets &baskets) { return baskets.at(0)->count(); })
        .method("flat", [](Lab &) { return hash("lid", "red"); })
        .method("nested", [](Lab &) { return hash("box", hash("lid", "red")); })
        .method("bold", [](Lab &) { return hash("tag", "<b>hot</b>"); })
        .method("dated", [](Lab &) { return hash("due", afternoon); })
        .method("same", [](Lab &, Hash rows) { return rows; })
        .method("lid", [](Lab &, const Hash &rows) { return lookup(Echo(), rows, "lid"); })
        .method("recall",
                [](Lab &, Symbols symbols, std::string name) { return symbols.get(name); })
        .method("remember", [](Lab &, Symbols symbols, std::string name,
                               std::string text) { symbols.set(name, text); })
        .method(
            "linger",
            [](Lab &) {
                std::thread([] { std::this_thread::sleep_for(std::chrono::minutes(1)); }).detach();
            })
        .method("quit", [](Lab &) { std::exit(3); });
    fixtures.add<Basket>("demo.Basket").method("count", &Basket::count);
    fixtures.add<Stock>("demo.Stock")
        .constructor<>()
        .method("query",
                [](Stock &) { return std::vector{hash("dish", "tea"), hash("dish", "a < b")}; })
        .method("label", [](Stock &) { return hash("dish", "tea"); });
}

} // namespace

int main(int argc, char **argv) {
    slimwire::Fixtures fixtures;
    add_echo(fixtures);
    add_furniture(fixtures);
    add_lab(fixtures);
    return fixtures.serve(argc, argv);
}
