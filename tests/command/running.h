// Runs the command in a folder that holds the chain tridiag(-1, 2, -1).
#pragma once

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <numbers>
#include <optional>

#include "folder.h"

namespace sdc::cli {

using Complex = std::complex<double>;

inline constexpr Index kOrder = 40;
inline constexpr double kClose = 1e-13;

inline double level(Index k, Index n = kOrder) { return 2 - 2 * std::cos(std::numbers::pi * (k + 1.0) / (n + 1.0)); }
inline double mode(Index i, Index k) {
  return std::sqrt(2.0 / (kOrder + 1)) * std::sin(std::numbers::pi * (i + 1.0) * (k + 1.0) / (kOrder + 1));
}

class Command : public InFolder {
 protected:
  void SetUp() override {
    InFolder::SetUp();
    ASSERT_NE(std::getenv("SUPERDC_COMMAND"), nullptr) << "run this through meson test";
    std::string dat = fmt::format("{}\n", kOrder), first_site;
    for (Index i = 0; i < kOrder; ++i) {
      dat += fmt::format("{} 2 -1\n", i + 1);
      first_site += i == 0 ? "1\n" : "0\n";
    }
    put("chain.dat", dat);
    put("x.txt", first_site);
  }

  // Starts a shell line in which $S is the command; its output goes to the files out and err.
  static pid_t start(const std::string& line) {
    const std::string script = "S=$SUPERDC_COMMAND; exec >out 2>err; " + line;
    const pid_t child = fork();
    if (child == 0) {
      for (const int signal_number : {SIGINT, SIGPIPE}) std::signal(signal_number, SIG_DFL);
      execl("/bin/sh", "sh", "-c", script.c_str(), nullptr);
      _exit(127);
    }
    return child;
  }
  // The exit status, or minus the signal.
  static int finish(pid_t child) {
    int status = 0;
    waitpid(child, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
  }
  static int shell(const std::string& line) { return finish(start(line)); }

  static Dense printed(const std::string& arguments) {
    EXPECT_EQ(shell("\"$S\" " + arguments), 0) << arguments << ": " << get("err");
    return array("out");
  }
  static void expect_levels(const Dense& w, Index first, Index count, Index n = kOrder) {
    ASSERT_EQ(w.rows * w.cols, count);
    for (Index k = 0; k < count; ++k) ASSERT_NEAR(w(k, 0).real(), level(first + k, n), kClose) << k;
  }
  static void expect_modes(const Dense& q, Index first, Index count) {
    ASSERT_TRUE(q.rows == kOrder && q.cols == count);
    for (Index k = 0; k < count; ++k) {
      const double sign = q(0, k).real() > 0 ? 1 : -1;
      for (Index i = 0; i < kOrder; ++i) ASSERT_NEAR(sign * q(i, k).real(), mode(i, first + k), 1e-11);
    }
  }
  // That y = f(A) e_1.
  static void expect_function(const Dense& y, const std::function<Complex(double)>& f) {
    ASSERT_EQ(y.rows * y.cols, kOrder);
    for (Index i = 0; i < kOrder; ++i) {
      Complex sum = 0;
      for (Index k = 0; k < kOrder; ++k) sum += mode(i, k) * f(level(k)) * mode(0, k);
      ASSERT_LT(std::abs(y(i, 0) - sum), 1e-11) << i;
    }
  }
  static void expect_refusal(const std::string& arguments, int status, const std::string& cause) {
    EXPECT_EQ(shell("\"$S\" " + arguments), status) << arguments;
    EXPECT_EQ(get("out"), "") << arguments;
    EXPECT_TRUE(mentions(get("err"), cause)) << arguments;
  }
  static double json_value(const std::string& key) {
    const std::string json = get("out"), start = "\"" + key + "\": ";
    const std::size_t at = json.find(start);
    return at == std::string::npos ? NAN : std::stod(json.substr(at + start.size()));
  }
  // What the command shows on a terminal, if there are any. It finds `input` in the pipe "late", where that comes late
  // enough for a progress bar to be drawn.
  static std::optional<std::string> on_terminal(const std::string& input, const std::string& arguments) {
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    if (terminal < 0 || grantpt(terminal) != 0 || unlockpt(terminal) != 0) return {};
    std::filesystem::remove("late");
    EXPECT_EQ(shell(fmt::format("mkfifo late; (sleep 0.3; cat {}) >late & TERM=xterm \"$S\" {} 2>{}", input, arguments,
                                ptsname(terminal))),
              0);
    std::string shown;
    std::array<char, 4096> chunk{};
    for (ssize_t count = 0; (count = read(terminal, chunk.data(), chunk.size())) > 0;)
      shown.append(chunk.data(), count);
    close(terminal);
    return shown;
  }

  const Names kUntouched{"chain.dat", "err", "out", "x.txt"};
};

}  // namespace sdc::cli
