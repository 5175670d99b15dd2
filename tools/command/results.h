// The outputs of the subcommands.
#pragma once

#include <optional>

#include "progress_bar.h"
#include "report.h"
#include "request.h"
#include "result_source.h"

namespace sdc::cli {

// The pairs or triplets that the request selects among `count`. Fails if its range runs past the end.
Range selected(const Request& request, Index count);

// The option eigenvectors, for a matrix with that many vectors.
std::string use_of_vectors(const Request& request, Index count);

// The one result of the other subcommands, in the format that the name of --output asks for. Commits the file.
void write_array(const Dense& array, const Request& request, OutputFile& out, ProgressBar& progress);

class Results {
 public:
  // Opens every file, so that an unwritable path is refused before the work.
  explicit Results(const Request& request);

  // Fails if the disk cannot hold these vectors of --vectors.
  void require_space(Index n, Index count, bool is_complex) const;
  // The vectors, the decomposition and the plot. The report's values start at that column.
  void write_files(const ResultSource& source, Index first_column, const Report& report, ProgressBar& progress);
  bool writes_vectors() const { return vectors_ || right_vectors_ || saved_; }
  // Writes the values. No file takes its place unless all of them can.
  void finish(const Report& report);
  // As finish, with the summary and the warning. Fails if a measure is over its bound.
  void finish_solve(Report& report, const std::string& warning);

 private:
  bool streams_values() const { return values_ && values_->is_stream(); }
  void write_vectors(const VectorSource& source, Range range, const std::string& path, OutputFile& file,
                     ProgressBar& progress);
  void write_values(const Report& report);

  const Request& request_;
  std::optional<OutputFile> values_, vectors_, right_vectors_, saved_, plot_;
};

}  // namespace sdc::cli
