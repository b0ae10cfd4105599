target_sources(nvec PRIVATE functions.cpp)
