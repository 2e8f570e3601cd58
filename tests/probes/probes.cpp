// The classes of tests/java/probe/Probes.java, in C++, which cannot reflect an enum.
#include <slimwire.hpp>

#include <map>

namespace {

using Texts = std::vector<std::string>;
using Hash = std::map<std::string, std::string>;

struct Thing {};
struct Stranger {};
struct Source {};

template <class T> struct Probe {
    Probe() = default;
    explicit Probe(T value) : value(std::move(value)) {}

    T held() const { return value; }
    T take(T given) const { return given; }
    static T pass(T given) { return given; }
    std::vector<std::vector<std::pair<std::string, T>>> query() const {
        return {{std::pair<std::string, T>("value", value)}};
    }

    T value{};
};

template <class T> struct Owner {
    Probe<T> inner;
};

template <class T> void add(slimwire::Fixtures &fixtures, const std::string &name) {
    fixtures.add<Probe<T>>("probe.Of" + name)
        .template constructor<>()
        .template constructor<T>()
        .method("held", &Probe<T>::held)
        .method("take", &Probe<T>::take)
        .function("pass", &Probe<T>::pass)
        .method("query", &Probe<T>::query);
    fixtures.add<Owner<T>>("probe.OwnerOf" + name)
        .template constructor<>()
        .system_under_test(&Owner<T>::inner);
}

} // namespace

int main(int argc, char **argv) {
    slimwire::Fixtures fixtures;
    fixtures.add<Thing>("probe.Thing");
    fixtures.add<Stranger>("probe.Stranger");
    fixtures.add<Source>("probe.Source")
        .constructor<>()
        .method("text", [](Source &) { return "word"; })
        .method("flag", [](Source &) { return true; })
        .method("number", [](Source &) { return 7; })
        .method("big", [](Source &) { return int64_t{5000000000}; })
        .method("real", [](Source &) { return 2.5; })
        .method("day", [](Source &) { return slimwire_date{2024, 2, 28}; })
        .method("texts", [](Source &) { return Texts{"a", "b"}; })
        .method("numbers", [](Source &) { return std::vector<int>{1, 2}; })
        .method("hash", [](Source &) { return Hash{{"key", "value"}}; })
        .method("thing", [](Source &) { return std::make_shared<Thing>(); })
        .method("stranger", [](Source &) { return std::make_shared<Stranger>(); })
        .method("nothing", [](Source &) { return std::optional<std::string>(); })
        .method("act", [](Source &) {});
    add<std::optional<std::string>>(fixtures, "Text");
    add<bool>(fixtures, "Bool");
    add<int8_t>(fixtures, "Byte");
    add<int32_t>(fixtures, "Int");
    add<int64_t>(fixtures, "Long");
    add<float>(fixtures, "Float");
    add<double>(fixtures, "Double");
    add<char>(fixtures, "Char");
    add<slimwire_date>(fixtures, "Date");
    add<std::optional<int32_t>>(fixtures, "MaybeInt");
    add<std::optional<bool>>(fixtures, "MaybeBool");
    add<Texts>(fixtures, "Texts");
    add<std::vector<int32_t>>(fixtures, "Numbers");
    add<std::vector<Texts>>(fixtures, "Grid");
    add<Hash>(fixtures, "Hash");
    add<std::shared_ptr<Thing>>(fixtures, "Thing");
    return fixtures.serve(argc, argv);
}
