#include "capi/last_solve.h"

#include <array>

#include "capi/barrier.h"

namespace sdc {
namespace {

// Plain data, which needs no destructor when the thread ends.
struct LastSolve {
  bool exists = false;
  Shape shape;
  Statistics statistics;
  std::array<char, 512> warning{};
  // Written when it is asked for.
  std::array<char, 512> plan{};
};

thread_local constinit LastSolve last_solve;
thread_local constinit std::optional<DiagonalStatistics> last_diagonal;

}  // namespace

void forget_last_solve() { last_solve = {}; }
void forget_last_diagonal() { last_diagonal.reset(); }
void remember_diagonal(const DiagonalStatistics& statistics) { last_diagonal = statistics; }

std::vector<NamedValue> statistics_table(const Shape& shape, const Statistics& statistics) {
  std::vector<NamedValue> table{{"m", as_real(shape.rows)},
                                {"n", as_real(shape.cols)},
                                {"count", as_real(shape.count)},
                                {"scalar", static_cast<double>(shape.is_complex ? SDC_C128 : SDC_F64)},
                                {"method", static_cast<double>(statistics.method)}};
  for (const auto& [name, field] : kStatisticKeys) table.push_back({name, statistics.*field});
  return table;
}

void remember_solve(const Shape& shape, const Statistics& statistics, std::string_view warning) {
  LastSolve solve{true, shape, statistics, {}, {}};
  warning.copy(solve.warning.data(), solve.warning.size() - 1);
  last_solve = solve;
}

}  // namespace sdc

using namespace sdc;

const char* sdc_last_warning(void) { return last_solve.warning.data(); }

const char* sdc_last_plan(void) {
  try {
    last_solve.statistics.plan.text().copy(last_solve.plan.data(), last_solve.plan.size() - 1);
  } catch (const std::bad_alloc&) {
    return "";
  }
  return last_solve.plan.data();
}

sdc_status sdc_last_statistic(const char* key, double* value) {
  return guarded(__func__, [&] {
    if (key != nullptr && std::string_view(key).starts_with("diagonal_")) {
      if (!last_diagonal) fail(SDC_ERR_ARGUMENT, "this thread's last call for a diagonal failed, or it has made none");
      return look_up(
          {{"diagonal_shifts", as_real(last_diagonal->shifts)}, {"diagonal_rows", as_real(last_diagonal->rows)}}, key,
          value);
    }
    if (!last_solve.exists) fail(SDC_ERR_ARGUMENT, "this thread's last solve failed, or it has made none");
    look_up(statistics_table(last_solve.shape, last_solve.statistics), key, value);
  });
}
