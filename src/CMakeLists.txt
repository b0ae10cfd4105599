add_subdirectory(engine)

foreach(part tracks io cli)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${part}/CMakeLists.txt AND (NVEC_BUILD_CLI OR part STREQUAL tracks))
    add_subdirectory(${part})
  endif()
endforeach()
