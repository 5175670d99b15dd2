// All that the library asks of the operating system. It is answered by linux.cc or macos.cc, each with posix.cc, or by
// windows.cc.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <limits>
#include <span>
#include <string>

namespace sdc::os {

// Limits are in bytes or in processors.
inline constexpr double kNoLimit = std::numeric_limits<double>::infinity();

double physical_memory();
// The least of ulimit -v and ulimit -d.
double address_space_limit();
// What a container leaves, past which the process is killed. It does not allocate.
double memory_headroom();
// Whether a mapping of that size would succeed now.
bool can_map(std::size_t bytes);
// Only advice.
void prefer_huge_pages(void* data, std::size_t bytes);

// Those that this thread may run on.
int usable_processors();
double processor_quota();
// Lets this thread run on these, where threads can be bound at all.
void run_on_processors(std::span<const int> processors);

// Calls start->run(start) on a new thread, which nobody joins and which takes no signal that is sent to the process.
struct ThreadStart {
  void (*run)(ThreadStart*);
};
bool start_thread(ThreadStart* start, std::size_t stack_bytes);

// Of this thread, or zeros.
struct StackBounds {
  std::uintptr_t low = 0;
  std::uintptr_t high = 0;
};
StackBounds find_stack();

// Rounding to nearest, subnormal numbers, and no traps, for this thread.
void use_default_arithmetic();

// Puts off pthread_cancel, and returns the state to restore.
int hold_cancellation();
void restore_cancellation(int state);

// Whether the handler will run in the child of each fork.
bool call_after_fork(void (*handler)());
// Whether other threads still run while the process's libraries are being finalised.
bool threads_outlive_exit();

// Libraries that are loaded already: none of these loads one. Each gives null for what it does not find, and a library
// that is found stays loaded.
void* library_named(const char* name);
void* library_defining(void (*routine)());
// A function of the library, or of one that it needs.
void* function_in(void* library, const char* name);
// A function of OpenBLAS or OpenMP that was in reach when this library was linked or loaded, as in a static program.
void* linked_function(const char* name);
void* openmp_library();
// Grows whenever a library is loaded, where the system can tell.
std::uint64_t loads_so_far();

// Paths are UTF-8 on Windows, and files are binary. After a failure these leave the cause in errno.
struct FileFacts {
  enum class Kind { kRegular, kFolder, kOther } kind = Kind::kOther;
  std::int64_t bytes = 0;
  unsigned permissions = 0;
};
bool look_up(const char* path, FileFacts& facts);
bool may_write(const char* path);
// Does not wait for the writer of a pipe.
std::FILE* open_to_read(const char* path, FileFacts& facts);
// Fails with EEXIST if the name is taken. It takes the permissions of `like`, if given.
std::FILE* create_file(const char* path, const FileFacts* like);
// Such a file leaves nothing behind if the process is killed. Null where there are none.
std::FILE* create_unnamed_file(const char* folder, const FileFacts* like);
bool name_file(std::FILE* unnamed, const char* path);
bool write_to_disk(std::FILE* file);
// In one step, which a reader sees whole or not at all. Both lie in `folder`.
bool replace_file(const char* from, const char* to, const char* folder);
void remove_file(const char* path);
// Writing past it would end the process.
std::uint64_t file_size_limit();
std::int64_t process_id();

// Where writing to a path would land, after all links, of which the last may dangle.
struct Place {
  std::string path, folder;
};
bool find_place(const char* path, Place& place);

}  // namespace sdc::os
