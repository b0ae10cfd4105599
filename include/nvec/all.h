// All of nvec's geometry. Operations on tracks are in nvec/tracks.h.
#pragma once

#include "nvec/accuracy.h"
#include "nvec/delta.h"
#include "nvec/framed.h"
#include "nvec/gade.h"
#include "nvec/geodesic.h"
#include "nvec/position.h"
#include "nvec/reference.h"
#include "nvec/rotation.h"
#include "nvec/sphere.h"
