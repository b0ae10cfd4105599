find_package(PkgConfig REQUIRED)
pkg_check_modules(geographiclib REQUIRED IMPORTED_TARGET geographiclib)

add_executable(toolbox_library_test library_test.cpp)
nvec_configure(toolbox_library_test)
# The time goes into the libraries, so optimising the test would only slow the build.
target_compile_options(toolbox_library_test PRIVATE -O0)
target_link_libraries(toolbox_library_test PRIVATE nvec GTest::gtest_main PkgConfig::geographiclib)
add_test(NAME toolbox_library COMMAND toolbox_library_test)
