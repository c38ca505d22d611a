// Subjects for measuring the certifier: a textbook library, sound in several styles, in which one fault can
// be planted.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/subject.hpp>

namespace splinecert::textbook {

struct SoundSubject {
  std::string name;
  SubjectFactory factory;
  Grade deserved;
};

std::vector<SoundSubject> sound_subjects();

std::vector<std::string> fault_names();
/// The library with the named fault, or with none for an empty name.
SubjectFactory with_fault(std::string_view name);
SubjectFactory with_faults(std::vector<std::string> names);

}  // namespace splinecert::textbook
