#include "exchange.h"

#include <utility>

namespace sdc::mpi {
namespace {

// Replaces `type`, one row or column, with the given runs of them, `stride` bytes apart.
void repeat(MPI_Datatype& type, const std::vector<Range>& runs, MPI_Aint stride) {
  std::vector<int> lengths;
  std::vector<MPI_Aint> starts;
  for (const Range& run : runs) {
    lengths.push_back(static_cast<int>(run.size()));
    starts.push_back(run.begin * stride);
  }
  const auto replace_with = [&](MPI_Datatype derived) {
    MPI_Type_free(&type);
    type = derived;
  };
  MPI_Datatype derived = MPI_DATATYPE_NULL;
  check_mpi(MPI_Type_create_resized(type, 0, stride, &derived));
  replace_with(derived);
  check_mpi(MPI_Type_create_hindexed(static_cast<int>(runs.size()), lengths.data(), starts.data(), type, &derived));
  replace_with(derived);
}

// The stretches of `range` that a process holds, counted from the range's start.
std::vector<Range> runs_held(const Axis& axis, Range range, int process) {
  std::vector<Range> runs;
  axis.for_each_run(range, process, [&](Range run) {
    if (runs.empty() || runs.back().end != run.begin - range.begin) runs.push_back({run.begin - range.begin, 0});
    runs.back().end = run.end - range.begin;
  });
  return runs;
}

}  // namespace

Exchange::Side::~Side() {
  for (MPI_Datatype& type : types) {
    if (type != MPI_BYTE) MPI_Type_free(&type);
  }
}

void Exchange::Side::select(int rank, const std::vector<Range>& rows, const std::vector<Range>& cols, Index leading,
                            sdc_scalar type) {
  if (rows.empty() || cols.empty() || rows[0].size() == 0 || cols[0].size() == 0) return;
  const MPI_Aint entry_bytes = doubles_in(type) * static_cast<MPI_Aint>(sizeof(double));
  check_mpi(MPI_Type_contiguous(static_cast<int>(doubles_in(type)), MPI_DOUBLE, &types[rank]));
  repeat(types[rank], rows, entry_bytes);
  repeat(types[rank], cols, entry_bytes * leading);
  check_mpi(MPI_Type_commit(&types[rank]));
  counts[rank] = 1;
}

Exchange::Exchange(const Team& team, const Layout& layout, sdc_scalar type, Cut cut, const Panels& panels, Index round)
    : communicator_(team.communicator()), panel_(team.size()), distributed_(team.size()), no_offsets_(team.size(), 0) {
  const auto panel_of = [&](int rank) {
    const Range part = panels.of(round, rank);
    return cut == Cut::kRows ? std::pair{part, Range{0, layout.cols.size}}
                             : std::pair{Range{0, layout.rows.size}, part};
  };
  const auto [my_rows, my_cols] = panel_of(team.rank());
  for (int rank = 0; rank < team.size(); ++rank) {
    panel_.select(rank, runs_held(layout.rows, my_rows, rank / layout.cols.processes),
                  runs_held(layout.cols, my_cols, rank % layout.cols.processes), my_rows.size(), type);
    const auto [rows, cols] = panel_of(rank);
    distributed_.select(rank, {layout.rows.local(rows).counted_from(layout.row_origin)},
                        {layout.cols.local(cols).counted_from(layout.col_origin)}, layout.leading, type);
  }
}

void Exchange::scatter(const double* panel, void* distributed) const { move(panel, panel_, distributed, distributed_); }

void Exchange::gather(const void* distributed, double* panel) const { move(distributed, distributed_, panel, panel_); }

void Exchange::move(const void* from, const Side& sent, void* to, const Side& received) const {
  check_mpi(MPI_Alltoallw(from, sent.counts.data(), no_offsets_.data(), sent.types.data(), to, received.counts.data(),
                          no_offsets_.data(), received.types.data(), communicator_));
}

}  // namespace sdc::mpi
