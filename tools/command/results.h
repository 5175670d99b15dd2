// The outputs of the subcommands.
#pragma once

#include <optional>

#include "progress_bar.h"
#include "report.h"
#include "request.h"

namespace sdc::cli {

// The eigenpairs that the request selects among `count`. Fails if its range runs past the end.
Range selected(const Request& request, Index count);

// Whether forming `count` columns of Q costs about as much as forming all n.
inline bool are_many_columns(Index count, Index n) { return count >= n / 16; }

// The one result of the other subcommands, in the format that the name of --output asks for. Commits the file.
void write_array(const Dense& array, const Request& request, OutputFile& out, ProgressBar& progress);

class Results {
 public:
  // Opens every file, so that an unwritable path is refused before the work.
  explicit Results(const Request& request);

  // Fails if the disk cannot hold these eigenvectors.
  void require_space(Index n, Index count, bool is_complex) const;
  // The eigenvectors, the decomposition `saved` and the plot. The report's eigenvalues start at that column of Q.
  void write_files(const sdc_eigen* eigen, Index first_column, const sdc_eigen* saved, const Report& report,
                   ProgressBar& progress);
  bool streams_values() const { return values_ && values_->is_stream(); }
  // Writes the eigenvalues. No file takes its place unless all of them can.
  void finish(const Report& report);

 private:
  void write_vectors(const sdc_eigen* eigen, Range range, ProgressBar& progress);
  void write_values(const Report& report);

  const Request& request_;
  std::optional<OutputFile> values_, vectors_, saved_, plot_;
};

}  // namespace sdc::cli
