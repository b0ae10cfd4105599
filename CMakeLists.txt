cmake_minimum_required(VERSION 3.21)
project(nvec VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Exact, fast geographic position calculations with n-vectors")

option(NVEC_BUILD_CLI "Build the nvec command" ${PROJECT_IS_TOP_LEVEL})
option(NVEC_BUILD_TESTS "Build the tests and examples" OFF)
option(NVEC_BUILD_BENCH "Build the benchmarks" OFF)
option(NVEC_WITH_TBB "Spread long batches over cores; without it they run on one thread" ON)
option(NVEC_WERROR "Treat warnings as errors" OFF)
set(NVEC_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

include(cmake/Targets.cmake)
if(NVEC_WITH_TBB)
  find_package(TBB REQUIRED)
endif()

add_subdirectory(src)
if(NVEC_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(NVEC_BUILD_BENCH)
  add_subdirectory(bench)
endif()
