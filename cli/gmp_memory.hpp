// Where GMP gets its memory.
#pragma once

namespace splinecert::cli {

/// From here on, small blocks are used again, and a failed allocation calls `give_up`, which must not return:
/// GMP cannot recover from one, and would abort.
void manage_gmp_memory(void (*give_up)());

}  // namespace splinecert::cli
