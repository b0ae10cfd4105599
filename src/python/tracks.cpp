// The track operations, on columns that Python has picked.
#include "nvec/tracks.h"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <unordered_map>

#include "nvec/plot.h"
#include "nvec/toolbox.h"
#include "python/bindings.h"

namespace nvec::python {
namespace {

// Numbers the codes of the usable rows in order of appearance: (each row's track, each track's
// first row).
nb::tuple number_tracks(const Flat<const std::int64_t>& codes, const Flat<const bool>& usable) {
  if (codes.size() != usable.size()) throw nb::value_error("the lengths differ");
  std::vector<std::uint32_t> track(codes.size(), no_track);
  std::vector<std::int64_t> first_rows;
  without_gil([&] {
    std::unordered_map<std::int64_t, std::uint32_t> numbers;
    for (std::size_t row = 0; row < track.size(); ++row) {
      if (!usable.data()[row]) continue;
      const auto [entry, is_new] =
          numbers.try_emplace(codes.data()[row], static_cast<std::uint32_t>(numbers.size()));
      if (is_new) first_rows.push_back(static_cast<std::int64_t>(row));
      track[row] = entry->second;
    }
  });
  return nb::make_tuple(array_of(std::move(track)), array_of(std::move(first_rows)));
}

// One array for each of the members.
template <class Record, class... Members>
nb::tuple by_column(const std::vector<Record>& records, Members Record::*... members) {
  const auto column = [&]<class T>(T Record::*member) {
    std::vector<T> values;
    values.reserve(records.size());
    for (const Record& record : records) values.push_back(record.*member);
    return array_of(std::move(values));
  };
  return nb::make_tuple(column(members)...);
}

class TrackSet {
 public:
  TrackSet(const Flat<const std::uint32_t>& track, Flat<const Time> time, Flat<const double> lat,
           Flat<const double> lon, Flat<const double> height,
           const Flat<const std::uint8_t>& keep_order, const nb::dict& keywords)
      : time_(std::move(time)),
        lat_(std::move(lat)),
        lon_(std::move(lon)),
        height_(std::move(height)),
        options_(options_of(keywords)),
        points_{{lat_, lon_, height_}, {time_.data(), time_.size()}} {
    tracks_ = without_gil([&] {
      return Tracks({track.data(), track.size()}, points_.time,
                    {keep_order.data(), keep_order.size()}, options_);
    });
  }

  // One entry for each member of Step; None where it is not wanted.
  void steps(const std::vector<std::optional<Flat<double>>>& outputs) const {
    StepSpan span;
    std::size_t k = 0;
    detail::for_each_cell(
        [&](OutColumn& column) {
          if (const auto& array = outputs.at(k++)) column = {array->data(), array->size()};
        },
        span);
    without_gil([&] { tracks::steps(tracks_, points_, span, 0, options_); });
  }

  void total(const Flat<double>& out) const {
    without_gil([&] {
      tracks::total_distance(tracks_, points_, {out.data(), out.size()}, options_);
    });
  }

  [[nodiscard]] nb::tuple summary() const {
    using S = tracks::Summary;
    return by_column(without_gil([&] { return tracks::summary(tracks_, points_, options_); }),
                     &S::points, &S::start, &S::end, &S::duration, &S::distance, &S::mean_speed,
                     &S::max_speed, &S::mean_lat, &S::mean_lon, &S::south, &S::west, &S::north,
                     &S::east);
  }

  [[nodiscard]] nb::object clean(std::optional<double> max_speed) const {
    const std::vector<tracks::Verdict> verdicts = apply(
        tracks::clean, tracks::CleanRules{max_speed.value_or(tracks::CleanRules{}.max_speed)});
    std::vector<std::uint8_t> codes;
    codes.reserve(verdicts.size());
    for (const tracks::Verdict verdict : verdicts)
      codes.push_back(static_cast<std::uint8_t>(verdict));
    return array_of(std::move(codes));
  }

  [[nodiscard]] nb::object split(std::optional<double> gap, std::optional<double> jump) const {
    return array_of(apply(tracks::split, tracks::SplitRules{gap, jump}));
  }

  [[nodiscard]] nb::tuple resample(std::optional<double> every, std::optional<double> max_gap,
                                   std::optional<std::uint64_t> max_rows) const {
    const tracks::ResampleRules usual;
    tracks::Samples s =
        apply(tracks::resample, tracks::ResampleRules{every.value_or(usual.every),
                                                      max_gap.value_or(usual.max_gap), max_rows});
    return nb::make_tuple(array_of(std::move(s.track)), array_of(std::move(s.time)),
                          array_of(std::move(s.position.lat)), array_of(std::move(s.position.lon)),
                          array_of(std::move(s.position.height)));
  }

  [[nodiscard]] nb::object simplify(std::optional<double> tolerance, bool time_aware) const {
    return array_of(apply(
        tracks::simplify,
        tracks::SimplifyRules{tolerance.value_or(tracks::SimplifyRules{}.tolerance), time_aware}));
  }

  [[nodiscard]] nb::tuple stops(std::optional<double> radius,
                                std::optional<double> min_duration) const {
    const tracks::StopRules usual;
    return by_column(
        apply(tracks::stops, tracks::StopRules{radius.value_or(usual.radius),
                                               min_duration.value_or(usual.min_duration)}),
        &tracks::Stop::track, &tracks::Stop::start, &tracks::Stop::end, &tracks::Stop::duration,
        &tracks::Stop::lat, &tracks::Stop::lon, &tracks::Stop::points);
  }

  [[nodiscard]] nb::tuple plot(bool by_speed, const std::string& title,
                               const std::vector<std::string>& names) const {
    using tracks::ColorBy;
    const tracks::Map map = apply(
        tracks::plot, tracks::PlotStyle{by_speed ? ColorBy::speed : ColorBy::track, title, names});
    return nb::make_tuple(map.html, map.svg);
  }

 private:
  template <class Result, class Rules>
  Result apply(Result (*operation)(const Tracks&, const TrackPoints&, const Rules&, const Options&),
               const Rules& rules) const {
    return without_gil([&] { return operation(tracks_, points_, rules, options_); });
  }

  Flat<const Time> time_;
  Flat<const double> lat_, lon_, height_;
  Options options_;
  TrackPoints points_;
  Tracks tracks_;
};

}  // namespace

void bind_tracks(nb::module_& module) {
  const auto maybe = nb::arg().none();
  module.def("number_tracks", number_tracks);
  module.def("verdict_name",
             [](std::uint8_t code) { return verdict_name(static_cast<tracks::Verdict>(code)); });
  nb::class_<TrackSet>(module, "TrackSet")
      .def(nb::init<const Flat<const std::uint32_t>&, Flat<const Time>, Flat<const double>,
                    Flat<const double>, Flat<const double>, const Flat<const std::uint8_t>&,
                    const nb::dict&>())
      .def("steps", &TrackSet::steps, nb::arg().noconvert())
      .def("total", &TrackSet::total, nb::arg().noconvert())
      .def("summary", &TrackSet::summary)
      .def("clean", &TrackSet::clean, maybe)
      .def("split", &TrackSet::split, maybe, maybe)
      .def("resample", &TrackSet::resample, maybe, maybe, maybe)
      .def("simplify", &TrackSet::simplify, maybe, nb::arg())
      .def("stops", &TrackSet::stops, maybe, maybe)
      .def("plot", &TrackSet::plot);
}

}  // namespace nvec::python
