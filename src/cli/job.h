// A run of a command that reads files.
#pragma once

#include "cli/console.h"
#include "cli/settings.h"

namespace nvec::cli {

/// The open input and output of a command. The output is opened first, so that a bad path fails
/// before the work. Nothing replaces an old output file until output().commit().
class Job {
 public:
  explicit Job(Settings& settings);

  [[nodiscard]] const Settings& settings() const { return settings_; }
  io::Dataset& dataset() { return dataset_; }
  io::Report& report() { return console_; }
  /// Ask for it when there is something to write: the progress bar makes way for it.
  io::Output& output();
  /// Starts the output, in the format for points that was asked for.
  io::Document document() {
    return {settings_.point_format(), settings_.format(Quantity::degrees),
            settings_.format(Quantity::metres), output(), settings_.library.threads};
  }

 private:
  const Settings& settings_;
  Console console_;
  io::Output output_;
  io::Dataset dataset_;
};

}  // namespace nvec::cli
