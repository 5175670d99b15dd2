// See columns.h.
#include "solver/columns.h"

#include <numeric>

#include "eigmat/dense_factor.h"
#include "eigmat/explicit.h"
#include "eigmat/factored_q.h"

namespace sdc {

void shrink_to_columns(const StructuredMatrix& a, const Context& context, Decomposition& eig) {
  // Forming this many columns takes less time than the solve did.
  constexpr Index kCheapColumns = 32;
  const Method method = eig.statistics.method;
  if (eig.count() == eig.order || method == Method::kSlice) return;
  if (method != Method::kLapack && context.options().eigenvectors != UseOfQ::kExplicit && eig.count() > kCheapColumns)
    return;
  a.visit([&]<class T>(const Form<T>& /*form*/) {
    const double bytes = static_cast<double>(eig.order) * static_cast<double>(eig.count()) * sizeof(T);
    const auto held = static_cast<double>(bytes_held(eig));
    if (bytes >= held || bytes + held > context.memory_limit()) return;
    Decomposition stored = eig.in_stored_coordinates();
    stored.is_complex = kIsComplex<T>;
    stored.threads = context.threads();
    auto columns = Matrix<T>::uninitialized(eig.order, eig.count());
    form_eigenvectors(stored, 0, 0, columns.view());
    eig.blocks = std::make_shared<const BlockTree>(blocks_of_columns(std::move(columns)));
    std::iota(eig.slots.begin(), eig.slots.end(), 0);
    eig.band = nullptr;
    eig.statistics.half_bandwidth = 0;
  });
}

}  // namespace sdc
