// C++ fixtures with the types, lifetimes and exceptions that the demo does not have.
#include <slimwire.hpp>

#include <array>
#include <map>
#include <set>

namespace {

struct StopTestError : std::runtime_error {
    using runtime_error::runtime_error;
};

struct Engine {
    virtual ~Engine() = default;
    int speed = 0;
    void accelerate(int more) { speed += more; }
};

struct Turbo : Engine {
    int boost() const { return 2; }
};

struct Vehicle {
    std::string kind() const { return "vehicle"; }
};

struct Car : Vehicle {
    std::unique_ptr<Engine> engine = std::make_unique<Turbo>();

    Engine &motor() { return *engine; }
};

} // namespace

int main(int argc, char **argv) {
    using Grid = std::vector<std::vector<int>>;
    slimwire::Fixtures fixtures;
    fixtures.add<Engine>("Engine")
        .method("accelerate", &Engine::accelerate)
        .method("speed", [](const Engine &engine) { return engine.speed; });
    fixtures.add<Turbo>("Turbo").constructor<>().method("boost", &Turbo::boost);
    fixtures.add<Car>("Car")
        .constructor<>()
        .system_under_test(&Car::engine)
        .method("kind", &Car::kind)
        .method("motor", &Car::motor)
        .method("isMissing", [](Car &, const Engine *engine) { return engine == nullptr; })
        .method("isVehicle", [](Car &, const Vehicle &vehicle) { return vehicle.kind(); })
        .method("spare", [](Car &) { return Car(); })
        .method("nothing", [](Car &) -> Engine * { return nullptr; })
        .method("byte", [](Car &, uint8_t number) { return number; })
        .method("huge", [](Car &, uint64_t number) { return number; })
        .method("single", [](Car &, float number) { return number; })
        .method("maybe", [](Car &, std::optional<int> number) { return number; })
        .method("grid", [](Car &, Grid grid) { return grid; })
        .method("sorted", [](Car &, std::set<int> numbers) { return numbers; })
        .method("pair", [](Car &) { return std::array{std::pair{"a", 1}}; })
        .method("lists", [](Car &) { return std::map<int, Grid>{{1, {{2, 3}}}}; })
        .method("latin", [](Car &) { return std::vector{"21\xB0"}; })
        .method("stop", [](Car &) { throw StopTestError("flat tyre"); })
        .method("number", [](Car &) { throw 7; });
    fixtures.around([](const slimwire::Invocation &call) {
        if (call.method == "kind" && call.instance.kept<Car>()->engine->speed > 100) {
            return slimwire::Value::of_text(std::string(call.class_name) + " in a hurry");
        }
        return call.proceed();
    });
    return fixtures.serve(argc, argv);
}
