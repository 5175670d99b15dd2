// What the command says about a decomposition, to people and as JSON.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "library.h"
#include "write/output_file.h"

namespace sdc::cli {

// An error relative to the norm, and the most that the library promises.
struct Measure {
  const char *key, *label;
  double value, bound;
};

struct Report {
  std::string input, structure, method, plan, use_of_q;
  Index n = 0;
  std::optional<Index> m;  // the rows, in an SVD
  bool is_complex = false;
  std::optional<double> rank, bytes, peak_bytes, deflated_fraction, error_bound, unresolved;
  std::optional<double> condition;                      // of the B of a pencil
  std::vector<std::pair<const char*, double>> seconds;  // by step
  std::vector<Measure> measures;

  Index first = 0;  // of the values below, in the spectrum or the interval
  std::span<const double> values;

  // The result is an sdc_eigen or an sdc_singular.
  template <class T>
  void describe(const T* result);
  // Of a solve for values alone.
  void describe_last_solve();
  const char* noun() const { return m ? "singular value" : "eigenvalue"; }
};

std::string summary(const Report& report);
// On standard error, whatever --quiet says. An empty warning is none.
void warn(const std::string& input, const std::string& warning);
void write_json(const Report& report, OutputFile& file);

}  // namespace sdc::cli
