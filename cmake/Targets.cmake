# Settings for every target of this project. All are private: none reaches a user of the library.
function(nvec_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/include
                                               ${PROJECT_SOURCE_DIR}/src)
  # A multiply and an add are fused only where the source says so, which keeps the bits the same
  # on every compiler and instruction set.
  target_compile_options(${target} PRIVATE -ffp-contract=off -Wall -Wextra -Wshadow -Wconversion
                                           -Wno-sign-conversion -Wno-missing-field-initializers)
  if(NVEC_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(NVEC_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${NVEC_SANITIZE} -fno-sanitize-recover=all)
    target_link_options(${target} PRIVATE -fsanitize=${NVEC_SANITIZE})
  endif()
endfunction()
