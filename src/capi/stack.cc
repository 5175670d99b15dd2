// The call that solves a stack of dense matrices.
#include "solver/stack.h"

#include "capi/barrier.h"
#include "capi/last_solve.h"
#include "dense/checks.h"

using namespace sdc;

namespace {

// The entries from the start of the first matrix to the end of the last, as one column.
template <class T>
View<const T> extent_of(Stack<T> stack, Index count, const char* stride_name) {
  const View<T> first = stack.first;
  if (first.empty()) return {};
  const Index one = first.ld * (first.cols - 1) + first.rows;
  if (count > 1 && stack.stride > (std::numeric_limits<Index>::max() / Index{sizeof(T)} - one) / (count - 1))
    fail(SDC_ERR_ARGUMENT, "there cannot be ", count, " matrices with ", stride_name, " = ", stack.stride);
  const Index all = one + (count - 1) * stack.stride;
  return {first.data, all, 1, all};
}

template <class T>
void require_room_for_vectors(const StackProblem<T>& problem, View<const T> input) {
  const auto& [v, stride] = problem.vectors;
  if (problem.count > 1 && stride < v.ld * v.cols)
    fail(SDC_ERR_ARGUMENT, "stride_v is ", stride, "; it must be at least ldv times n, ", v.ld * v.cols);
  const View<const T> output = extent_of(problem.vectors, problem.count, "stride_v");
  const bool is_in_place =
      v.data == input.data && v.ld == problem.a.first.ld && (problem.count == 1 || stride == problem.a.stride);
  if (!is_in_place && (v.data == input.data || overlap_partly<T>(input, output)))
    fail(SDC_ERR_ARGUMENT, "v overlaps a; it must lie apart, or be a itself with the same ldv and stride_v");
}

}  // namespace

sdc_status sdc_eig_stack(sdc_scalar type, char uplo, int64_t n, int64_t count, const void* a, int64_t lda,
                         int64_t stride_a, const sdc_options* opts, double* w, void* v, int64_t ldv, int64_t stride_v) {
  return guarded(__func__, [&] {
    forget_last_solve();
    const StackReport report = with_scalar(type, [&]<class T>(T) {
      StackProblem<T> problem{count, require_flag(uplo, "LUF", "uplo"), {}, {}, {}};
      require_order(n, "n");
      require_count(count, "count");
      require_count(stride_a, "stride_a");
      problem.a = {input_matrix<T>(a, n, count > 0 ? n : 0, lda, "a", "lda"), stride_a};
      problem.values = output_matrix<double>(w, n, count, n, "w", "n");
      const View<const T> input = extent_of(problem.a, count, "stride_a");
      if (v != nullptr && !input.empty()) {
        problem.vectors = {output_matrix<T>(v, n, n, ldv, "v", "ldv"), stride_v};
        require_room_for_vectors(problem, input);
      }
      return run_call(options_of(opts), [&](Context& context) { return solve_stack(problem, context); });
    });
    remember_solve({n, n, count > 0 ? n : 0, type == SDC_C128}, report.statistics, report.warning);
  });
}
