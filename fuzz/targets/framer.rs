#![no_main]

slimwire_fuzz::target!(slimwire_fuzz::framing::framer);
