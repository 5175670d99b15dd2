/* The wheel's superdc.exe: runs the real one with the same command line, and returns its status. */
#include <stdio.h>
#include <wchar.h>
#include <windows.h>

enum { kLongestPath = 32768 };

/* Ctrl-C reaches the real program too, which must have cleaned up before this one ends. */
static BOOL WINAPI keep_waiting(DWORD event) { return event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT; }

int main(void) {
  /* From the folder of scripts to that of packages: in an environment or by --prefix, by --user, and by --target. */
  static const wchar_t* const places[] = {L"Lib\\site-packages", L"site-packages", L"."};
  static wchar_t scripts[kLongestPath];
  static wchar_t program[kLongestPath];
  GetModuleFileNameW(NULL, scripts, kLongestPath);
  wchar_t* name = wcsrchr(scripts, L'\\');
  if (name != NULL) *name = L'\0';
  SetConsoleCtrlHandler(keep_waiting, TRUE);
  for (size_t k = 0; k < sizeof places / sizeof *places; ++k) {
    STARTUPINFOW streams;
    PROCESS_INFORMATION child;
    DWORD status = 1;
    GetStartupInfoW(&streams);
    swprintf(program, kLongestPath, L"%ls\\..\\%ls\\superdc\\superdc.exe", scripts, places[k]);
    if (!CreateProcessW(program, GetCommandLineW(), NULL, NULL, TRUE, 0, NULL, NULL, &streams, &child)) continue;
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &status);
    return (int)status;
  }
  fputs("superdc: the package is missing; install it again\n", stderr);
  return 1;
}
