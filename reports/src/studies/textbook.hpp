// A textbook algorithm, in doubles, as a subject.
#pragma once

#include <splinecert/properties/subject.hpp>

#include "algorithms.hpp"

namespace splinecert::reports {

SubjectFactory textbook_subject(Algorithm algorithm);

}  // namespace splinecert::reports
