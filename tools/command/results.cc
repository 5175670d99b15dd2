#include "results.h"

#include <algorithm>
#include <cstdio>
#include <memory>

#include "resources.h"
#include "system/system.h"
#include "write/array_writer.h"
#include "write/plot.h"

namespace sdc::cli {
namespace {

// The shares of the memory limit that a piece of the eigenvectors may take, and all of them at once.
constexpr double kPieceShare = 0.125, kWholeShare = 0.25;
// A few columns gain nothing from larger pieces.
constexpr double kNarrowPieceBytes = 512e6;

// Whether forming `count` columns costs about as much as forming all n.
bool are_many_columns(Index count, Index n) { return count >= n / 16; }

// How many rows or columns to form at once. Many columns cost by the row, so each further piece repeats work.
Index lines_in_piece(Index lines, double line_bytes, bool many_columns, double limit) {
  if (many_columns && static_cast<double>(lines) * line_bytes <= kWholeShare * limit) return lines;
  const double budget = many_columns ? kPieceShare * limit : std::min(kNarrowPieceBytes, kPieceShare * limit);
  const Index most = std::clamp<Index>(static_cast<Index>(budget / line_bytes), 1, lines);
  const Index pieces = (lines + most - 1) / most;
  return (lines + pieces - 1) / pieces;
}

ArrayFormat format_of(const std::string& path) { return array_format(path).value_or(ArrayFormat::kSpaces); }

void require_space_in(const OutputFile& file, const std::string& path, ArrayShape shape) {
  try {
    file.require_space(least_bytes(format_of(path), shape));
  } catch (const Failure& failure) {
    fail("{}; choose some vectors with --range, or keep them all with --save", failure.what());
  }
}

}  // namespace

std::string use_of_vectors(const Request& request, Index count) {
  if (!request.eigenvectors.empty()) return request.eigenvectors;
  if (request.values_only) return "any";
  if (request.vectors.empty() && request.right_vectors.empty()) return "factored";
  if (const auto& range = request.range) {
    if (!are_many_columns(range->count.value_or(range->first < 0 ? -range->first : count - range->first), count))
      return "factored";
  }
  // How many values an interval holds is not known yet.
  return request.interval && !request.range ? "any" : "explicit";
}

Range selected(const Request& request, Index count) {
  const RangeArgument given = request.range.value_or(RangeArgument{});
  const Index first = given.first < 0 ? count + given.first : given.first;
  const Range range{first, given.count.value_or(count - first)};
  if (first < 0 || first > count || range.count > count - first) {
    fail("--range {}:{} runs past the end: there are {} {}{}, counted from 0, or from -1 at the end", given.first,
         given.count ? std::to_string(*given.count) : "", count,
         request.action == Action::kSvd ? "singular values" : "eigenvalues",
         request.interval ? " in the interval" : "");
  }
  return range;
}

void write_array(const Dense& array, const Request& request, OutputFile& out, ProgressBar& progress) {
  hide_status_line();
  ArrayWriter(out, array_format(request.output).value_or(ArrayFormat::kSpaces),
              {array.rows, array.cols, array.values.is_complex})
      .write(array.values.parts.data(), array.rows, array.cols, [&](double share) { progress.show("writing", share); });
  out.commit();
}

Results::Results(const Request& request) : request_(request) {
  if (prints_values(request)) values_.emplace("-");
  if (!request.output.empty()) values_.emplace(request.output);
  if (!request.vectors.empty()) vectors_.emplace(request.vectors);
  if (!request.right_vectors.empty()) right_vectors_.emplace(request.right_vectors);
  if (!request.save.empty()) saved_.emplace(request.save);
  if (!request.plot.empty()) plot_.emplace(request.plot);
}

void Results::require_space(Index n, Index count, bool is_complex) const {
  if (vectors_) require_space_in(*vectors_, request_.vectors, {n, count, is_complex});
}

void Results::write_vectors(const VectorSource& source, Range range, const std::string& path, OutputFile& file,
                            ProgressBar& progress) {
  const Index n = source.rows, width = source.is_complex ? 2 : 1;
  const ArrayShape shape{n, range.count, source.is_complex};
  require_space_in(file, path, shape);
  ArrayWriter writer(file, format_of(path), shape);
  if (n == 0 || range.count == 0) return;

  const Index lines = writer.by_rows() ? n : range.count, length = writer.by_rows() ? range.count : n;
  const Index step = lines_in_piece(lines, static_cast<double>(length * width) * sizeof(double),
                                    are_many_columns(range.count, n), memory_limit(request_));
  const auto piece = std::make_unique_for_overwrite<double[]>(step * length * width);
  for (Index done = 0; done < lines; done += step) {
    const Index size = std::min(step, lines - done);
    // Forming a piece and writing it each get half of its share of the bar.
    const auto reached = [&](double share) { return (done + share * size) / static_cast<double>(lines); };
    progress.confine(reached(0), reached(0.5));
    if (writer.by_rows()) {
      source.form({done, size}, range, piece.get());
    } else {
      source.form({0, n}, {range.first + done, size}, piece.get());
    }
    if (file.is_stream()) hide_status_line();
    progress.confine(reached(0.5), reached(1));
    writer.write(piece.get(), writer.by_rows() ? size : n, writer.by_rows() ? range.count : size,
                 [&](double share) { progress.show("writing", share); });
  }
  progress.confine(0, 1);
}

void Results::write_files(const ResultSource& source, Index first_column, const Report& report, ProgressBar& progress) {
  const Range columns{first_column, std::ssize(report.values)};
  if (vectors_) write_vectors(source.left, columns, request_.vectors, *vectors_, progress);
  if (right_vectors_) write_vectors(source.right, columns, request_.right_vectors, *right_vectors_, progress);
  if (saved_) {
    // Not sdc_eigen_save: a signal could not remove a temporary file that only the library knows of.
    Index size = 0;
    require(source.serialize(nullptr, 0, &size));
    saved_->write_whole(size, [&](void* bytes) {
      require(source.serialize(bytes, size, &size));
      if (saved_->is_stream()) hide_status_line();
    });
  }
  hide_status_line();
  if (plot_) plot_->write(spectrum_svg(report.values, report.first, report.input, report.noun()));
  for (auto* file : {&vectors_, &right_vectors_, &saved_, &plot_}) {
    if (*file) (*file)->finish();
  }
}

void Results::write_values(const Report& report) {
  if (!values_) return;
  if (request_.json) {
    write_json(report, *values_);
  } else {
    const Index count = std::ssize(report.values);
    ArrayWriter(*values_, format_of(request_.output), {count, 1, false, true}).write(report.values.data(), count, 1);
  }
  values_->finish();
}

void Results::finish(const Report& report) {
  // A stream comes last, so that `| head` closing it costs no file.
  const bool streams = streams_values();
  if (!streams) write_values(report);
  for (auto* file : {&vectors_, &right_vectors_, &saved_, &plot_}) {
    if (*file) (*file)->commit();
  }
  if (streams) write_values(report);
  if (values_) values_->commit();
}

void Results::finish_solve(Report& report, const std::string& warning) {
  report.peak_bytes = os::peak_memory();
  // The summary and the warning come last, to stay on the screen. But a pipe may close, and end the command first.
  const bool warns_first = isatty(STDOUT_FILENO) == 0 && streams_values();
  if (warns_first) warn(report.input, warning);
  finish(report);
  if (!request_.quiet) std::fputs(summary(report).c_str(), stderr);
  if (!warns_first) warn(report.input, warning);
  for (const auto& [key, label, value, bound] : report.measures) {
    if (!(value <= bound)) fail("{}: the {} is {:.1e}, over the promised {:.1e}", report.input, label, value, bound);
  }
}

}  // namespace sdc::cli
