#pragma once

#include "machine/interpreter.hpp"

#include <random>
#include <string>

namespace clippy::test {

/// The standard's distributions differ between libraries, and a seed must mean one shader everywhere.
class Dice {
public:
    explicit Dice(std::uint32_t seed) : engine_(seed) {}

    std::uint32_t below(std::size_t bound) { return static_cast<std::uint32_t>(engine_() % bound); }
    bool oneIn(std::uint32_t chances) { return below(chances) == 0; }
    template <class T>
    T pick(std::initializer_list<T> options) {
        return options.begin()[below(options.size())];
    }
    std::string word(std::initializer_list<const char*> options) { return pick(options); }
    std::string number(std::uint32_t bound) { return std::to_string(below(bound)) + "u"; }

private:
    std::mt19937 engine_;
};

struct RandomShader {
    std::string text;
    ir::Launch launch;
};

/// A compute shader with nested branches, loops, exits, calls, memory accesses and wave operations.
RandomShader makeRandomShader(std::uint32_t seed);

} // namespace clippy::test
