#include "verdict.h"

#include <sstream>

namespace sdc::test {
namespace {

// Unlike std::max, keeps a NaN.
void raise_to(Long& worst, Long value) { worst = value > worst || wide::isnan(value) ? value : worst; }

struct Answers {
  std::vector<double> w, values_alone;
  Matrix<Complex> applied, formed;
  // The place of w[0] in the spectrum.
  Index first = 0;
};

// A plane rotation that zeroes a(p, q).
void rotate(Matrix<Wide>& a, Index p, Index q) {
  const Long size = wide::abs(a(p, q));
  const Long cotangent = (a(q, q).real() - a(p, p).real()) / (2 * size);
  const Long tangent = wide::copysign(Long(1), cotangent) / (wide::abs(cotangent) + wide::hypot(Long(1), cotangent));
  const Long cosine = 1 / wide::hypot(Long(1), tangent);
  const Wide sine = tangent * cosine * a(p, q) / size;
  for (Index i = 0; i < a.rows(); ++i) {
    if (i == p || i == q) continue;
    const Wide first = a(i, p);
    a(p, i) = wide::conj(a(i, p) = cosine * first - wide::conj(sine) * a(i, q));
    a(q, i) = wide::conj(a(i, q) = sine * first + cosine * a(i, q));
  }
  a(p, p) -= tangent * size;
  a(q, q) += tangent * size;
  a(p, q) = a(q, p) = 0;
}

::testing::AssertionResult settle(const Sample& sample, const std::vector<Long>& exact, const Answers& answers,
                                  double limit) {
  const Matrix<Wide>& a = sample.entries;
  const Index n = a.rows();
  const Index count = std::ssize(answers.w);
  const Long norm =
      std::max<Long>({-exact.front(), exact.back(), sample.largest_term, std::numeric_limits<Long>::min()});
  Long values = 0;
  Long residual = 0;
  Long orthogonality = 0;
  for (Index k = 0; k < count; ++k) {
    for (const double value : {answers.w[k], answers.values_alone[k]})
      raise_to(values, wide::abs(value - exact[answers.first + k]) / norm);
    for (const Matrix<Complex>* q : {&answers.applied, &answers.formed}) {
      Long misfit = 0;
      Long overlap = 0;
      for (Index i = 0; i < n; ++i) {
        Wide image = -Wide((*q)(i, k)) * static_cast<Long>(answers.w[k]);
        for (Index j = 0; j < n; ++j) image += a(i, j) * Wide((*q)(j, k));
        misfit += wide::norm(image);
      }
      for (Index i = 0; i < count; ++i) {
        Wide product = i == k ? -1 : 0;
        for (Index j = 0; j < n; ++j) product += wide::conj(Wide((*q)(j, i))) * Wide((*q)(j, k));
        overlap += wide::norm(product);
      }
      raise_to(residual, wide::sqrt(misfit) / norm);
      raise_to(orthogonality, wide::sqrt(overlap));
    }
  }
  const bool ascending = std::ranges::is_sorted(answers.w) && std::ranges::is_sorted(answers.values_alone);
  if (ascending && values <= limit && residual <= limit && orthogonality <= limit) return ::testing::AssertionSuccess();
  std::ostringstream text;
  text.precision(3);
  text << "in bounds: values " << values / limit << ", residual " << residual / limit << ", orthogonality "
       << orthogonality / limit << (ascending ? "" : "; not ascending");
  return ::testing::AssertionFailure() << text.str();
}

// Holds if double precision leaves no doubt: its own rounding and each difference take a share of the bound.
bool plainly_right(const Sample& sample, const EigenHandle& eig, const Answers& answers, double limit) {
  const double share = limit / 4;
  const double slack = 2 * share - bound(sample.entries.rows());
  const double norm = std::max(-answers.w.front(), answers.w.back());
  const auto close = [&](double x, double y) { return std::abs(x - y) <= share * norm; };
  return std::ranges::equal(answers.w, answers.values_alone, close) && std::ranges::is_sorted(answers.values_alone) &&
         distance<Complex>(answers.applied, answers.formed) <= share / 2 &&
         accurate(sample.rounded(), eig, slack, slack);
}

struct Trial {
  Recipe recipe;
  const char* method;
  double tol = 0;
  // Of each measure, over the norm.
  double limit = bound(recipe.n);
};

Trial draw_trial(std::uint64_t seed) {
  Random random(~seed);
  const auto pick = [&](const auto& choices) { return choices[random.bits() % choices.size()]; };
  const auto kind = random.bits() % (static_cast<unsigned>(Constructor::kToeplitz) + 4);
  const auto constructor = static_cast<Constructor>(kind < 3 ? kind % 2 : (kind - 3) % constructors().size());
  const Index span = pick(std::array{24, 40, 40, 72});
  // Smaller matrices are read whole from their products, not sampled.
  const bool sampled =
      seed % 4 == 0 && (constructor == Constructor::kMatvec || constructor == Constructor::kMatvecAndEntries);
  const Index n = (sampled ? 129 : 1) + static_cast<Index>(random.bits() % span);
  const bool is_complex = random.bits() % 3 == 0;
  const double scale = pick(std::array{1.0, 1.0, 1.0, 1e150, 1e-150, 1e295, 1e-270});
  return {{constructor, n, is_complex, seed, true, scale},
          pick(std::array{"superdc", "superdc", "superdc", "arrowhead", "arrowhead", "lapack"})};
}

::testing::AssertionResult judge(Trial trial) {
  const Index n = trial.recipe.n;
  auto verdict = ::testing::AssertionFailure();
  try {
    const Sample sample = make_sample(trial.recipe);
    Settings settings = Settings().integer("leaf_size", 8).integer("threads", 1);
    const HssHandle a = sample.build(settings);
    if (!fits(trial.method, a, trial.recipe)) trial.method = "superdc";
    settings.text("method", trial.method).real("tol", trial.tol);
    std::vector<double> values_alone(n);
    ok(sdc_eigvals(a.get(), settings, values_alone.data()));
    const EigenHandle eig = solve(a, settings);
    Answers answers{eigenvalues(eig), values_alone, dense_q<Complex>(eig), Matrix<Complex>(n, n)};
    ok(sdc_eigenvectors(eig.get(), 0, n, SDC_C128, answers.formed.data(), n));
    if (plainly_right(sample, eig, answers, trial.limit)) return ::testing::AssertionSuccess();
    verdict = settle(sample, wide_eigenvalues(sample.entries), answers, trial.limit);
  } catch (const std::runtime_error& error) {
    verdict << error.what();
  }
  return verdict << " (" << trial.recipe << ", method " << trial.method << ", tol " << trial.tol << ")";
}

// At zero, at eigenvalues and between them.
void require_right_counts(const HssHandle& a, const sdc_options* options, const std::vector<Long>& exact, Long doubt,
                          Random& random) {
  const auto any = [&] { return exact[random.bits() % exact.size()]; };
  for (const Long& place : {Long(0), any(), any(), (any() + any()) / 2}) {
    const auto shift = static_cast<double>(place);
    Index count = -1;
    ok(sdc_count_below(a.get(), shift, options, &count));
    if (count < std::ranges::lower_bound(exact, shift - doubt) - exact.begin() ||
        count > std::ranges::upper_bound(exact, shift + doubt) - exact.begin()) {
      throw std::runtime_error("a wrong count, " + std::to_string(count));
    }
  }
}

}  // namespace

std::vector<Long> wide_eigenvalues(Matrix<Wide> a) {
  const Index n = a.rows();
  Long square = 0;
  for (Index i = 0; i < n * n; ++i) square += wide::norm(a.data()[i]);
  for (bool rotated = true; rotated;) {
    rotated = false;
    for (Index q = 1; q < n; ++q) {
      for (Index p = 0; p < q; ++p) {
        if (wide::norm(a(p, q)) <= 1e-44 * square) continue;
        rotate(a, p, q);
        rotated = true;
      }
    }
  }
  std::vector<Long> values(n);
  for (Index i = 0; i < n; ++i) values[i] = a(i, i).real();
  std::ranges::sort(values);
  return values;
}

::testing::AssertionResult keeps_promise(std::uint64_t seed) { return judge(draw_trial(seed)); }

::testing::AssertionResult keeps_promise_in_part(std::uint64_t seed) {
  Recipe recipe = draw_trial(seed).recipe;
  // Jacobi's method is slow.
  const Index n = recipe.n = std::min<Index>(recipe.n, 48);
  Random random(seed);
  const auto first = static_cast<Index>(seed % 3 == 0 ? 0 : random.bits() % n);
  const auto count = static_cast<Index>(seed % 6 == 0 ? n : 1 + random.bits() % (n - first));
  auto verdict = ::testing::AssertionFailure();
  try {
    const Sample sample = make_sample(recipe);
    const std::vector<Long> exact = wide_eigenvalues(sample.entries);
    const Settings settings = Settings().integer("leaf_size", 8).integer("threads", 1).text("method", "slice");
    const HssHandle a = sample.build(settings);
    require_right_counts(a, settings, exact,
                         bound(n) * std::max<Long>({-exact.front(), exact.back(), sample.largest_term}), random);
    std::vector<double> values_alone(count);
    ok(sdc_eigvals_range(a.get(), first, count, settings, values_alone.data()));
    const EigenHandle eig = solve_range(a, first, count, settings);
    Answers answers{eigenvalues(eig), values_alone, dense_q<Complex>(eig), Matrix<Complex>(n, count), first};
    ok(sdc_eigenvectors(eig.get(), 0, count, SDC_C128, answers.formed.data(), n));
    verdict = settle(sample, exact, answers, bound(n));
  } catch (const std::runtime_error& error) {
    verdict << error.what();
  }
  return verdict << " (" << recipe << ", " << count << " eigenpairs from " << first << ")";
}

::testing::AssertionResult keeps_spectral_promise(std::uint64_t seed) {
  const double tol = std::array{0.0, 0.0, 0.0, 1e-6, 1e-13}.at(seed % 5);
  return judge({draw_trial(seed).recipe, "spectral", tol, 1000 * (tol > 0 ? tol : 1e-10)});
}

}  // namespace sdc::test
