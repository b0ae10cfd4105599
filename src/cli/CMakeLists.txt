find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)

add_executable(nvec_cli
  # What all commands share
  command.cpp console.cpp format_choice.cpp job.cpp main.cpp memory_limit.cpp quantities.cpp
  settings.cpp
  # What the row commands, the track commands and bench build on
  bench_report.cpp follow.cpp row_command.cpp spill.cpp track_job.cpp track_store.cpp
  # One file a subcommand
  bench.cpp clean.cpp convert.cpp delta.cpp destination.cpp displace.cpp distance.cpp generate.cpp
  info.cpp plot.cpp resample.cpp simplify.cpp split.cpp stops.cpp summary.cpp track.cpp)
nvec_configure(nvec_cli)
target_link_libraries(nvec_cli PRIVATE nvec nvec_io nvec_timing CLI11::CLI11)
set_target_properties(nvec_cli PROPERTIES OUTPUT_NAME nvec
                                          RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
