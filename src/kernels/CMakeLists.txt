# Each kernel file is compiled once per instruction set, into a namespace of that name.
set(kernels position.cpp delta.cpp displace.cpp geodesic_direct.cpp geodesic_inverse.cpp
            rotation.cpp sphere_points.cpp sphere_paths.cpp sphere_approach.cpp)

foreach(isa ${NVEC_ISAS})
  add_library(nvec_${isa} OBJECT ${kernels})
  nvec_configure_isa(nvec_${isa} ${isa})
  target_sources(nvec PRIVATE $<TARGET_OBJECTS:nvec_${isa}>)
endforeach()
target_sources(nvec PRIVATE queue.cpp)
