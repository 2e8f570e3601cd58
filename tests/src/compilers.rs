//! The words of the shell commands that build C and C++ against `target/dist`.

pub const CC: &str = "cc -std=c99 -g -Wall -Wextra -Werror -pedantic -I$ROOT/target/dist/include";
pub const CXX: &str = "c++ -std=c++17 -Wall -Wextra -Werror -pedantic -I$ROOT/target/dist/include";
pub const STATIC: &str = "$ROOT/target/dist/lib/libslimwire.a -lpthread -ldl -lm";
/// A finding or a leak ends the program with a status that is not 0.
pub const SANITIZE: &str = "-fsanitize=address,undefined -fno-sanitize-recover=all";
