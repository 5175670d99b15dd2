// Moves one round of panels to or from the block-cyclic layout.
#pragma once

#include <vector>

#include "panels.h"

namespace sdc::mpi {

enum class Cut { kRows, kColumns };

// Both ends are described to MPI as datatypes, so entries are not packed and the panel is the only buffer.
// A panel is column-major with no padding.
class Exchange {
 public:
  // Local, and may throw.
  Exchange(const Team& team, const Layout& layout, sdc_scalar type, Cut cut, const Panels& panels, Index round);

  // Collective.
  void scatter(const double* panel, void* distributed) const;
  void gather(const void* distributed, double* panel) const;

 private:
  // What this rank has in common with each rank.
  class Side {
   public:
    explicit Side(int ranks) : counts(ranks, 0), types(ranks, MPI_BYTE) {}
    Side(const Side&) = delete;
    Side& operator=(const Side&) = delete;
    ~Side();

    // The entries of a column-major array in these rows and columns.
    void select(int rank, const std::vector<Range>& rows, const std::vector<Range>& cols, Index leading,
                sdc_scalar type);

    std::vector<int> counts;
    std::vector<MPI_Datatype> types;
  };

  void move(const void* from, const Side& sent, void* to, const Side& received) const;

  MPI_Comm communicator_;
  Side panel_, distributed_;
  std::vector<int> no_offsets_;
};

inline Index doubles_in(sdc_scalar type) { return type == SDC_C128 ? 2 : 1; }

}  // namespace sdc::mpi
