find_package(GTest REQUIRED)
include(GoogleTest)

foreach(part library tracks io cli toolbox)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${part}/CMakeLists.txt AND (NVEC_BUILD_CLI OR part STREQUAL library))
    add_subdirectory(${part})
  endif()
endforeach()
