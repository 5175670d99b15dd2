// The one table of times behind every estimate. Only their ratios decide anything, so they serve other machines too.
// Times are one thread's seconds. The formula that uses each lies beside the code that it prices.
#pragma once

#include "runtime/types.h"

namespace sdc {

// scripts/fit-machine rewrites the values. These are from an AMD Zen 3 with OpenBLAS 0.3.21, on one and two threads.
struct Machine {
  // Any solve, and what a tree adds to that.
  double call = 4.8e-06;
  double tree_setup = 1.7e-07;
  // What a second thread adds to our speed and to LAPACK's; the order at which it adds half of that to ours.
  double second_thread = 0.73;
  double lapack_second_thread = 0.67;
  double half_yield_order = 680;

  // A secular equation: setting it up, a root, a deflated root, and a multiply-add for a carried vector.
  double update = 1.1e-07;
  double root = 3e-07;
  double deflated_root = 3.7e-08;
  double carried_product = 8.1e-11;
  // The time of a merge goes with this power of the number of the FMM's nodes, which a loose tol lowers.
  double nodes_exponent = 1.4;
  // Dividing a block; and a pencil's generators, by row and rank.
  double division = 8e-07;
  double pencil_generators = 2.1e-07;
  // An arrowhead's time over a rank-one update's; an entry of a tridiagonal leaf, alone and in a batch.
  double arrowhead_share = 0.77;
  double tridiagonal_leaf_entry = 1.7e-08;
  double batched_leaf_entry = 4.2e-09;
  // Explicit eigenvectors from factors: a multiply-add by rows and by columns, and an entry.
  double row_product = 4.6e-11;
  double column_product = 4.5e-11;
  double forming_entry = 5.6e-09;

  // LAPACK's reduction for each n^2 and n^3; the rest of a back-transformation, for each n^2.
  double reduction_entry = 1.7e-08;
  double reduction_cube = 4.8e-11;
  double back_entry = 1.7e-08;
  // Complex over real, and what the reduction loses outside the cache.
  double complex_factor = 5.6;
  double cache_slowdown = 0.39;
  // The solver for the smallest orders, for each n^2 and n^3; and what eigenvalues alone take of that.
  double small_entry = 2.8e-08;
  double small_cube = 2.7e-10;
  double small_values_share = 0.67;
  // dsterf for each n^2; dstedc for each n^2 and n^3; our own stage for each n, and with vectors for each n^2.
  double sterf_entry = 1.7e-08;
  double stedc_entry = 5.3e-08;
  double stedc_cube = 1.9e-11;
  double own_stage_row = 4.2e-07;
  double own_stage_entry = 4.2e-09;
  // A multiply-add in register tiles, and packing the reflectors for each n^2.
  double tiled_product = 5.1e-11;
  double reflector_entry = 8e-10;
  // The reduction to a band: moving an entry in one sweep; a panel, and all panels for each n^2.
  double sweep_entry = 3.7e-10;
  double panel = 7.3e-06;
  double panel_entry = 6.9e-09;
  // Narrowing a band: a step, an entry of its panel, and one of its square block.
  double narrowing_step = 1.4e-06;
  double narrowing_panel_entry = 7.9e-09;
  double narrowing_entry = 3e-10;
  // dsbtrd, for each n^2 and each diagonal; and zhbtrd over that.
  double chasing_entry = 3e-09;
  double chasing_diagonal = 1.4e-09;
  double complex_chasing = 2.4;

  // Shifted factorizations and their solves, by row, by entry of the factors, and by update of an entry.
  double band_factor_row = 5.1e-09;
  double band_factor_entry = 4.3e-10;
  double band_factor_update = 7e-11;
  double band_solve_row = 7.3e-09;
  double band_solve_entry = 9.1e-10;
  double front_factor_entry = 5.6e-10;
  double front_factor_update = 2.3e-10;
  double front_solve_row = 4.6e-09;
  double front_solve_entry = 6.7e-10;
  // A sparse pair's fronts over a tree's; a graded pair's factorization over a tree's; a pencil's work with B, by row.
  double sparse_front_share = 1;
  double graded_pair_factor = 5;
  double mass_solve_row = 2.9e-08;
  // Preparing the factorizations, in solves; and rotating a tree's fronts, by update of an entry.
  double setup_solves = 17;
  double front_setup_update = 4e-10;
  // The factorizations that find the first eigenvalue's neighbourhood.
  double first_shifts = 17;
  // Slicing: a row of a Sturm count, and for each n k^2 the making orthogonal of k vectors, and of a cluster of them.
  double sturm_row = 3.2e-10;
  double orthogonal_product = 1.5e-10;
  double cluster_product = 3.3e-10;

  // Diagonals of resolvents: of a band, by row and by r^2 for a batch of shifts; of a tree, by row and by its fronts'
  // order and that squared.
  double band_inverse_row = 3.5e-08;
  double band_inverse_product = 1.8e-08;
  double tree_inverse_row = 3e-07;
  double tree_inverse_entry = 1.5e-08;
  double tree_inverse_product = 1.4e-09;

  // A split of method spectral, by row and by the square of the order of its dense blocks.
  double spectral_split = 2e-08;
};

inline constexpr Machine kMachine;

// How many times sooner that many threads finish. Beyond two, where nothing was fitted, all methods follow one law,
// Amdahl's: so their order stays as it is, and none gains more than about ten times again.
inline double speed_up(double threads, double second_thread) {
  constexpr double kSerialShare = 0.05;
  const auto amdahl = [](double count) { return count / (1 + kSerialShare * (count - 1)); };
  return threads < 2 ? 1 : (1 + second_thread) * amdahl(threads) / amdahl(2);
}

// That of our own solvers, which a small order lowers.
inline double own_gain(Index order, int threads, const Machine& machine) {
  return 1 +
         (speed_up(threads, machine.second_thread) - 1) * as_real(order) / (as_real(order) + machine.half_yield_order);
}

}  // namespace sdc
