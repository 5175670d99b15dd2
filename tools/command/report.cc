#include "report.h"

#include <cmath>
#include <cstdio>

#include "escape.h"
#include "resources.h"

namespace sdc::cli {
namespace {

double total_seconds(const Report& report) {
  double total = 0;
  for (const auto& step : report.seconds) total += step.second;
  return total;
}

std::string values_text(const Report& report) {
  const auto w = report.values;
  if (w.empty()) return "none";
  const Index all = std::min(report.n, report.m.value_or(report.n));
  const std::string count = std::ssize(w) == all ? fmt::format("{}", all) : fmt::format("{} of {}", w.size(), all);
  return fmt::format("{}, from {:.6g} to {:.6g}", count, w.front(), w.back());
}

std::string json_number(double value) { return std::isfinite(value) ? fmt::format("{}", value) : "null"; }

}  // namespace

template <class T>
void Report::describe(const T* result) {
  n = order(result);
  is_complex = cli::is_complex(result);
  method = method_name(statistic(result, "method"));
  bytes = statistic(result, "bytes");
  error_bound = statistic(result, "error_bound");
  unresolved = statistic(result, "unresolved");
  if constexpr (std::is_same_v<T, sdc_singular>) {
    m = row_count(result);
  } else if (statistic(result, "condition") > 1) {
    condition = statistic(result, "condition");
  }
  if (method == "superdc" || method == "arrowhead") deflated_fraction = statistic(result, "deflated_fraction");
}
template void Report::describe(const sdc_eigen*);
template void Report::describe(const sdc_singular*);

void Report::describe_last_solve() {
  error_bound = last_statistic("error_bound");
  unresolved = last_statistic("unresolved");
}

std::string summary(const Report& report) {
  std::string text;
  const auto add = [&](std::string_view label, const std::string& value) {
    text += fmt::format("{:<15}{}\n", label, value);
  };
  add("input", printable(report.input));
  add("matrix", fmt::format("{}{}{}, {}{}", report.is_complex ? "complex" : "real", report.structure.empty() ? "" : " ",
                            report.structure,
                            report.m ? fmt::format("{} by {}", *report.m, report.n) : fmt::format("order {}", report.n),
                            report.rank ? fmt::format(", off-diagonal rank {:.0f}", *report.rank) : ""));
  if (report.condition) add("mass matrix", fmt::format("condition {:.3g} at a unit diagonal", *report.condition));
  add("method",
      report.method + (report.bytes ? "" : fmt::format(", {}s only", report.noun())) +
          (report.deflated_fraction ? fmt::format(", {:.0f}% deflated", 100 * *report.deflated_fraction) : ""));
  if (!report.plan.empty()) add("plan", report.plan);
  add(report.m ? "values" : "eigenvalues", values_text(report));
  if (report.error_bound) add("error bound", fmt::format("{:.1e} for each {}", *report.error_bound, report.noun()));
  if (report.unresolved) {
    add("unresolved",
        fmt::format("{:.0f}{}", *report.unresolved, *report.unresolved > 0 ? ", within the error bound of zero" : ""));
  }
  if (report.bytes) add(report.m ? "vectors" : "eigenvectors", fmt::format("held in {}", bytes_text(*report.bytes)));
  std::string steps;
  for (const auto& [step, seconds] : report.seconds) {
    steps += fmt::format("{}{} {:.3f}", steps.empty() ? "" : ", ", step, seconds);
  }
  if (!steps.empty()) add("time", fmt::format("{:.3f} s ({})", total_seconds(report), steps));
  if (report.peak_bytes) add("peak memory", bytes_text(*report.peak_bytes));
  for (const auto& measure : report.measures) {
    add(measure.label, fmt::format("{:.1e} (promised: {:.1e})", measure.value, measure.bound));
  }
  return text;
}

void warn(const std::string& input, const std::string& warning) {
  if (warning.empty()) return;
  hide_status_line();
  std::fprintf(stderr, "superdc: warning: %s: %s\n", printable(input).c_str(), warning.c_str());
}

void write_json(const Report& report, OutputFile& file) {
  const auto add = [&](std::string_view key, const std::string& value) {
    file.write(fmt::format("  \"{}\": {},\n", key, value));
  };
  const auto add_if_known = [&](std::string_view key, std::optional<double> value) {
    if (value) add(key, json_number(*value));
  };
  file.write("{\n");
  add("version", json_string(sdc_version()));
  add("input", json_string(report.input));
  if (report.m) add("m", fmt::format("{}", *report.m));
  add("n", fmt::format("{}", report.n));
  add("scalar", json_string(report.is_complex ? "complex" : "real"));
  if (!report.structure.empty()) add("structure", json_string(report.structure));
  add_if_known("rank", report.rank);
  add_if_known("condition", report.condition);
  add("method", json_string(report.method));
  if (!report.plan.empty()) add("plan", json_string(report.plan));
  if (!report.use_of_q.empty()) add("use_of_q", json_string(report.use_of_q));
  add_if_known("deflated_fraction", report.deflated_fraction);
  add_if_known("error_bound", report.error_bound);
  if (report.unresolved) add("unresolved", fmt::format("{:.0f}", *report.unresolved));
  add_if_known("bytes", report.bytes);
  add_if_known("peak_bytes", report.peak_bytes);
  if (!report.seconds.empty()) add("seconds", json_number(total_seconds(report)));
  for (const auto& [step, seconds] : report.seconds) add(fmt::format("seconds_{}", step), json_number(seconds));
  for (const auto& measure : report.measures) {
    add(measure.key, json_number(measure.value));
    add(fmt::format("{}_bound", measure.key), json_number(measure.bound));
  }
  add("first", fmt::format("{}", report.first));
  add("count", fmt::format("{}", report.values.size()));
  file.write(report.m ? "  \"singular_values\": [" : "  \"eigenvalues\": [");
  for (std::size_t k = 0; k < report.values.size(); ++k) {
    if (k > 0) file.write(", ");
    file.write(report.values[k]);
  }
  file.write("]\n}\n");
}

}  // namespace sdc::cli
