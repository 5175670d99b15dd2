// A library cannot choose its host's code page, so paths go through the wide calls.
#include <windows.h>
// These need the first.
#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <xmmintrin.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cfenv>
#include <cstring>
#include <filesystem>

#include "runtime/system/system.h"

namespace sdc::os {
namespace {

// Always false.
bool keep_cause() {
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
    case ERROR_INVALID_NAME:
      errno = EINVAL;
      break;
    case ERROR_FILENAME_EXCED_RANGE:
      errno = ENAMETOOLONG;
      break;
    default:
      errno = EIO;
  }
  return false;
}

// Empty, and so no file's name, if the text is not UTF-8.
std::wstring wide(const char* text) {
  std::wstring result(std::strlen(text) + 1, L'\0');
  const int count =
      MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, result.data(), static_cast<int>(result.size()));
  result.resize(std::max(count, 1) - 1);
  return result;
}

std::string narrow(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

// Others may replace or remove the file meanwhile. Folders open too.
HANDLE open_handle(const char* path, DWORD access, DWORD disposition = OPEN_EXISTING) {
  HANDLE handle = CreateFileW(wide(path).c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                              nullptr, disposition, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
  if (handle != INVALID_HANDLE_VALUE) return handle;
  keep_cause();
  return nullptr;
}

FileFacts facts_of(HANDLE handle) {
  BY_HANDLE_FILE_INFORMATION found{};
  if (GetFileType(handle) != FILE_TYPE_DISK || GetFileInformationByHandle(handle, &found) == 0) return {};
  return {
      (found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? FileFacts::Kind::kFolder : FileFacts::Kind::kRegular,
      std::int64_t{found.nFileSizeHigh} << 32U | found.nFileSizeLow};
}

std::FILE* adopt(HANDLE handle, const char* mode) {
  if (handle == nullptr) return nullptr;
  const int descriptor = _open_osfhandle(reinterpret_cast<std::intptr_t>(handle), _O_BINARY);
  std::FILE* file = descriptor >= 0 ? _fdopen(descriptor, mode) : nullptr;
  if (file == nullptr) descriptor >= 0 ? _close(descriptor) : CloseHandle(handle);
  return file;
}

HMODULE pinned(const void* name_or_address, DWORD flags) {
  HMODULE library = nullptr;
  GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_PIN | flags, static_cast<const char*>(name_or_address), &library);
  return library;
}

// Where a table of imports has the routine's true address, after the instruction `jmp [rip + offset]` of its stub.
const void* behind_stub(const void* routine) {
  const auto* code = static_cast<const unsigned char*>(routine);
  if (code[0] != 0xFF || code[1] != 0x25) return routine;
  std::int32_t offset = 0;
  std::memcpy(&offset, code + 2, sizeof offset);
  return *reinterpret_cast<const void* const*>(code + 6 + offset);
}

}  // namespace

double physical_memory() {
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  return GlobalMemoryStatusEx(&status) != 0 ? static_cast<double>(status.ullTotalPhys) : kNoLimit;
}

// Windows refuses an allocation that it cannot back, and kills nobody for it later.
double address_space_limit() { return kNoLimit; }
double memory_headroom() { return kNoLimit; }

bool can_map(std::size_t bytes) {
  void* mapping = VirtualAlloc(nullptr, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
  return mapping != nullptr && VirtualFree(mapping, 0, MEM_RELEASE) != 0;
}

// They take a privilege that few users have.
void prefer_huge_pages(void* /*data*/, std::size_t /*bytes*/) {}

int usable_processors() {
  DWORD_PTR own = 0;
  DWORD_PTR all = 0;
  if (GetProcessAffinityMask(GetCurrentProcess(), &own, &all) != 0 && own != 0) return __builtin_popcountll(own);
  return static_cast<int>(std::max<DWORD>(1, GetActiveProcessorCount(ALL_PROCESSOR_GROUPS)));
}

double processor_quota() { return kNoLimit; }

// A new thread has the processors of the process, not those of the thread that starts it.
void run_on_processors(std::span<const int> /*processors*/) {}

bool start_thread(ThreadStart* start, std::size_t stack_bytes) {
  // FreeLibrary must not unmap the code under an idle thread.
  pinned(reinterpret_cast<const void*>(start_thread), GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS);
  const auto enter = [](void* argument) {
    auto* given = static_cast<ThreadStart*>(argument);
    given->run(given);
    return 0U;
  };
  const std::uintptr_t thread = _beginthreadex(nullptr, static_cast<unsigned>(stack_bytes), enter, start,
                                               STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
  if (thread != 0) CloseHandle(reinterpret_cast<HANDLE>(thread));  // NOLINT(performance-no-int-to-ptr)
  return thread != 0;
}

StackBounds find_stack() {
  ULONG_PTR low = 0;
  ULONG_PTR high = 0;
  GetCurrentThreadStackLimits(&low, &high);
  return {low, high};
}

// MinGW's FE_DFL_ENV sets only the x87 unit.
void use_default_arithmetic() {
  std::fesetenv(FE_DFL_ENV);
  _mm_setcsr(_MM_MASK_MASK);
}

int hold_cancellation() { return 0; }
void restore_cancellation(int /*state*/) {}
bool call_after_fork(void (* /*handler*/)()) { return false; }
bool threads_outlive_exit() { return false; }

void* library_named(const char* name) { return pinned(name, 0); }

void* library_defining(void (*routine)()) {
  return pinned(behind_stub(reinterpret_cast<const void*>(routine)), GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS);
}

void* function_in(void* library, const char* name) {
  return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(library), name));
}

void* linked_function(const char* /*name*/) { return nullptr; }

void* openmp_library() {
  for (const char* name : {"libomp.dll", "libiomp5md.dll", "libgomp-1.dll", "vcomp140.dll"}) {
    if (void* library = library_named(name)) return library;
  }
  return nullptr;
}

// Counting them would take longer than a small solve, so OpenMP is looked for once.
std::uint64_t loads_so_far() { return 1; }

bool look_up(const char* path, FileFacts& facts) {
  HANDLE handle = open_handle(path, FILE_READ_ATTRIBUTES);
  if (handle == nullptr) return false;
  facts = facts_of(handle);
  return CloseHandle(handle) != 0;
}

bool may_write(const char* path) {
  HANDLE handle = open_handle(path, GENERIC_WRITE);
  return handle != nullptr && CloseHandle(handle) != 0;
}

std::FILE* open_to_read(const char* path, FileFacts& facts) {
  HANDLE handle = open_handle(path, GENERIC_READ);
  if (handle != nullptr) facts = facts_of(handle);
  return adopt(handle, "rb");
}

// It has the permissions that its folder hands down.
std::FILE* create_file(const char* path, const FileFacts* /*like*/) {
  return adopt(open_handle(path, GENERIC_WRITE, CREATE_NEW), "wb");
}

std::FILE* create_unnamed_file(const char* /*folder*/, const FileFacts* /*like*/) { return nullptr; }

bool name_file(std::FILE* /*unnamed*/, const char* /*path*/) {
  errno = ENOTSUP;
  return false;
}

bool write_to_disk(std::FILE* file) { return std::fflush(file) == 0 && _commit(_fileno(file)) == 0; }

bool replace_file(const char* from, const char* to, const char* /*folder*/) {
  return MoveFileExW(wide(from).c_str(), wide(to).c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) != 0 ||
         keep_cause();
}

// It does not allocate, since memory may be what failed.
void remove_file(const char* path) {
  std::array<wchar_t, 32768> name{};
  if (MultiByteToWideChar(CP_UTF8, 0, path, -1, name.data(), name.size()) != 0) DeleteFileW(name.data());
}

std::uint64_t file_size_limit() { return std::numeric_limits<std::uint64_t>::max(); }

std::int64_t process_id() { return GetCurrentProcessId(); }

bool find_place(const char* path, Place& place) {
  std::filesystem::path target = wide(path);
  errno = EILSEQ;
  if (target.empty()) return false;
  std::error_code unknown;
  if (std::filesystem::is_symlink(target, unknown)) {
    if (auto resolved = std::filesystem::weakly_canonical(target, unknown); !unknown) target = std::move(resolved);
  }
  place = {narrow(target), target.has_parent_path() ? narrow(target.parent_path()) : "."};
  return true;
}

}  // namespace sdc::os
