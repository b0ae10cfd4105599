// What a subcommand is. Each has a file of its own and a line in commands.h.
#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace nvec::cli {

/// Wrong usage, which exits with status 2. Any other exception exits with 1.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Flag {
  /// "--lat", "-o,--output", or a name without dashes for the arguments that are not flags.
  std::string names;
  /// What the help calls its value. Empty for a flag that takes none.
  std::string value;
  std::string help;
  /// Called for each use. What it throws as std::invalid_argument is wrong usage.
  std::function<void(const std::string&)> set;
  bool required = false;
};

/// Flags under one heading of the help. With no heading they are hidden.
struct FlagGroup {
  std::string heading;
  std::vector<Flag> flags;
};

struct Help {
  std::string name;
  /// One line for the list of commands.
  std::string summary;
  /// Follows the flags, and ends with examples.
  std::string details;
};

class Command {
 public:
  virtual ~Command() = default;
  [[nodiscard]] virtual Help help() const = 0;
  /// The flags store their values in this command.
  virtual std::vector<FlagGroup> flags() = 0;
  virtual void run() = 0;
};

// Parsers for the values of flags. They throw std::invalid_argument, saying what is expected.

std::uint64_t parse_whole(const std::string& text, std::uint64_t least, std::uint64_t most);
/// The place of `text` among the `choices`.
std::size_t parse_choice(const std::string& text, const std::vector<std::string>& choices);

}  // namespace nvec::cli
