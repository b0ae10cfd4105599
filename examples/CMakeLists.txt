# Each example is a test: it must print what the .txt file of its name holds.
foreach(source ten_problems.cpp radar.cpp steps.cpp distances.c)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  nvec_configure(${name})
  target_link_libraries(${name} PRIVATE nvec::nvec)
  add_test(NAME example.${name}
           COMMAND bash -o pipefail -c "\"$0\" | diff \"$1\" -" $<TARGET_FILE:${name}>
                   ${CMAKE_CURRENT_SOURCE_DIR}/${name}.txt)
endforeach()
