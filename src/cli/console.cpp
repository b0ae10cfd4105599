#include "cli/console.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <utility>

namespace nvec::cli {
namespace {

using namespace std::chrono_literals;

bool bar_is_showing = false;

void print(const std::string& text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void erase_bar() {
  if (std::exchange(bar_is_showing, false)) print("\r\033[K");
}

// Such as "Reading [######--------------]  30%  412 MB/s  12 s left".
std::string progress_line(std::string_view stage, std::uint64_t done, std::uint64_t total,
                          double seconds) {
  const double megabytes = static_cast<double>(done) / 1e6;
  const double rate = megabytes / std::max(seconds, 1e-3);
  if (total == 0 || done == 0)
    return fmt::format("{} {:.0f} MB  {:.0f} MB/s", stage, megabytes, rate);
  const double share = std::min(1.0, static_cast<double>(done) / static_cast<double>(total));
  const double left = std::ceil(seconds * (1 - share) / share);
  return fmt::format("{} [{:-<20}] {:3.0f}%  {:.0f} MB/s  {:.0f} {} left", stage,
                     std::string(static_cast<std::size_t>(20 * share), '#'),
                     std::floor(100 * share), rate, left < 120 ? left : left / 60,
                     left < 120 ? "s" : "min");
}

}  // namespace

void print_message(std::string_view message) {
  erase_bar();
  print(fmt::format("nvec: {}\n", message));
}

Console::Console(bool strict, bool quiet)
    : Report(strict),
      quiet_(quiet),
      shows_progress_(!quiet && isatty(STDERR_FILENO) != 0),
      next_draw_(last_call_ + 300ms) {}

Console::~Console() { erase_bar(); }

void Console::notice(std::string_view message) {
  if (!quiet_) print_message(message);
}

void Console::progress(std::string_view stage, std::uint64_t done, std::uint64_t total) {
  if (!shows_progress_) return;
  const bool is_new_stage = stage != stage_ || done < done_;
  if (is_new_stage) stage_start_ = last_call_;
  stage_ = stage;
  done_ = done;
  last_call_ = Clock::now();
  if (last_call_ < next_draw_ && !(bar_is_showing && is_new_stage)) return;
  next_draw_ = last_call_ + 100ms;
  const std::chrono::duration<double> elapsed = last_call_ - stage_start_;
  print(fmt::format("\r{}\033[K", progress_line(stage, done, total, elapsed.count())));
  bar_is_showing = true;
}

void Console::yield_terminal() {
  erase_bar();
  shows_progress_ = false;
}

}  // namespace nvec::cli
