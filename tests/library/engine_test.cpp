// Shapes, settings and threads.
#include <atomic>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <set>
#include <thread>

#include "engine/cgroup.h"
#include "engine/parallel.h"
#include "nvec/delta.h"
#include "support.h"

#ifdef NVEC_WITH_TBB
#include <tbb/task_arena.h>
#endif

namespace nvec::test {
namespace {

template <class Action>
std::string refusal(Action action) {
  try {
    action();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "nothing was thrown";
}

TEST(Shapes, UnequalLengthsThrowBeforeAnythingIsWritten) {
  const Array three(3, 10);
  const Array four(4, 10);
  NVectorBuffer n_E(3);
  EXPECT_EQ(refusal([&] {
              from_lat_lon({three, four}, n_E);
            }),
            "nvec::from_lat_lon: input column 2 has length 4, but another has length 3");
  Array forgotten;
  EXPECT_THROW(from_lat_lon({three, three}, {n_E.x, n_E.y, forgotten}), std::invalid_argument);
  NVector single;
  EXPECT_THROW(from_lat_lon({three, three}, single), std::invalid_argument);
  EXPECT_EQ(n_E.x, Array(3, 0));
}

TEST(Shapes, PartialOverlapsAreRefused) {
  Array shared(5, 1);
  Array other(4);
  const Column head(shared.data(), 4);
  const OutColumn shifted(shared.data() + 1, 4);
  EXPECT_EQ(refusal([&] {
              from_lat_lon({head, 0}, {other, shifted});
            }),
            "nvec::from_lat_lon: output column 2 overlaps part of input column 1");
  EXPECT_THROW(from_lat_lon({head, 0}, {other, other}), std::invalid_argument);
  EXPECT_EQ(shared, Array(5, 1));
}

TEST(Shapes, ColumnsNeedNoAlignment) {
  constexpr std::size_t rows = 45;
  const Array lat(rows, 90);
  for (const Backend backend : available_backends()) {
    std::vector<char> bytes(rows * sizeof(double) + 1);
    std::memcpy(&bytes[1], lat.data(), rows * sizeof(double));
    auto* odd = reinterpret_cast<double*>(&bytes[1]);
    from_lat_lon({Column(odd, rows), 0}, {.z = {odd, rows}}, {.backend = backend});
    Array z(rows);
    std::memcpy(z.data(), &bytes[1], rows * sizeof(double));
    EXPECT_EQ(z, Array(rows, 1));
  }
}

TEST(Shapes, BuffersStartOnACacheLine) {
  const Vector3Buffer buffer(3);
  EXPECT_EQ(reinterpret_cast<std::uintptr_t>(buffer.y.data()) % 64, 0U);
  EXPECT_EQ(buffer.size(), 3U);
}

TEST(Ellipsoids, AreFoundByAnySpelling) {
  EXPECT_EQ(Ellipsoid::named("WGS 84"), Ellipsoid::wgs84());
  EXPECT_EQ(Ellipsoid::named("GRS-80").f(), 1 / 298.257222101);
  EXPECT_NE(Ellipsoid::grs80(), Ellipsoid::wgs84());
  EXPECT_NEAR(Ellipsoid::named("airy1830").b(), 6356256.909, 1e-3);
  EXPECT_NEAR(Ellipsoid::named("bessel1841").b(), 6356078.963, 1e-3);
  EXPECT_NEAR(Ellipsoid::wgs84().mean_radius(), 6371008.7714, 1e-4);
  EXPECT_NE(refusal([] { Ellipsoid::named("flat"); }).find("wgs84, grs80"), std::string::npos);
}

TEST(Ellipsoids, ImpossibleOnesAreRefused) {
  for (const double a : {0.0, -1.0, nan, infinity})
    EXPECT_THROW(Ellipsoid(a, 0), std::invalid_argument);
  for (const double f : {1.0, 298.257, nan, -infinity})
    EXPECT_THROW(Ellipsoid(1, f), std::invalid_argument);
}

TEST(Backends, OneThatIsUnknownOrUnsupportedIsAnError) {
  for (const Backend backend : available_backends())
    EXPECT_EQ(backend_named(backend_name(backend)), backend);
  EXPECT_NE(refusal([] { backend_named("mmx"); }).find("unknown"), std::string::npos);
  const Backend foreign =
      available_backends().front() == Backend::neon ? Backend::avx2 : Backend::neon;
  EXPECT_NE(refusal([&] { from_lat_lon(LatLon{}, {.backend = foreign}); }).find("does not support"),
            std::string::npos);
}

// Set by the runs on emulated CPUs, to show that they test what they are meant to.
TEST(Backends, TheFastestIsTheExpectedOne) {
  const char* expected = std::getenv("NVEC_TEST_EXPECT_BACKEND");
  if (expected == nullptr) GTEST_SKIP() << "no expectation for this CPU";
  EXPECT_EQ(backend_name(available_backends().front()), expected);
}

std::size_t threads_used(unsigned limit) {
  std::mutex mutex;
  std::set<std::thread::id> seen;
  engine::parallel_for(50, 1, limit, [&](std::size_t /*begin*/, std::size_t /*end*/) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    const std::lock_guard lock(mutex);
    seen.insert(std::this_thread::get_id());
  });
  return seen.size();
}

TEST(Threads, KeepToTheLimitAndToTheCallersArena) {
  EXPECT_EQ(threads_used(1), 1U);
  EXPECT_LE(threads_used(2), 2U);
#ifdef NVEC_WITH_TBB
  EXPECT_EQ(tbb::task_arena(1).execute([] { return threads_used(8); }), 1U);
#endif
}

TEST(Threads, CoverEveryRowOnceAndPassExceptionsOn) {
  std::atomic<std::size_t> covered = 0;
  engine::parallel_for(1003, 10, 4,
                       [&](std::size_t begin, std::size_t end) { covered += end - begin; });
  EXPECT_EQ(covered, 1003U);
  const auto fail = [](std::size_t begin, std::size_t /*end*/) {
    if (begin == 500) throw std::invalid_argument("row 500");
  };
  EXPECT_EQ(refusal([&] { engine::parallel_for(1003, 10, 4, fail); }), "row 500");
}

TEST(Threads, FollowTheTightestCgroupQuota) {
  std::string root = testing::TempDir() + "nvec-cgroup-XXXXXX";
  ASSERT_NE(mkdtemp(root.data()), nullptr);
  const auto write = [&](const std::string& name, const char* text) {
    std::filesystem::create_directories(std::filesystem::path(root + name).parent_path());
    std::ofstream(root + name) << text;
  };
  const auto cores = [&] { return engine::cgroup_cores(root + "/self", root); };
  write("/self", "0::/pod/job\n");
  write("/pod/job/cpu.max", "max 100000\n");
  EXPECT_EQ(cores(), std::nullopt);
  write("/pod/cpu.max", "250000 100000\n");
  EXPECT_EQ(cores(), 3U);
  write("/self", "3:cpuset:/pod\n2:cpu,cpuacct:/seen/from/outside\n");
  write("/cpu/cpu.cfs_quota_us", "-1\n");
  write("/cpu/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cores(), std::nullopt);
  write("/cpu/cpu.cfs_quota_us", "50000\n");
  EXPECT_EQ(cores(), 1U);
  std::filesystem::remove_all(root);
}

}  // namespace
}  // namespace nvec::test
