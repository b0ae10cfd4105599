target_sources(nvec PRIVATE grouping.cpp steps.cpp)
