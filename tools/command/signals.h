// Signals end the command at once, wherever it is: LAPACK has no point at which to ask. All they clean up is temporary
// files and the progress bar.
#pragma once

#include <string>

namespace sdc::cli {

// Call from the main thread, which must be the one that makes files.
void handle_signals();

// While it lives, a signal removes the file. Make it before the file itself.
class RemovedOnSignal {
 public:
  explicit RemovedOnSignal(std::string path);
  RemovedOnSignal(const RemovedOnSignal&) = delete;
  RemovedOnSignal& operator=(const RemovedOnSignal&) = delete;
  ~RemovedOnSignal();

  const char* path() const { return path_.c_str(); }

 private:
  const std::string path_;
};

// A line on the terminal that each call replaces.
void show_status_line(const std::string& line);
void hide_status_line();

}  // namespace sdc::cli
