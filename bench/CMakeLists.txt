find_package(benchmark REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(peers REQUIRED IMPORTED_TARGET geographiclib proj erfa)

add_executable(nvec_bench kernels.cpp peers.cpp)
nvec_configure(nvec_bench)
target_link_libraries(nvec_bench PRIVATE nvec_catalogue benchmark::benchmark PkgConfig::peers)
set_target_properties(nvec_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
