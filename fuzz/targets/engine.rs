#![no_main]

slimwire_fuzz::target!(slimwire_fuzz::engine::engine, slimwire_fuzz::launch::launch);
