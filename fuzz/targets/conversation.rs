#![no_main]

slimwire_fuzz::target!(slimwire_fuzz::conversation::conversation);
