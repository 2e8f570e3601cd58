#![no_main]

slimwire_fuzz::target!(slimwire_fuzz::c_abi::c_abi);
