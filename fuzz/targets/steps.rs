#![no_main]

slimwire_fuzz::target!(slimwire_fuzz::steps::steps, slimwire_fuzz::stepper::stepper);
