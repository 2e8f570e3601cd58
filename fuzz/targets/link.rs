#![no_main]

slimwire_fuzz::target!(slimwire_fuzz::link::link, slimwire_fuzz::frame_finder::frame_finder);
