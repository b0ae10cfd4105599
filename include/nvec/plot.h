// Maps of tracks, as text that needs no other file and no network.
//
// The view is orthographic and centred on the data, with a graticule, a scale and a legend. To stay
// small, a map shows at most 10,000 tracks, picked evenly and saying so, and about 100,000 points:
// those that shape each track most. The rules at the top of toolbox.h apply.
#pragma once

#include <span>
#include <string>

#include "nvec/tracks.h"

namespace nvec::tracks {

enum class ColorBy { track, speed };

struct PlotStyle {
  ColorBy color = ColorBy::track;
  /// UTF-8, like the names. Both are shown as text, whatever they hold.
  std::string title = {};
  /// One for each track, or none to number them.
  std::span<const std::string> names = {};
};

struct Map {
  /// A page that fills its window or frame. Dragging turns the globe, the wheel zooms, and pointing
  /// at a track shows its summary.
  std::string html;
  /// A picture of 1000 by 700 pixels.
  std::string svg;
};

Map plot(const Tracks& tracks, const TrackPoints& points, const PlotStyle& style = {},
         const Options& options = {});

}  // namespace nvec::tracks
