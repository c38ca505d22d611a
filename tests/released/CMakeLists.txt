# These sources compile and pass against release 1.0.0. A change that needs one of them edited breaks users' programs.
splinecert_test(released SOURCES fast_test.cpp properties_test.cpp reference_test.cpp
                LIBRARIES splinecert::properties splinecert::rounded)
