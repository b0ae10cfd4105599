// The steps of two tracks whose rows are mixed and out of order.
#include <nvec/tracks.h>

#include <cstdio>

int main() {
  const std::vector<std::uint32_t> ship{0, 1, 0, 1};
  const std::vector<nvec::Time> time{3600'000'000'000, 0, 0, 7200'000'000'000};
  const std::vector<double> lat{0, 89.9, 0, 89.9};
  const std::vector<double> lon{-179.5, 0, 179.5, 180};

  const nvec::Tracks tracks(ship, time);
  nvec::StepBuffer steps(ship.size());
  nvec::tracks::steps(tracks, {{lat, lon}, time}, steps);

  for (const std::size_t row : {0, 3}) {
    std::printf("%.3f m at %.3f m/s\n", steps.distance[row], steps.speed[row]);
  }
}
