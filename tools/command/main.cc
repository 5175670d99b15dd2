#include <fcntl.h>
#include <unistd.h>

#include <cstdio>

#include "commands.h"
#include "escape.h"
#include "signals.h"

namespace sdc::cli {
namespace {

constexpr int kDone = 0, kFailed = 1, kWrongUsage = 2;

// With a standard descriptor closed, an output file would be given its number, and receive what was meant for it.
// Opened the wrong way round, the stand-in fails when it is used, as the closed one would.
void hold_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(descriptor, F_GETFD) < 0) open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

void run(int argc, char** argv) {
  hold_standard_descriptors();
  const auto request = parse_arguments(argc, argv);
  if (!request) return;
  handle_signals();
  switch (request->action) {
    case Action::kEig:
    case Action::kDemo:
      return decompose(*request);
    case Action::kSvd:
      return find_singular_values(*request);
    case Action::kCount:
      return count_eigenvalues(*request);
    case Action::kResolvent:
      return print_resolvent(*request);
    case Action::kInfo:
      return describe_saved(*request);
    case Action::kApply:
    case Action::kSolve:
    case Action::kFunction:
    case Action::kDiagonal:
      return apply_saved(*request);
  }
}

}  // namespace
}  // namespace sdc::cli

int main(int argc, char** argv) {
  using namespace sdc::cli;
  try {
    run(argc, argv);
    return kDone;
  } catch (const UsageError& error) {
    std::fprintf(stderr, "superdc: %s\nRun with --help for the usage.\n", printable(error.what()).c_str());
    return kWrongUsage;
  } catch (const std::bad_alloc&) {
    std::fputs("superdc: out of memory\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "superdc: %s\n", printable(error.what()).c_str());
  }
  return kFailed;
}
