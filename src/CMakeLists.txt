add_subdirectory(engine)
add_subdirectory(kernels)
add_subdirectory(reference)

foreach(part tracks io cli)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${part}/CMakeLists.txt AND (NVEC_BUILD_CLI OR part STREQUAL tracks))
    add_subdirectory(${part})
  endif()
endforeach()
