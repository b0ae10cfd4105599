find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)

add_executable(nvec_cli
  bench_report.cpp command.cpp console.cpp main.cpp row_command.cpp settings.cpp
  # One file a subcommand
  bench.cpp convert.cpp delta.cpp destination.cpp displace.cpp distance.cpp generate.cpp info.cpp
  track.cpp)
nvec_configure(nvec_cli)
target_link_libraries(nvec_cli PRIVATE nvec nvec_io nvec_timing CLI11::CLI11)
set_target_properties(nvec_cli PROPERTIES OUTPUT_NAME nvec
                                          RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

target_sources(nvec_cli PRIVATE
  # What the track commands share
  follow.cpp format_choice.cpp memory_limit.cpp part.cpp quantities.cpp spill.cpp track_job.cpp
  track_store.cpp
  # One file a subcommand
  clean.cpp plot.cpp resample.cpp simplify.cpp split.cpp stops.cpp summary.cpp)
