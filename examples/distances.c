/* Geodesic distances from one harbour to two others. */
#include <nvec.h>
#include <stdio.h>

int main(void) {
  const double home_lat = 0;
  const double home_lon = 179.5;
  const double lat[] = {0, 0};
  const double lon[] = {-179.5, 179.5};
  double metres[2];

  const nvec_lat_lon_view home = {.lat = {&home_lat, 1}, .lon = {&home_lon, 1}};
  const nvec_lat_lon_view others = {.lat = {lat, 2}, .lon = {lon, 2}};
  const nvec_geodesic_span result = {.distance = {metres, 2}};
  if (nvec_geodesic_inverse_lat_lon(home, others, result, NULL) != NVEC_OK) {
    fprintf(stderr, "%s\n", nvec_last_error());
    return 1;
  }
  printf("%.3f %.3f\n", metres[0], metres[1]);
  return 0;
}
