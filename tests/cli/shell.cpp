#include "shell.h"

#include <gtest/gtest.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace nvec::test {

Csv::Csv(const std::string& text, char separator) {
  std::vector<std::string> row(1);
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (quoted && c == '"' && text[i + 1] == '"') {
      row.back() += text[i++];
    } else if (c == '"' && (quoted || row.back().empty())) {
      quoted = !quoted;
    } else if (!quoted && c == separator) {
      row.emplace_back();
    } else if (!quoted && c == '\n') {
      (header.empty() ? header : rows.emplace_back()) = std::exchange(row, {""});
    } else {
      row.back() += c;
    }
  }
}

std::vector<std::string> Csv::cells(const std::string& name) const {
  const std::size_t column = std::find(header.begin(), header.end(), name) - header.begin();
  if (column == header.size()) throw std::runtime_error("the output has no column " + name);
  std::vector<std::string> found;
  found.reserve(rows.size());
  for (const std::vector<std::string>& row : rows) found.push_back(row.at(column));
  return found;
}

std::vector<double> Csv::numbers(const std::string& name) const {
  std::vector<double> found;
  for (std::string& cell : cells(name)) {
    std::replace(cell.begin(), cell.end(), ',', '.');
    found.push_back(cell.empty() ? std::nan("") : std::stod(cell));
  }
  return found;
}

Csv Result::table() const {
  if (status != 0 || out.empty()) throw std::runtime_error("the command failed: " + err);
  return Csv(out, out.at(out.find_last_of(",;\t|~ ", out.find('\n'))));
}

Shell::Shell() : folder_((std::filesystem::temp_directory_path() / "nvec-test-XXXXXX").string()) {
  if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make " + folder_);
  for (const char* name : {"/work", "/work/tmp", "/bin"}) mkdir((folder_ + name).c_str(), 0700);
  write("../bin/nvec", "#!/bin/sh\nexec $NVEC_LAUNCHER '" NVEC_BINARY "' \"$@\"\n");
  chmod((folder_ + "/bin/nvec").c_str(), 0700);
}

Shell::~Shell() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

Result Shell::run(const std::string& script, const std::string& input) const {
  if (!input.empty()) write("in", input);
  write("../script", script);
  const std::string command = "cd '" + folder_ +
                              "/work' && PATH=\"$PWD/../bin:$PATH\" TMPDIR=\"$PWD/tmp\" bash -o "
                              "pipefail ../script </dev/null >../out 2>../err";
  const int status = std::system(command.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read("../out"), read("../err")};
}

void Shell::write(const std::string& name, const std::string& text) const {
  std::ofstream(folder_ + "/work/" + name, std::ios::binary) << text;
}

std::string Shell::read(const std::string& name) const {
  return read_file(folder_ + "/work/" + name);
}

Result run(const std::string& script, const std::string& input) {
  return Shell().run(script, input);
}

const std::vector<std::string>& backends() {
  static const std::vector<std::string> names = [] {
    const Csv list(run("nvec info | sed -n 's/^ *back ends://p' | tr -d ' '").out);
    if (list.header.size() < 2) throw std::runtime_error("nvec info lists too few back ends");
    return list.header;
  }();
  return names;
}

std::string read_file(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

void expect_near(const std::vector<double>& actual, const std::vector<double>& expected,
                 double tolerance) {
  ASSERT_EQ(actual.size(), expected.size());
  for (std::size_t i = 0; i < actual.size(); ++i) {
    if (std::isnan(actual[i]) && std::isnan(expected[i])) continue;
    ASSERT_NEAR(actual[i], expected[i], tolerance) << "in row " << i;
  }
}

void expect_contains(const std::string& text, const std::string& part) {
  EXPECT_NE(text.find(part), text.npos) << "'" << part << "' is not in:\n" << text.substr(0, 2000);
}

}  // namespace nvec::test
