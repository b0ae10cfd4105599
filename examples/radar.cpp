// One radar and many targets: azimuth, elevation and range for each.
#include <nvec/all.h>

#include <cstdio>
#include <vector>

int main() {
  const nvec::LatLon radar{1, 2, -3};
  const std::vector<double> lat{4, 1};
  const std::vector<double> lon{5, 2};
  const std::vector<double> height{-6, 997};

  nvec::Vector3Buffer seen(lat.size());
  nvec::delta(radar, nvec::LatLonView{lat, lon, height}, nvec::Frame::aer, seen);

  for (std::size_t i = 0; i < seen.size(); ++i) {
    std::printf("azimuth %.3f, elevation %.3f, range %.3f\n", seen.x[i], seen.y[i], seen.z[i]);
  }
}
