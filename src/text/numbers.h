// Numbers for people to read, whatever the locale.
#pragma once

#include <array>
#include <charconv>
#include <cstdint>
#include <string>
#include <string_view>

namespace nvec::text {

/// 1234567 as "1,234,567".
inline std::string grouped(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t at = digits.size(); at > 3;) digits.insert(at -= 3, 1, ',');
  return digits;
}

/// "1 row", "1,200 rows".
inline std::string counted(std::uint64_t number, std::string_view noun) {
  return (grouped(number) + ' ').append(noun).append(number == 1 ? "" : "s");
}

/// At most so many decimals, and no zeros at the end.
inline std::string decimal(double value, int decimals) {
  std::array<char, 352> buffer;
  char* const first = buffer.data();
  char* end =
      std::to_chars(first, first + buffer.size(), value, std::chars_format::fixed, decimals).ptr;
  while (decimals > 0 && end[-1] == '0') --end;
  if (end[-1] == '.') --end;
  const std::string_view digits(first, end - first);
  return std::string(digits == "-0" ? "0" : digits);
}

}  // namespace nvec::text
