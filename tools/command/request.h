// What the command line asks for. An empty path means that the file is not wanted.
#pragma once

#include <complex>
#include <optional>
#include <string>
#include <vector>

#include "read/read_matrix.h"

namespace sdc::cli {

enum class Action { kEig, kSvd, kDemo, kCount, kResolvent, kInfo, kApply, kSolve, kFunction, kDiagonal };

struct Range {
  Index first = 0, count = 0;
};

// As given: a negative `first` counts from the top, and without a count the range runs to the top.
struct RangeArgument {
  Index first = 0;
  std::optional<Index> count;
};

struct Interval {
  double lo = 0, hi = 0;
};

struct Request {
  Action action = Action::kEig;

  std::string input;  // the matrix, or the saved decomposition
  std::string mass;   // the B of a pencil
  FileHints hints;
  std::string mass_variable;
  bool toeplitz = false, hankel = false;
  Index rows = 0;      // of the Hankel matrix, or 0 for half of its series
  std::string kernel;  // a name or a formula
  std::string noise;   // a number or a file
  double scale = 1;
  Index order = 1000000;

  std::string method = "auto";
  std::string eigenvectors;  // empty: as the outputs imply
  std::optional<double> tol;
  Index threads = 0, leaf_size = 0, max_rank = 0, max_memory = 0;
  bool values_only = false, check = false;
  std::optional<Interval> interval;
  std::optional<RangeArgument> range;
  std::vector<double> shifts;                        // of count
  std::vector<std::complex<double>> complex_shifts;  // of resolvent

  std::string operand;  // the vectors that apply, solve and function act on
  char trans = 'N';
  std::optional<char> side;  // of a saved SVD
  std::optional<double> damping;
  std::complex<double> shift = 0;
  double factor = 1;
  std::string function, function_values, values_variable;

  std::string output, vectors, right_vectors, save, plot;
  bool json = false, quiet = false;
};

// Nothing if the help or the version was asked for, and has been printed. Throws UsageError.
std::optional<Request> parse_arguments(int argc, char** argv);

// Each of these throws UsageError too.
double real_argument(const std::string& flag, const std::string& text);
// Such as 2, 1+0.5j or 1+0.5i.
std::complex<double> complex_argument(const std::string& flag, const std::string& text);
Index whole_argument(const std::string& flag, const std::string& text);
// With an optional k, M, G or T: powers of 1000.
Index bytes_argument(const std::string& flag, const std::string& text);
// May be infinite.
double shift_argument(const std::string& text);
RangeArgument range_argument(const std::string& text);
Interval interval_argument(const std::string& text);
// Output names of unknown formats, and files named twice.
void check_file_names(const Request& request);

// Whether the eigenvalues or singular values go to standard output. They give way to another result that is sent there.
bool prints_values(const Request& request);
double memory_limit(const Request& request);

}  // namespace sdc::cli
