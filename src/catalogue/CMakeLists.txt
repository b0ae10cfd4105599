add_library(nvec_catalogue STATIC EXCLUDE_FROM_ALL catalogue.cpp samples.cpp)
nvec_configure(nvec_catalogue)
target_link_libraries(nvec_catalogue PUBLIC nvec)
