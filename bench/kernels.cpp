// Every batch function by back end, in cache and in memory, beside a plain copy of its columns.
#include <algorithm>
#include <optional>

#include "engine/call.h"
#include "engine/parallel.h"
#include "nvec/sphere.h"
#include "workload.h"

namespace nvec::bench {
namespace {

using catalogue::Spread;

// Benchmarks of one workload follow each other, so one set of data at a time is enough.
Data& data_for(const Workload& workload) {
  static std::optional<Workload> current;
  static Data data;
  if (!current || current->entry != workload.entry || current->spread != workload.spread ||
      current->points != workload.points) {
    data = {};
    data.in = catalogue::sample(*workload.entry, workload.points, workload.spread);
    data.out = catalogue::outputs_for(*workload.entry, workload.points, false);
    current = workload;
  }
  return data;
}

// A cache line of every column at a time, in the widest registers, as the kernels move them.
#ifdef __x86_64__
[[gnu::target_clones("avx512f", "avx2", "default")]]
#endif
void copy_rows(std::span<const double* const> in, std::span<double* const> out, std::size_t begin, std::size_t end) {
  using Line [[gnu::vector_size(64), gnu::may_alias]] = std::uint64_t;
  for (std::size_t row = begin; row < end; row += 8) {
    Line held{};
    for (const double* column : in) held |= *reinterpret_cast<const Line*>(column + row);
    for (double* column : out) *reinterpret_cast<Line*>(column + row) = held;
    if (out.empty()) benchmark::DoNotOptimize(std::uint64_t{held[0]});
  }
}

// Reads every input and writes every output once: the kernel's memory traffic without its
// arithmetic.
void copy_columns(Data& data, std::size_t points, unsigned threads) {
  std::vector<const double*> in;
  std::vector<double*> out;
  for (const Array& column : data.in) {
    if (column.size() == points) in.push_back(column.data());
  }
  for (Array& column : data.out) {
    if (!column.empty()) out.push_back(column.data());
  }
  engine::parallel_for(points, engine::rows_per_piece, threads,
                       [&](std::size_t begin, std::size_t end) { copy_rows(in, out, begin, end); });
}

void add_backend(const Workload& workload, Backend backend, unsigned threads) {
  add(workload, backend_name(backend), threads, [=](Data& data, benchmark::State& /*state*/) {
    return [call = catalogue::BoundCall(*workload.entry, data.in, data.out),
            options = Options{.threads = threads, .backend = backend}] { call(options); };
  });
}

void add_copy(const Workload& workload, unsigned threads) {
  add(workload, "copy", threads, [=](Data& data, benchmark::State& /*state*/) {
    return [&data, workload, threads] { copy_columns(data, workload.points, threads); };
  });
}

std::vector<unsigned> thread_counts() {
  return default_threads() > 1 ? std::vector{1U, default_threads()} : std::vector{1U};
}

void add_operation(const catalogue::Entry& entry, Spread spread) {
  for (const Backend backend : available_backends())
    add_backend({&entry, spread, in_cache(entry)}, backend, 1);
  for (const Backend backend : {available_backends().front(), Backend::reference}) {
    add_backend({&entry, spread, in_second_cache}, backend, 1);
  }
  const Workload large{&entry, spread, in_memory};
  for (const unsigned threads : thread_counts()) {
    for (const Backend backend : available_backends()) add_backend(large, backend, threads);
    add_copy(large, threads);
  }
}

// The mean has no output columns, so it is not in the catalogue.
void add_mean() {
  static const catalogue::Entry mean{
      "sphere::mean",
      "nt",
      catalogue::Cost::algebra,
      0,
      0,
      [](const Column* in, const OutColumn* /*out*/, const Options& options) {
        benchmark::DoNotOptimize(sphere::mean({in[0], in[1], in[2]}, in[4], options));
      }};
  add_operation(mean, Spread::worldwide);
}

}  // namespace

std::size_t in_cache(const catalogue::Entry& entry) {
  std::size_t columns = 0;
  for (const auto& table :
       {catalogue::sample(entry, 2, Spread::worldwide), catalogue::outputs_for(entry, 2, false)}) {
    for (const Array& column : table) columns += column.size() == 2 ? 1 : 0;
  }
  return 28 * 1024 / (columns * sizeof(double)) / 32 * 32;
}

void add(const Workload& workload, std::string_view contender, unsigned threads, Prepare prepare) {
  const std::string name = workload.entry->name +
                           (workload.spread == Spread::steps ? "@1km|" : "|") +
                           std::string(contender) + "|" + std::to_string(threads) + "|" +
                           std::to_string(workload.points);
  const auto run = [workload, prepare = std::move(prepare)](benchmark::State& state) {
    const std::function<void()> timed = prepare(data_for(workload), state);
    for ([[maybe_unused]] auto turn : state) {
      timed();
      benchmark::ClobberMemory();
    }
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(workload.points));
    state.SetLabel(workload.entry->cost == catalogue::Cost::algebra        ? "algebra"
                   : workload.entry->cost == catalogue::Cost::trigonometry ? "trigonometry"
                                                                           : "iteration");
  };
  benchmark::RegisterBenchmark(name.c_str(), run)->UseRealTime();
}

}  // namespace nvec::bench

int main(int argc, char** argv) {
  using namespace nvec;
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  for (const catalogue::Entry& entry : catalogue::entries()) {
    bench::add_operation(entry, catalogue::Spread::worldwide);
    if (entry.name.starts_with("geodesic_inverse") || entry.name == "sphere::closest_approach") {
      bench::add_operation(entry, catalogue::Spread::steps);
    }
  }
  bench::add_mean();
  bench::add_peers();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
