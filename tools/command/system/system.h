// All that the command asks of the operating system, beside the C runtime's read, write, close, dup and isatty. It is
// answered by linux.cc or macos.cc, each with posix.cc, or by windows.cc. A failure leaves its cause in errno.
#pragma once

#include <unistd.h>

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sdc::cli::os {

// Makes the standard streams carry bytes as they are, and keeps other files from taking their numbers.
void prepare_streams();
// Of the terminal on standard error; 0 if there is none that can erase a line.
std::size_t terminal_columns();
// In bytes.
double peak_memory();
// For a program that reads what may be damaged: no core dump, and no more data than this, where that can be set.
void confine_memory(double bytes);
std::filesystem::path own_path();
std::string temporary_folder();

// From now on Ctrl-C and its like first call clean_up, which must be safe in a signal handler.
void on_interruption(void (*clean_up)());
// Ends the process as one does whose reader has gone.
[[noreturn]] void end_for_closed_pipe();

struct FileFacts {
  bool is_regular = false;
  std::int64_t bytes = 0;
  unsigned permissions = 0;
  // Equal for two names of one file.
  std::pair<std::uint64_t, std::uint64_t> identity;
};
std::optional<FileFacts> facts_of(const std::string& path);
std::optional<FileFacts> facts_of(int descriptor);
// Where writing to this path would land, even if nothing is there yet.
std::string follow_links(std::string path);
// Whether it names an open descriptor or a pipe. Renaming over the file behind one would cut off whoever holds it.
bool names_stream(std::string_view path);

// Each gives a descriptor, or -1.
int open_to_read(const std::string& path);
int open_to_append(const std::string& path);
// Fails with EEXIST if the name is taken. The file can be removed while it is open.
int create_file(const char* path, unsigned permissions);
void set_permissions(int descriptor, unsigned permissions);
// The bytes written, perhaps none, or -1. It waits for a pipe that is full.
std::int64_t write_some(int descriptor, std::string_view bytes);
bool write_to_disk(int descriptor);
// In one step, which a reader sees whole or not at all.
bool replace_file(const char* from, const char* to);

// Claims that much of the disk for an empty file, and maps it. Null with errno 0 where it must be written instead.
void* map_new_file(int descriptor, std::size_t size);
void unmap(void* data, std::size_t size);

// A program that has no standard error, and whose output is read from `output`.
struct Child {
  std::intptr_t id = 0;
  int output = -1;
};
// A bare name is looked up on PATH.
std::optional<Child> start(const std::vector<std::string>& words);
// Its exit status, or minus the signal that ended it.
int wait_for(const Child& child);

}  // namespace sdc::cli::os
