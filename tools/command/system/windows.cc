// The program's manifest makes UTF-8 its code page, so arguments and paths go through the narrow calls.
#include <windows.h>
// These need the first.
#include <fcntl.h>
#include <io.h>
#include <psapi.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>

#include "system/system.h"

namespace sdc::cli::os {
namespace {

void (*cleaning_up)() = [] {};
UINT code_page_found = 0;

void keep_cause() {
  switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
      errno = ENOENT;
      break;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
      errno = EEXIST;
      break;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
      errno = EACCES;
      break;
    case ERROR_DISK_FULL:
      errno = ENOSPC;
      break;
    case ERROR_BROKEN_PIPE:
    case ERROR_PIPE_NOT_CONNECTED:
    case ERROR_NO_DATA:
      errno = EPIPE;
      break;
    case ERROR_INVALID_HANDLE:
      errno = EBADF;
      break;
    case ERROR_INVALID_NAME:
      errno = EINVAL;
      break;
    default:
      errno = EIO;
  }
}

HANDLE handle_of(int descriptor) {
  return reinterpret_cast<HANDLE>(_get_osfhandle(descriptor));  // NOLINT(performance-no-int-to-ptr)
}

int adopt(HANDLE handle) {
  if (handle != INVALID_HANDLE_VALUE) return _open_osfhandle(reinterpret_cast<std::intptr_t>(handle), _O_BINARY);
  keep_cause();
  return -1;
}

int open_file(const char* path, DWORD access, DWORD disposition = OPEN_EXISTING, DWORD flags = 0) {
  const DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  return adopt(CreateFileA(path, access, sharing, nullptr, disposition, flags, nullptr));
}

// The console outlives the command.
void restore_console() {
  if (code_page_found != 0) SetConsoleOutputCP(code_page_found);
}

// As the C runtime splits a command line: backslashes count only before a quotation mark.
std::string quoted_word(std::string_view word) {
  std::string result = "\"";
  std::size_t backslashes = 0;
  for (const char letter : word) {
    if (letter == '"') result.append(backslashes + 1, '\\');
    backslashes = letter == '\\' ? backslashes + 1 : 0;
    result += letter;
  }
  return result.append(backslashes, '\\') + '"';
}

}  // namespace

void prepare_streams() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) _setmode(descriptor, _O_BINARY);
  code_page_found = GetConsoleOutputCP();
  SetConsoleOutputCP(CP_UTF8);
  std::atexit(restore_console);
}

std::size_t terminal_columns() {
  HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
  DWORD mode = 0;
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  const bool can_erase = GetConsoleMode(console, &mode) != 0 &&
                         SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0 &&
                         GetConsoleScreenBufferInfo(console, &screen) != 0;
  return can_erase ? screen.srWindow.Right - screen.srWindow.Left + 1 : 0;
}

double peak_memory() {
  PROCESS_MEMORY_COUNTERS counters{};
  K32GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters);
  return static_cast<double>(counters.PeakWorkingSetSize);
}

void confine_memory(double bytes) {
  SetErrorMode(SEM_NOGPFAULTERRORBOX);
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_PROCESS_MEMORY;
  limits.ProcessMemoryLimit = static_cast<SIZE_T>(std::min(bytes, 0x1p60));
  HANDLE job = CreateJobObjectA(nullptr, nullptr);
  if (job != nullptr && SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits) != 0)
    AssignProcessToJobObject(job, GetCurrentProcess());
}

std::filesystem::path own_path() {
  std::array<wchar_t, 32768> own{};
  GetModuleFileNameW(nullptr, own.data(), own.size());
  return own.data();
}

std::string temporary_folder() {
  std::array<char, MAX_PATH + 1> folder{};
  return GetTempPathA(folder.size(), folder.data()) != 0 ? folder.data() : ".";
}

// The handler has a thread of its own, and declines the event, so that the process then ends as usual.
void on_interruption(void (*clean_up)()) {
  cleaning_up = clean_up;
  const auto handler = [](DWORD /*event*/) -> BOOL {
    cleaning_up();
    restore_console();
    return FALSE;
  };
  SetConsoleCtrlHandler(handler, TRUE);
}

void end_for_closed_pipe() {
  constexpr int kAsAShellReportsIt = 141;
  cleaning_up();
  restore_console();
  _exit(kAsAShellReportsIt);
}

std::optional<FileFacts> facts_of(int descriptor) {
  BY_HANDLE_FILE_INFORMATION found{};
  HANDLE handle = handle_of(descriptor);
  if (GetFileType(handle) != FILE_TYPE_DISK || GetFileInformationByHandle(handle, &found) == 0) {
    // Pipes and devices have no numbers, so no two count as the same.
    static std::uint64_t unnumbered = 0;
    return FileFacts{.identity = {~std::uint64_t{0}, ++unnumbered}};
  }
  return FileFacts{(found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) == 0,
                   std::int64_t{found.nFileSizeHigh} << 32U | found.nFileSizeLow,
                   0,
                   {found.dwVolumeSerialNumber, std::uint64_t{found.nFileIndexHigh} << 32U | found.nFileIndexLow}};
}

std::optional<FileFacts> facts_of(const std::string& path) {
  // Opening a pipe would use up its reader's connection.
  if (names_stream(path)) return FileFacts{};
  const int descriptor = open_file(path.c_str(), FILE_READ_ATTRIBUTES, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
  if (descriptor < 0) return {};
  auto facts = facts_of(descriptor);
  close(descriptor);
  return facts;
}

bool names_stream(std::string_view path) { return path.starts_with(R"(\\.\)"); }

std::string follow_links(std::string path) {
  std::error_code unknown;
  if (names_stream(path) || !std::filesystem::is_symlink(path, unknown)) return path;
  const std::filesystem::path resolved = std::filesystem::weakly_canonical(path, unknown);
  return unknown ? path : resolved.string();
}

int open_to_read(const std::string& path) { return open_file(path.c_str(), GENERIC_READ); }

int open_to_append(const std::string& path) { return open_file(path.c_str(), GENERIC_WRITE); }

// A file has the permissions that its folder hands down.
int create_file(const char* path, unsigned /*permissions*/) {
  return open_file(path, GENERIC_READ | GENERIC_WRITE, CREATE_NEW);
}
void set_permissions(int /*descriptor*/, unsigned /*permissions*/) {}

std::int64_t write_some(int descriptor, std::string_view bytes) {
  DWORD count = 0;
  const auto most = static_cast<DWORD>(std::min<std::size_t>(bytes.size(), 1U << 30U));
  if (WriteFile(handle_of(descriptor), bytes.data(), most, &count, nullptr) != 0) return count;
  keep_cause();
  return -1;
}

bool write_to_disk(int descriptor) { return _commit(descriptor) == 0; }

bool replace_file(const char* from, const char* to) {
  if (MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) != 0) return true;
  keep_cause();
  return false;
}

// A file that is mapped could not be removed after Ctrl-C.
void* map_new_file(int /*descriptor*/, std::size_t /*size*/) {
  errno = 0;
  return nullptr;
}
void unmap(void* data, std::size_t /*size*/) { UnmapViewOfFile(data); }

std::optional<Child> start(const std::vector<std::string>& words) {
  std::string line;
  for (const std::string& word : words) line += (line.empty() ? "" : " ") + quoted_word(word);
  STARTUPINFOA streams{};
  streams.cb = sizeof streams;
  streams.dwFlags = STARTF_USESTDHANDLES;
  HANDLE reading = nullptr;
  PROCESS_INFORMATION child{};
  const bool has_started =
      CreatePipe(&reading, &streams.hStdOutput, nullptr, 0) != 0 &&
      SetHandleInformation(streams.hStdOutput, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT) != 0 &&
      CreateProcessA(nullptr, line.data(), nullptr, nullptr, TRUE, 0, nullptr, nullptr, &streams, &child) != 0;
  if (!has_started) keep_cause();
  for (HANDLE handle : {streams.hStdOutput, has_started ? child.hThread : reading}) CloseHandle(handle);
  if (!has_started) return {};
  return Child{reinterpret_cast<std::intptr_t>(child.hProcess), adopt(reading)};
}

// The status of a crash is negative.
int wait_for(const Child& child) {
  auto* process = reinterpret_cast<HANDLE>(child.id);  // NOLINT(performance-no-int-to-ptr)
  DWORD status = 1;
  WaitForSingleObject(process, INFINITE);
  GetExitCodeProcess(process, &status);
  CloseHandle(process);
  return static_cast<int>(status);
}

}  // namespace sdc::cli::os
