#include <slimwire.hpp>

class Milk {
  public:
    void set_cash(int cash) { cash_ = cash; }
    bool go_to_store() const { return cash_ > 2; }

  private:
    int cash_ = 0;
};

int main(int argc, char **argv) {
    slimwire::Fixtures fixtures;
    fixtures.add<Milk>("ShouldIBuyMilk")
        .constructor<>()
        .method("setCashInWallet", &Milk::set_cash)
        .method("goToStore", &Milk::go_to_store);
    return fixtures.serve(argc, argv);
}
