target_sources(splinecert_fast PRIVATE differentiate.cpp domain.cpp elevation.cpp integrate.cpp refinement.cpp removal.cpp seam.cpp)
