target_sources(nvec PRIVATE
  clean.cpp cutter.cpp grouping.cpp map.cpp map_html.cpp map_svg.cpp path.cpp plotter.cpp
  resample.cpp simplify.cpp split.cpp steps.cpp stops.cpp summary.cpp)

file(READ map_page.html NVEC_MAP_PAGE)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS map_page.html)
configure_file(map_page.h.in ${PROJECT_BINARY_DIR}/generated/map_page.h @ONLY)
target_include_directories(nvec PRIVATE ${PROJECT_BINARY_DIR}/generated)
