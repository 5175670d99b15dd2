// ScaLAPACK's PDSTEDC. One rank solves, which takes far less time than forming Q, and all form Q.
#include <climits>
#include <string_view>
#include <vector>

#include "decomposition.h"
#include "scalapack.h"
#include "thread_share.h"

namespace sdc::mpi {
namespace {

constexpr int kPositionOfN = 2;
constexpr int kPositionOfDescriptor = 8;
// PDSTEDC's own code for a process outside the grid.
constexpr int kNotInGrid = -602;

// PDSTEDC's info for the arguments as this rank sees them.
int check_arguments(char compz, int n, int iq, int jq, const int* descq, int lwork, int liwork) {
  int info = 0;
  chk1mat_(&n, &kPositionOfN, &n, &kPositionOfN, &iq, &jq, descq, &kPositionOfDescriptor, &info);
  if (info != 0) return info;
  if (compz != 'I' && compz != 'i') return -1;
  if (lwork == -1 || liwork == -1) return 0;
  if (lwork < 1) return -10;
  return liwork < 1 ? -12 : 0;
}

// The same info on all ranks.
int agree_on(const Team& team, int info) {
  int code = info == 0 ? INT_MAX : -info;
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &code, 1, MPI_INT, MPI_MIN, team.communicator()));
  return code == INT_MAX ? 0 : -code;
}

EigenHandle solve_on_first_rank(const Team& team, Progress& progress, int n, const double* d, const double* e) {
  std::unique_ptr<sdc_options, void (*)(sdc_options*)> options(nullptr, sdc_options_destroy);
  std::unique_ptr<sdc_hss, Destroy> a;
  progress.step(0.05, [&] {
    if (team.rank() != 0) return;
    sdc_options* opts = nullptr;
    check(sdc_options_create(&opts));
    options.reset(opts);
    check(sdc_options_set_string(opts, "eigenvectors", "explicit"));
    sdc_hss* made = nullptr;
    check(sdc_hss_create_tridiagonal(SDC_F64, n, d, e, opts, &made));
    a.reset(made);
  });
  EigenHandle eig;
  progress.step(1, [&] {
    sdc_eigen* solved = nullptr;
    if (team.rank() == 0) check(sdc_eig(a.get(), options.get(), &solved));
    eig.reset(solved);
  });
  return eig;
}

void solve(const Team& team, const Grid& grid, int n, double* d, const double* e, double* q, int iq, int jq,
           const int* descq) {
  team.require_same({{"n", n}});
  if (n == 0) return;
  const ThreadShare threads(team);
  Progress progress(team);
  progress.begin_stage("solving", 0.1);
  EigenHandle eig = solve_on_first_rank(team, progress, n, d, e);
  progress.begin_stage("broadcasting", 0.15);
  if (EigenHandle copy = receive_copy(team, progress, eig.get(), 0)) eig = std::move(copy);
  progress.begin_stage("eigenvectors", 1);
  fill_eigenvectors(team, progress, grid, eig.get(), 0, n, SDC_F64, q, iq - 1, jq - 1, descq);
  std::vector<double> w;
  team.together([&] {
    w.resize(n);
    check(sdc_eigenvalues(eig.get(), w.data()));
  });
  progress.finish();
  std::copy(w.begin(), w.end(), d);
}

}  // namespace
}  // namespace sdc::mpi

void sdc_pdstedc_(const char* compz, const int* n, double* d, double* e, double* q, const int* iq, const int* jq,
                  const int* descq, double* work, const int* lwork, int* iwork, const int* liwork, int* info) {
  using namespace sdc::mpi;
  constexpr const char* kName = "sdc_pdstedc";
  *info = kNotInGrid;
  const sdc_status status = guarded(kName, [&] {
    const Grid grid(descq, "descq");
    *info = check_arguments(*compz, *n, *iq, *jq, descq, *lwork, *liwork);
    // A query is local, as in ScaLAPACK.
    if (*lwork == -1 || *liwork == -1) return;
    const Team team(grid);
    *info = agree_on(team, *info);
    if (*info == 0) solve(team, grid, *n, d, e, q, *iq, *jq, descq);
  });
  if (*info < 0) {
    const int argument = -*info;
    if (status == SDC_OK) guarded(kName, [&] { fail(SDC_ERR_ARGUMENT, "argument %d is invalid", argument); });
    constexpr std::string_view kFortranName = "SDC_PDSTEDC";
    pxerbla_(&descq[kContext], kFortranName.data(), &argument, kFortranName.size());
    return;
  }
  *info = status;
  work[0] = 1;
  iwork[0] = 1;
}
