// See columns.h.
#include "solver/columns.h"

#include <numeric>

#include "eigmat/dense_factor.h"
#include "eigmat/explicit.h"
#include "eigmat/factored_q.h"

namespace sdc {
namespace {

// Forming this many columns takes less time than the solve did.
constexpr Index kCheapColumns = 32;

bool is_worth_shrinking(const Decomposition& eig, const Options& options) {
  const Method method = eig.statistics.method;
  if (options.method != Method::kAuto || eig.count() == eig.order || method == Method::kSlice) return false;
  // Applying the reflectors to a quarter of the columns takes a third of the reduction's time, and halves the memory.
  const bool is_cheap = eig.transform->has_reflectors() ? 4 * eig.count() <= eig.order : method == Method::kLapack;
  return is_cheap || options.eigenvectors == UseOfQ::kExplicit || eig.count() <= kCheapColumns;
}

// Tails that are stored reach products with Q, and saved files, which do not hold the matrix.
bool has_tails_to_store(const Decomposition& eig) {
  const Method method = eig.statistics.method;
  return (method == Method::kLapack || method == Method::kSlice) && eig.band != nullptr && eig.count() > 0 &&
         !eig.transform->has_reflectors();
}

}  // namespace

void shrink_to_columns(const StructuredMatrix& a, const Context& context, Decomposition& eig) {
  if (!has_tails_to_store(eig) && !is_worth_shrinking(eig, context.options())) return;
  a.visit([&]<class T>(const Form<T>& /*form*/) {
    const double bytes = static_cast<double>(eig.order) * static_cast<double>(eig.count()) * sizeof(T);
    const auto held = static_cast<double>(bytes_held(eig));
    if (bytes >= held || bytes + held > context.memory_limit()) return;
    Decomposition stored = eig.in_stored_coordinates();
    // The columns take in the reflectors, which would outweigh them.
    Transform reflecting;
    reflecting.reflectors = eig.transform->reflectors;
    stored.transform = std::make_shared<const Transform>(std::move(reflecting));
    stored.is_complex = kIsComplex<T>;
    stored.threads = context.threads();
    auto columns = Matrix<T>::uninitialized(eig.order, eig.count());
    form_eigenvectors(stored, 0, 0, columns.view());
    eig.blocks = std::make_shared<const BlockTree>(blocks_of_columns(std::move(columns)));
    std::iota(eig.slots.begin(), eig.slots.end(), 0);
    eig.transform = a.transform;
    eig.band = nullptr;
    eig.statistics.half_bandwidth = 0;
  });
}

}  // namespace sdc
