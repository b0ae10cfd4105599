// Lengths, durations and speeds as the values of flags.
#pragma once

#include <cstdint>
#include <string>

namespace nvec::cli {

enum class Zero : std::uint8_t { refused, allowed };

// A number with an optional unit, as metres, seconds and metres a second. They throw
// std::invalid_argument for anything else, and for what is negative.
double parse_length(const std::string& text, Zero zero = Zero::refused);
double parse_duration(const std::string& text, Zero zero = Zero::refused);
double parse_speed(const std::string& text);

}  // namespace nvec::cli
