// The steps that concern all workers of a solve at once.
#include "solver/worker.h"

namespace sdc {

std::vector<Worker> make_workers(Context& context, bool keeps_q, Index order) {
  std::vector<Worker> workers;
  workers.reserve(context.threads());
  for (int i = 0; i < context.threads(); ++i) workers.emplace_back(context, keeps_q, order);
  return workers;
}

void enter_top(std::vector<Worker>& workers) {
  workers[0].tally.is_at_top = true;
  for (auto other = workers.begin() + 1; other != workers.end(); ++other) other->scratch = Scratch();
}

Statistics summarise(const std::vector<Worker>& workers, const Spectrum& spectrum, Method method) {
  Tally total;
  for (const Worker& worker : workers) total += worker.tally;
  return total.statistics(method, largest_magnitude(spectrum.values));
}

}  // namespace sdc
