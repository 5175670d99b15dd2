#include "decomposition.h"

#include <bit>
#include <vector>

#include "thread_share.h"

namespace sdc::mpi {
namespace {

Index get(const sdc_eigen* eig, const char* key) {
  double value = 0;
  check(sdc_eigen_get(eig, key, &value));
  return static_cast<Index>(value);
}

Index fingerprint(const std::vector<double>& values) {
  std::uint64_t hash = 0;
  for (const double value : values)
    hash = (std::rotl(hash, 23) ^ std::bit_cast<std::uint64_t>(value)) * 0x9e3779b97f4a7c15U;
  return static_cast<Index>(hash);
}

}  // namespace

EigenHandle receive_copy(const Team& team, Progress& progress, const sdc_eigen* eig, int root) {
  if (team.size() == 1) return nullptr;
  const bool is_root = team.rank() == root;
  Index size = 0;
  progress.step(0.1, [&] {
    if (is_root) check(sdc_eigen_serialize(eig, nullptr, 0, &size));
  });
  team.broadcast(&size, sizeof size, root);
  std::unique_ptr<char[]> bytes;
  progress.step(0.4, [&] {
    bytes = std::make_unique_for_overwrite<char[]>(size);
    if (is_root) check(sdc_eigen_serialize(eig, bytes.get(), size, &size));
  });
  team.broadcast(bytes.get(), size, root);
  EigenHandle copy;
  progress.step(1, [&] {
    sdc_eigen* made = nullptr;
    if (!is_root) check(sdc_eigen_deserialize(bytes.get(), size, &made));
    copy.reset(made);
  });
  return copy;
}

Shape check_copies(const Team& team, const sdc_eigen* eig, sdc_scalar type) {
  Shape shape;
  Index spectrum = 0;
  team.together([&] {
    require_pointer(eig, "eig");
    if (type != SDC_F64 && type != SDC_C128) fail(SDC_ERR_ARGUMENT, "type is %d; it must be SDC_F64 or SDC_C128", type);
    if (type == SDC_F64 && get(eig, "scalar") == SDC_C128) {
      fail(SDC_ERR_ARGUMENT, "type is SDC_F64, but a complex matrix takes complex vectors");
    }
    shape = {get(eig, "n"), get(eig, "count")};
    std::vector<double> w(shape.count);
    check(sdc_eigenvalues(eig, w.data()));
    spectrum = fingerprint(w);
  });
  team.require_same({{"eig", shape.n}, {"eig", shape.count}, {"eig", spectrum}, {"type", type}});
  return shape;
}

}  // namespace sdc::mpi

sdc_status sdc_mpi_broadcast(sdc_eigen** eig, int root, MPI_Comm comm) {
  using namespace sdc::mpi;
  return guarded(__func__, [&] {
    const Team team(comm);
    const ThreadShare threads(team);
    Progress progress(team);
    const bool is_root = team.rank() == root;
    team.together([&] {
      require_pointer(eig, "eig");
      // With no valid root, nobody knows whose handle is an input.
      if (root < 0 || root >= team.size())
        fail(SDC_ERR_ARGUMENT, "root is %d, but comm has %d ranks", root, team.size());
      if (!is_root) *eig = nullptr;
      if (is_root) require_pointer(*eig, "*eig of the root");
    });
    team.require_same({{"root", root}});
    progress.begin_stage("broadcasting", 1);
    EigenHandle copy = receive_copy(team, progress, *eig, root);
    progress.finish();
    if (!is_root) *eig = copy.release();
  });
}
