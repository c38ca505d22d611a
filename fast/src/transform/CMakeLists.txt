target_sources(splinecert_fast PRIVATE differentiate.cpp integrate.cpp refinement.cpp)
