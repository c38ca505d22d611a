// The suite's file, taken in by the assembler, so that every kind of install carries it.
#include <string_view>

#ifdef __APPLE__
#define SPLINECERT_SECTION ".const_data\n"
#define SPLINECERT_END_SECTION ".text\n"
#else
#define SPLINECERT_SECTION ".pushsection .rodata\n"
#define SPLINECERT_END_SECTION ".popsection\n"
#endif

asm("/* " SPLINECERT_SUITE_DIGEST " */\n" SPLINECERT_SECTION
    "splinecert_suite_file:\n.incbin \"" SPLINECERT_SUITE_FILE "\"\n.byte 0\n" SPLINECERT_END_SECTION);

namespace splinecert {

[[gnu::visibility("hidden")]] extern const char suite_file[] asm("splinecert_suite_file");

std::string_view suite_text() {
  return suite_file;
}

}  // namespace splinecert
