// Shows that two builds agree bit for bit, also across processor families:
//
//   first/exchange_bits write FILE && second/exchange_bits check FILE
//
// The inputs travel in the file too, since drawing them uses the C math library.
#include <cstring>
#include <fstream>
#include <iostream>

#include "catalogue/samples.h"

// NOLINTNEXTLINE(bugprone-exception-escape): an abort fails the check too.
int main(int argc, char** argv) {
  using namespace nvec;
  if (argc != 3) return 2;
  const bool writing = std::string_view(argv[1]) == "write";
  if (default_backend() == Backend::sse2 || default_backend() == Backend::reference) {
    std::cout << "skipped: this CPU has no fused multiply-add\n";
    return 77;
  }
  constexpr std::size_t rows = 2000;
  std::fstream file(argv[2], std::ios::binary | (writing ? std::ios::out : std::ios::in));
  const auto transfer = [&](catalogue::Table& table) {
    for (Array& column : table) {
      auto* bytes = reinterpret_cast<char*>(column.data());
      const auto size = static_cast<std::streamsize>(column.size() * sizeof(double));
      writing ? void(file.write(bytes, size)) : void(file.read(bytes, size));
    }
  };
  int differing = 0;
  for (const catalogue::Entry& entry : catalogue::entries()) {
    catalogue::Table in = catalogue::sample(entry, rows, catalogue::Spread::awkward);
    transfer(in);
    catalogue::Table ours = catalogue::outputs_for(entry, rows);
    catalogue::BoundCall(entry, in, ours)({});
    catalogue::Table theirs = ours;
    transfer(theirs);
    for (std::size_t k = 0; k < ours.size(); ++k) {
      // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): bits are what is compared.
      if (std::memcmp(ours[k].data(), theirs[k].data(), rows * sizeof(double)) == 0) continue;
      std::cout << entry.name << ": output " << k << " differs\n";
      ++differing;
    }
  }
  if (!file.flush()) std::cout << argv[2] << ": cannot be read or written whole\n";
  return differing == 0 && file ? 0 : 1;
}
