// slimwire for C++17: ordinary classes as Slim fixtures. MIT OR Apache-2.0.
//
//     slimwire::Fixtures fixtures;
//     fixtures.add<Milk>("ShouldIBuyMilk").constructor<>().method("goToStore", &Milk::go_to_store);
//     return fixtures.serve(argc, argv);
#ifndef SLIMWIRE_HPP
#define SLIMWIRE_HPP

#include "slimwire/fixtures.hpp"

#endif
