// The longest chain of points in which each can be reached from the one before.
#include <algorithm>
#include <array>

#include "nvec/toolbox.h"
#include "tracks/path.h"

namespace nvec::tracks {
namespace {

using toolbox::Path;

constexpr std::size_t candidates = 32;

// The best chain that ends at a point.
struct Chain {
  // Its points in the upper half, less one for each that is not the first of its time.
  std::uint64_t score = 0;
  double length = 0;
  Row end = no_row;

  [[nodiscard]] bool beats(const Chain& other) const {
    return score > other.score || (score == other.score && length < other.length);
  }
};

// The best chains of those offered, the best last.
class Leaders {
 public:
  void offer(const Chain& chain) {
    if (size_ == chains_.size()) {
      std::copy(chains_.end() - candidates, chains_.end(), chains_.begin());
      size_ = candidates;
    }
    if (size_ >= candidates && !chain.beats(chains_[size_ - candidates])) return;
    std::size_t at = size_++;
    for (; at > 0 && !chain.beats(chains_[at - 1]); --at) chains_[at] = chains_[at - 1];
    chains_[at] = chain;
  }
  void clear() { size_ = 0; }
  [[nodiscard]] std::size_t size() const { return std::min(size_, candidates); }
  /// 0 is the best.
  const Chain& operator[](std::size_t rank) const { return chains_[size_ - 1 - rank]; }

 private:
  std::array<Chain, 4 * candidates> chains_;
  std::size_t size_ = 0;
};

class ChainSearch {
 public:
  ChainSearch(const Path& path, double max_speed)
      : path_(path), max_speed_(max_speed), before_(path.size()) {
    // The points of one instant cannot follow each other, so they wait until it has passed.
    Leaders waiting;
    for (std::size_t i = 0; i < path.size();) {
      const std::size_t first = i;
      waiting.clear();
      for (; i < path.size() && path.time(i) == path.time(first); ++i) {
        waiting.offer(extend(i, i != first));
      }
      for (std::size_t rank = 0; rank < waiting.size(); ++rank) {
        leaders_.offer(waiting[rank]);
        recent_[offered_++ % candidates] = waiting[rank];
      }
    }
  }

  [[nodiscard]] Row last() const { return leaders_[0].end; }
  [[nodiscard]] Row before(Row point) const { return before_[point]; }

 private:
  Chain extend(std::size_t point, bool is_repeat) {
    Chain best;
    const auto consider = [&](const Chain& chain) {
      const double reach = max_speed_ * seconds_between(path_.time(chain.end), path_.time(point));
      if (chain.score < best.score || !path_.within(chain.end, point, reach)) return;
      const Chain longer{chain.score, chain.length + path_.chord(chain.end, point), chain.end};
      if (longer.beats(best)) best = longer;
    };
    for (std::size_t rank = 0; rank < leaders_.size() && leaders_[rank].score >= best.score;) {
      consider(leaders_[rank++]);
    }
    if (best.end == no_row) {
      for (std::size_t age = 1; age <= std::min(offered_, candidates); ++age) {
        consider(recent_[(offered_ - age) % candidates]);
      }
    }
    before_[point] = best.end;
    return {best.score + (std::uint64_t{1} << 32) - (is_repeat ? 1 : 0), best.length,
            static_cast<Row>(point)};
  }

  const Path& path_;
  double max_speed_;
  std::vector<Row> before_;
  Leaders leaders_;
  std::array<Chain, candidates> recent_;
  std::size_t offered_ = 0;
};

void judge(Path& path, double max_speed, std::vector<Verdict>& verdicts) {
  if (path.size() == 1) return;
  path.to_ecef();
  const ChainSearch search(path, max_speed);
  Row next_kept = search.last();
  Time kept_after = no_time;
  for (std::size_t i = path.size(); i-- > 0;) {
    const Time time = path.time(i);
    if (i == next_kept) {
      next_kept = search.before(next_kept);
      kept_after = time;
      continue;
    }
    const bool repeats =
        time == kept_after || (next_kept != no_row && time == path.time(next_kept));
    verdicts[path.row(i)] = repeats ? Verdict::repeated_time : Verdict::jump;
  }
}

}  // namespace

std::string_view verdict_name(Verdict verdict) {
  static constexpr std::array<std::string_view, 4> names{"kept", "unusable", "repeated_time",
                                                         "jump"};
  return names.at(static_cast<std::size_t>(verdict));
}

std::vector<Verdict> clean(const Tracks& tracks, const TrackPoints& points, const CleanRules& rules,
                           const Options& options) {
  toolbox::require(rules.max_speed > 0, "max_speed must be above 0");
  toolbox::check_inputs(tracks, points, options);
  std::vector<Verdict> verdicts(tracks.rows(), Verdict::unusable);
  const double half = toolbox::half_turn(options);
  for (const Row row : tracks.order()) verdicts[row] = Verdict::kept;
  engine::parallel_for(
      tracks.rows(), toolbox::piece, options.threads, [&](std::size_t begin, std::size_t end) {
        for (std::size_t row = begin; row < end; ++row) {
          if (toolbox::is_usable(points.position.lat[row], points.position.lon[row], half))
            continue;
          verdicts[row] = Verdict::unusable;
        }
      });
  for_each_path(tracks, points, toolbox::Order::time, options,
                [&](Path& path) { judge(path, rules.max_speed, verdicts); });
  return verdicts;
}

}  // namespace nvec::tracks
