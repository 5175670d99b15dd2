#include <cstdio>

#include "commands.h"
#include "escape.h"
#include "signals.h"
#include "system/system.h"

namespace sdc::cli {
namespace {

constexpr int kDone = 0, kFailed = 1, kWrongUsage = 2;

void run(int argc, char** argv) {
  os::prepare_streams();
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
