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

std::string eigenvalue_text(const Report& report) {
  const auto w = report.eigenvalues;
  if (w.empty()) return "none";
  const std::string count =
      std::ssize(w) == report.n ? fmt::format("{}", report.n) : fmt::format("{} of {}", w.size(), report.n);
  return fmt::format("{}, from {:.6g} to {:.6g}", count, w.front(), w.back());
}

std::string json_number(double value) { return std::isfinite(value) ? fmt::format("{}", value) : "null"; }

}  // namespace

void Report::describe(const sdc_eigen* eigen) {
  n = order(eigen);
  is_complex = cli::is_complex(eigen);
  method = method_name(eigen);
  bytes = statistic(eigen, "bytes");
  error_bound = statistic(eigen, "error_bound");
  unresolved = statistic(eigen, "unresolved");
  if (statistic(eigen, "condition") > 1) condition = statistic(eigen, "condition");
  if (method == "superdc" || method == "arrowhead") deflated_fraction = statistic(eigen, "deflated_fraction");
}

std::string summary(const Report& report) {
  std::string text;
  const auto add = [&](std::string_view label, const std::string& value) {
    text += fmt::format("{:<15}{}\n", label, value);
  };
  add("input", printable(report.input));
  add("matrix", fmt::format("{}{}{}, order {}{}", report.is_complex ? "complex" : "real",
                            report.structure.empty() ? "" : " ", report.structure, report.n,
                            report.rank ? fmt::format(", off-diagonal rank {:.0f}", *report.rank) : ""));
  if (report.condition) add("mass matrix", fmt::format("condition {:.3g} at a unit diagonal", *report.condition));
  add("method",
      report.method + (report.bytes ? "" : ", eigenvalues only") +
          (report.deflated_fraction ? fmt::format(", {:.0f}% deflated", 100 * *report.deflated_fraction) : ""));
  if (!report.plan.empty()) add("plan", report.plan);
  add("eigenvalues", eigenvalue_text(report));
  if (report.error_bound) add("error bound", fmt::format("{:.1e} for each eigenvalue", *report.error_bound));
  if (report.unresolved) {
    add("unresolved",
        fmt::format("{:.0f}{}", *report.unresolved, *report.unresolved > 0 ? ", within the error bound of zero" : ""));
  }
  if (report.bytes) add("eigenvectors", fmt::format("held in {}", bytes_text(*report.bytes)));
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
  add("count", fmt::format("{}", report.eigenvalues.size()));
  file.write("  \"eigenvalues\": [");
  for (std::size_t k = 0; k < report.eigenvalues.size(); ++k) {
    if (k > 0) file.write(", ");
    file.write(report.eigenvalues[k]);
  }
  file.write("]\n}\n");
}

}  // namespace sdc::cli
