#include "team.h"

#include <algorithm>

#include "scalapack.h"

namespace sdc::mpi {
namespace {

// MPI counts in 32-bit integers.
constexpr Index kLongestMessage = Index{1} << 30U;
// Asks Cblacs_get for the system context under a grid.
constexpr int kSystemContext = 10;

void require_mpi_running() {
  int started = 0;
  int ended = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&ended);
  if (started == 0 || ended != 0) fail(SDC_ERR_ARGUMENT, "MPI is not running; call between MPI_Init and MPI_Finalize");
}

}  // namespace

Grid::Grid(const int* descriptor, const char* name) {
  require_mpi_running();
  require_pointer(descriptor, name);
  context = descriptor[kContext];
  Cblacs_gridinfo(context, &rows, &cols, &row, &col);
  if (row < 0) fail(SDC_ERR_ARGUMENT, "this process is not in the grid of %s, whose context is %d", name, context);
}

MPI_Comm Grid::communicator() const {
  int handle = 0;
  Cblacs_get(context, kSystemContext, &handle);
  return Cblacs2sys_handle(handle);
}

Team::Team(MPI_Comm parent) {
  require_mpi_running();
  if (parent == MPI_COMM_NULL) fail(SDC_ERR_ARGUMENT, "comm is MPI_COMM_NULL");
  int is_inter = 0;
  check_mpi(MPI_Comm_test_inter(parent, &is_inter));
  if (is_inter != 0) fail(SDC_ERR_ARGUMENT, "comm is an intercommunicator");
  join(parent, 0);
}

Team::Team(const Grid& grid) { join(grid.communicator(), grid.rank()); }

Team::~Team() { MPI_Comm_free(&communicator_); }

void Team::join(MPI_Comm parent, int key) {
  check_mpi(MPI_Comm_split(parent, 0, key, &communicator_));
  MPI_Comm_rank(communicator_, &rank_);
  MPI_Comm_size(communicator_, &size_);
}

void Team::settle(Failure failure) const {
  int culprit = failure.status == SDC_OK ? size_ : rank_;
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &culprit, 1, MPI_INT, MPI_MIN, communicator_));
  if (culprit == size_) return;
  broadcast(&failure, sizeof failure, culprit);
  failure.rank = culprit;
  throw Failure(failure);
}

void Team::require_same(std::initializer_list<NamedValue> values) const {
  for (const auto& [name, value] : values) {
    // The largest complement is the complement of the smallest value.
    std::array<Index, 2> largest{value, ~value};
    check_mpi(MPI_Allreduce(MPI_IN_PLACE, largest.data(), 2, MPI_INT64_T, MPI_MAX, communicator_));
    if (largest[0] != ~largest[1]) fail(SDC_ERR_ARGUMENT, "%s differs between ranks", name);
  }
}

void Team::broadcast(void* data, Index bytes, int root) const {
  for (Index sent = 0; sent < bytes; sent += kLongestMessage) {
    const int length = static_cast<int>(std::min(kLongestMessage, bytes - sent));
    check_mpi(MPI_Bcast(static_cast<char*>(data) + sent, length, MPI_BYTE, root, communicator_));
  }
}

}  // namespace sdc::mpi
