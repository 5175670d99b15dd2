// One thread's share of a divide-and-conquer solve: leaves and updates, and the statistics they give.
#pragma once

#include "runtime/pool.h"
#include "secular/update.h"
#include "solver/solution.h"

namespace sdc {

// The eigenvalues of a block, and Q^H times the vectors that later updates need, by slot.
template <class T>
struct Solved {
  Spectrum spectrum;
  // Transposed, as in a Panel. Only the first `width` vectors are still needed.
  Matrix<T> carried;
  Index width = 0;
};

class alignas(64) Worker {
 public:
  // Factors are kept only with keeps_q.
  Worker(Context& context, bool keeps_q, Index order);

  // Solves a dense Hermitian block, whose lower triangle is read, and carries Q^H basis.
  template <class T>
  Solved<T> solve_leaf(Matrix<T> block, const Matrix<T>& basis, std::vector<FactorPtr>& factors);

  // Adds weight z z^H, where z is the last carried vector, which is used up.
  template <class T>
  void add_rank_one(Solved<T>& solved, double weight, const Tolerance& tolerance, int threads,
                    std::vector<FactorPtr>& factors);

  // Adds the row and column `tip`, whose border is z, by slot. `carried` has a row for the tip too.
  void add_border(Spectrum& spectrum, const double* z, Index z_stride, Tip tip, Index rows, Panel carried,
                  const Tolerance& tolerance, int threads, std::vector<FactorPtr>& factors);

  void note_norm(double norm) { largest_norm_ = std::max(largest_norm_, norm); }
  void note_dividing(double seconds) { seconds_divide_ += seconds; }
  // The top node's updates follow, all on the first worker. It needs the most memory, so the others give up theirs.
  static void enter_top(std::vector<Worker>& workers);

  // `spectrum` is that of the whole matrix.
  static Statistics summarise(const std::vector<Worker>& workers, const Spectrum& spectrum, Method method);

 private:
  void finish_update(Update update, Buffer<Complex> phases, Panel carried, int threads,
                     std::vector<FactorPtr>& factors);
  void keep(FactorPtr factor, std::vector<FactorPtr>& factors);

  Context& context_;
  bool keeps_q_;
  // Holds the factors; null without keeps_q.
  std::shared_ptr<Pool> pool_;
  std::size_t pool_bytes_counted_ = 0;
  Scratch scratch_;
  UpdateTally tally_;
  double seconds_divide_ = 0;
  double seconds_leaves_ = 0;
  double largest_norm_ = 0;
  double slow_root_fraction_ = 0;
  bool is_at_top_ = false;
};

std::vector<Worker> make_workers(Context& context, bool keeps_q, Index order);

// From a solve of 2^exponent times the stored form.
Solution make_solution(Spectrum spectrum, int exponent, BlockTree blocks, const Statistics& statistics,
                       const Request& request);

}  // namespace sdc
