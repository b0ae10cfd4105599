# The shared library. It is the static one, with only these names exported; ::* is all of a scope.
set(public_names
    Ellipsoid::* named_ellipsoids available_backends default_backend backend_name backend_named
    default_threads version
    from_lat_lon to_lat_lon normalize to_ecef from_ecef delta displace
    geodesic_inverse geodesic_direct
    to_ned_frame from_ned_frame to_wander_frame from_wander_frame from_zyx to_zyx from_xyz to_xyz
    transpose compose rotate)
list(TRANSFORM public_names PREPEND reference:: OUTPUT_VARIABLE in_reference)
set(in_tracks steps total_distance summary clean verdict_name split resample simplify stops plot)
list(TRANSFORM in_tracks PREPEND tracks::)
list(APPEND public_names ${in_reference} ${in_tracks} Tracks::* sphere::* reference::sphere::* gade::*)

set(script "{\n  global:\n    nvec_*;\n")
foreach(name ${public_names})
  set(mangled "")
  string(REPLACE "::" ";" parts "nvec::${name}")
  list(REMOVE_ITEM parts *)
  foreach(part ${parts})
    string(LENGTH ${part} length)
    string(APPEND mangled ${length}${part})
  endforeach()
  string(APPEND script "    _ZN${mangled}*;\n    _ZNK${mangled}*;\n")
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/exports.map CONTENT "${script}  local: *;\n};\n")
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/shared.cpp CONTENT "")

add_library(nvec_shared SHARED ${PROJECT_BINARY_DIR}/shared.cpp)
nvec_configure(nvec_shared)
nvec_offer_headers(nvec_shared)
target_link_libraries(nvec_shared PRIVATE $<BUILD_INTERFACE:$<LINK_LIBRARY:WHOLE_ARCHIVE,nvec>>)
target_link_options(nvec_shared PRIVATE LINKER:--version-script=${PROJECT_BINARY_DIR}/exports.map
                                        LINKER:-Bsymbolic-functions)
set_target_properties(nvec_shared PROPERTIES OUTPUT_NAME nvec VERSION ${PROJECT_VERSION}
                                             SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
