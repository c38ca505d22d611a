// Most exact numbers are a few limbs long and live briefly, so malloc would take a third of a run. GMP states
// a block's size when it frees it, so each thread keeps a list of free blocks for each small size.
#include "gmp_memory.hpp"

#include <gmp.h>
#include <mpfr.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <new>
#include <span>
#include <utility>

namespace splinecert::cli {
namespace {

struct FreeBlock {
  FreeBlock* next;
};

struct FreeList {
  FreeBlock* first;
  std::size_t room;
};

// By the number of limbs. They have no destructor, since numbers are still freed after a thread's have run.
thread_local std::array<FreeList, 33> free_lists;
void (*on_failure)() = nullptr;

/// Opens a thread's lists, and empties and closes them when it ends.
struct Keeper {
  Keeper() {
    for (FreeList& list : std::span(free_lists).subspan(1)) list.room = 1024;
  }
  Keeper(const Keeper&) = delete;
  Keeper& operator=(const Keeper&) = delete;
  ~Keeper() {
    for (FreeList& list : free_lists) {
      while (list.first != nullptr) std::free(std::exchange(list.first, list.first->next));
      list.room = 0;
    }
  }
};

/// For any other size it is the first, which is always empty and has no room.
FreeList& list_for(std::size_t size) {
  const std::size_t limbs = size / sizeof(mp_limb_t);
  return free_lists[size % sizeof(mp_limb_t) == 0 && limbs < free_lists.size() ? limbs : 0];
}

void* checked(void* memory) {
  if (memory == nullptr) on_failure();
  return memory;
}

void* allocate(std::size_t size) {
  FreeList& list = list_for(size);
  if (list.first == nullptr) {
    thread_local const Keeper keeper;
    return checked(std::malloc(size));
  }
  ++list.room;
  return std::exchange(list.first, list.first->next);
}

void release(void* memory, std::size_t size) {
  FreeList& list = list_for(size);
  if (list.room == 0) return std::free(memory);
  --list.room;
  list.first = new (memory) FreeBlock{list.first};
}

void* reallocate(void* memory, std::size_t old_size, std::size_t size) {
  if (list_for(size).first == nullptr) return checked(std::realloc(memory, size));
  void* moved = std::memcpy(allocate(size), memory, std::min(old_size, size));
  release(memory, old_size);
  return moved;
}

}  // namespace

void manage_gmp_memory(void (*give_up)()) {
  on_failure = give_up;
  mpfr_mp_memory_cleanup();  // MPFR may hold blocks of the old allocator, and pointers to its functions
  mp_set_memory_functions(allocate, reallocate, release);
}

}  // namespace splinecert::cli
