#pragma once

#include "nvec/toolbox.h"
#include "tracks/path.h"

namespace nvec::tracks::toolbox {

/// If `steps` is not empty, it gets the distance to each point from the one before.
Summary summarize(const Path& path, std::span<double> steps = {});

}  // namespace nvec::tracks::toolbox
