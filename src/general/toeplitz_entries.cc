// Both cases come from E(x, y) = sum_{p, q} t_{p-q} exp(-i p x + i q y). Shifting p and q by one leaves the edges:
//
//   (1 - exp(i (y - x))) E = a(x) - exp(i n y) a'(x) + b(y) - exp(-i m x) b'(y),
//
// with a = sum_{0 <= p < m} t_p exp(-i p x), a' = sum_{0 < p < m} t_{p-n} exp(-i p x), b = sum_{0 < q < n} t_{-q}
// exp(i q y) and b' = sum_{0 < q <= n} t_{m-q} exp(i q y). The angles are whole multiples of one step, so nothing
// cancels in them.
#include "general/toeplitz_entries.h"

#include "matrix/fft.h"

namespace sdc {
namespace {

// Entry j is the sum over first <= d < end of term(d) exp(-2 pi i d j / length).
template <class Term>
Buffer<Complex> sums_on_grid(const Fft& fft, Index length, Index first, Index end, const Term& term) {
  Buffer<Complex> sums(length, Complex{});
  for (Index d = first; d < end; ++d) sums[(d % length + length) % length] += term(d);
  Buffer<Complex> work(fft.work_length());
  fft.run(sums.data(), work.data());
  checkpoint();
  return sums;
}

double signed_sine(Index m, Index period) { return m < 0 ? -exact_sine(-m, period) : exact_sine(m, period); }

}  // namespace

template <class T>
ToeplitzEntries<T>::ToeplitzEntries(Index m, Index n, std::span<const T> t, bool is_reversed, Index leaf_size)
    : sizes_{m, n}, is_reversed_(is_reversed), trees_(make_trees(leaf_size)), nearest_(n) {
  set_generators(t);
  for (const Index side : {0, 1})
    largest_[side] = largest_entry<T>(generators_[side].view().row_range(side == 0 ? kTerms / 2 : 0, kTerms / 2));
  // Reversing a sine vector changes the sign of every other one. For Fourier vectors see transforms().
  for (Index k = 1; is_reversed && !kIsComplex<T> && k < n; k += 2) {
    nearest_[k] = -nearest_[k];
    for (Index l = 0; l < kTerms; ++l) generators_[1](l, k) = -generators_[1](l, k);
  }
}

template <class T>
std::array<Tree, 2> ToeplitzEntries<T>::make_trees(Index leaf_size) const {
  return paired_trees(sizes_[0], sizes_[1], leaf_size, [&](const TreeNode& rows, const TreeNode& cols) {
    const Index middle = rows.begin + rows.size / 2;
    Index k = std::clamp(middle * sizes_[1] / sizes_[0] - 2, cols.begin, cols.end());
    while (k < cols.end() && nearest_row(k) < middle) ++k;
    return std::pair(rows.size / 2, k - cols.begin);
  });
}

// exp(i e / 2) E(x_j, y_k) for each column and its nearest row, where e = y_k - x_j. The sum of exp(i q e) along a
// diagonal is an integral over q, up to a factor, and each term of the integrand's power series takes one transform.
template <class T>
Buffer<Complex> ToeplitzEntries<T>::nearest_sums(std::span<const T> t) const {
  const Index m = sizes_[0];
  const Index n = sizes_[1];
  const auto fft = make_fft(period(0));
  Buffer<Complex> sums(n, Complex{});
  // n e / 2, which is at most pi / 2, and the coefficient that the series has reached.
  Buffer<double> spans(n);
  Buffer<Complex> coefficients(n, as_real(n) / 2);
  for (Index k = 0; k < n; ++k)
    spans[k] = std::numbers::pi * as_real(n) * as_real(half_angle(nearest_row(k), k, -1)) / as_real(joint_period());
  const double widest = largest_entry<double>({spans.data(), n, 1, 1});
  // The ends of each diagonal, on a scale from -1 to 1, to the power that the series has reached.
  Buffer<double> lower(t.size(), 1);
  Buffer<double> upper(t.size(), 1);
  double bound = 1;
  for (Index power = 1; bound > kEps / 16; bound *= widest / as_real(++power)) {
    const Buffer<Complex> terms = sums_on_grid(*fft, period(0), 1 - n, m, [&](Index d) {
      lower[d + n - 1] *= as_real(2 * std::max<Index>(0, -d) - n) / as_real(n);
      upper[d + n - 1] *= as_real(2 * std::min(n, m - d) - n) / as_real(n);
      return t[d + n - 1] * (upper[d + n - 1] - lower[d + n - 1]);
    });
    for (Index k = 0; k < n; ++k) {
      sums[k] += coefficients[k] * terms[step(nearest_row(k))];
      coefficients[k] *= Complex(0, spans[k] / as_real(power + 1));
    }
  }
  for (Index k = 0; k < n; ++k) {
    const double half = spans[k] / as_real(n);
    sums[k] *= std::polar(half == 0 ? 1 : half / std::sin(half), spans[k]);
  }
  return sums;
}

template <class T>
void ToeplitzEntries<T>::set_generators(std::span<const T> t) {
  const Index m = sizes_[0];
  const Index n = sizes_[1];
  const auto on_side = [&](Index side, Index first, Index end, Index offset) {
    return sums_on_grid(*make_fft(period(side)), period(side), first, end,
                        [&](Index d) { return t[d + offset + n - 1]; });
  };
  const Buffer<Complex> a = on_side(0, 0, m, 0);
  const Buffer<Complex> a_far = on_side(0, 1, m, -n);
  const Buffer<Complex> b = on_side(1, 1 - n, 0, 0);
  const Buffer<Complex> b_far = on_side(1, -n, 0, m);
  const Buffer<Complex> nearest = nearest_sums(t);
  generators_ = {Matrix<T>::uninitialized(kTerms, m), Matrix<T>::uninitialized(kTerms, n)};
  const auto set = [&](Index side, Index i, std::array<T, kTerms> terms) {
    std::ranges::copy(terms, &generators_[side](0, i));
  };
  const double scale = 1 / std::sqrt(as_real(joint_period()));
  if constexpr (kIsComplex<T>) {
    for (Index j = 0; j < m; ++j) set(0, j, {scale / 2, Complex(0, scale / 2) * (a[j] - a_far[j])});
    for (Index k = 0; k < n; ++k) {
      set(1, k, {Complex(0, 1) * (b[k] - b_far[k]), 1});
      nearest_[k] = scale * nearest[k];
    }
  } else {
    const auto sign_of = [](Index i) { return i % 2 == 0 ? 1.0 : -1.0; };
    for (Index j = 0; j < m; ++j) {
      const double sine = 4 * scale * exact_sine(j + 1, m + 1);
      set(0, j,
          {-sine, -sign_of(j) * sine, -4 * scale * a[j + 1].imag(),
           -4 * scale * (unit_root(j + 1, period(0)) * a_far[j + 1]).imag()});
    }
    for (Index k = 0; k < n; ++k) {
      const Index j = nearest_row(k);
      const Complex back_x = unit_root(j + 1, period(0));
      const Complex back_y = unit_root(k + 1, period(1));
      const double sine = exact_sine(k + 1, n + 1);
      set(1, k, {b[k + 1].imag(), (std::conj(back_y) * b_far[k + 1]).imag(), sine, sign_of(k) * sine});
      // A product of two sines has a term in E(x, y), and one in E(x, -y), which does not cancel.
      const Complex edges = a[j + 1] + sign_of(k) * std::conj(back_y) * a_far[j + 1] + std::conj(b[k + 1]) +
                            sign_of(j) * std::conj(back_x * b_far[k + 1]);
      const Complex mirrored = unit_root(j + 1, 2 * period(0)) * unit_root(k + 1, 2 * period(1)) * edges /
                               Complex(0, 2 * exact_sine(half_angle(j, k, 1), joint_period()));
      const Complex half_gap =
          std::polar(1.0, std::numbers::pi * as_real(half_angle(j, k, -1)) / as_real(joint_period()));
      nearest_[k] = 2 * scale * (half_gap * nearest[k] - mirrored).real();
    }
  }
}

template <class T>
std::array<Transform, 2> ToeplitzEntries<T>::transforms() const {
  std::array<Transform, 2> both;
  for (const Index side : {0, 1}) {
    const Index size = sizes_[side];
    both[side].fast = kIsComplex<T> ? FastTransform::kFourier : FastTransform::kSine;
    for (Index i = 0; kIsComplex<T> && i < size; ++i) {
      // A reversed Fourier vector is that of the opposite angle, times a phase.
      const bool turns_back = side == 1 && is_reversed_;
      const Index opposite = (size - i) % size;
      if (turns_back) both[side].permutation.push_back(static_cast<Slot>(opposite));
      both[side].phases.push_back(turns_back ? unit_root(opposite, 2 * size) : std::conj(unit_root(i, 2 * size)));
    }
  }
  return both;
}

template <class T>
double ToeplitzEntries<T>::kernel(Index j, Index k) const {
  const double gap = signed_sine(half_angle(j, k, -1), joint_period());
  return 1 / (kIsComplex<T> ? gap : 4 * gap * exact_sine(half_angle(j, k, 1), joint_period()));
}

template <class T>
T ToeplitzEntries<T>::entry(Index j, Index k) const {
  if (2 * std::abs(half_angle(j, k, -1)) <= period(1) && j == nearest_row(k)) return nearest_[k];
  T sum{};
  for (Index l = 0; l < kTerms; ++l) sum += times(generators_[0](l, j), generators_[1](l, k));
  return kernel(j, k) * sum;
}

template <class T>
Matrix<T> ToeplitzEntries<T>::Side::entries(const std::vector<Index>& rows, const std::vector<Index>& cols) const {
  auto block = Matrix<T>::uninitialized(std::ssize(rows), std::ssize(cols));
  for (Index c = 0; c < block.cols(); ++c) {
    for (Index r = 0; r < block.rows(); ++r)
      block(r, c) = side_ == 0 ? c_.entry(rows[r], cols[c]) : conjugate(c_.entry(cols[c], rows[r]));
  }
  return block;
}

// The other side's terms need not be smooth, but K is. So each proxy gives a sample for each real part of this side's
// terms, and those span the entries of all the indices near it.
template <class T>
Interpolation ToeplitzEntries<T>::Side::interpolate(Index node, const Skeleton& candidates, double tolerance,
                                                    const std::vector<std::optional<Skeleton>>& /*deeper*/,
                                                    Context& context) const {
  const Index other = 1 - side_;
  const Index size = c_.sizes_[other];
  const TreeNode& across = c_.trees_[other][node];
  // Under the Fourier transform the indices lie on a circle.
  const Index before = kIsComplex<T> ? (size - across.size) / 2 : across.begin;
  const double largest = std::max(c_.largest_[0] * std::sqrt(as_real(c_.joint_period())), c_.largest_[1]);
  const double accuracy = tolerance >= largest ? 1 : std::max(kEps, tolerance / largest);
  Skeleton proxies;
  const auto add = [&](Index index, double weight) {
    proxies.rows.push_back((index + size) % size);
    proxies.weights.push_back(weight);
  };
  sample_distances(before, accuracy, [&](Index distance, double weight) { add(across.begin - distance, weight); });
  sample_distances(size - across.size - before, accuracy,
                   [&](Index distance, double weight) { add(across.end() - 1 + distance, weight); });

  constexpr Index kSamples = kTerms * kParts<T>;
  auto samples = Matrix<double>::uninitialized(kSamples * std::ssize(proxies.rows), std::ssize(candidates.rows));
  if (samples.empty()) return {{}, Matrix<double>(samples.cols(), 0)};
  const View<const double> own = as_doubles(c_.generators_[side_].view());
  for (Index p = 0; p < std::ssize(proxies.rows); ++p) {
    const Index proxy = proxies.rows[p];
    std::array<double, kSamples> bounds{};
    for (Index s = 0; s < kSamples; ++s) {
      const bool depends_on_t = (s < kSamples / 2) == (other == 1);
      bounds[s] = proxies.weights[p] *
                  (depends_on_t ? c_.largest_[other] : std::abs(c_.generators_[other](s / kParts<T>, proxy)));
    }
    for (Index c = 0; c < samples.cols(); ++c) {
      const Index i = candidates.rows[c];
      const double kernel = side_ == 0 ? c_.kernel(i, proxy) : c_.kernel(proxy, i);
      for (Index s = 0; s < kSamples; ++s) samples(kSamples * p + s, c) = bounds[s] * kernel * own(s, i);
    }
  }
  return interpolate_columns(samples, candidates.weights, tolerance, context);
}

template class ToeplitzEntries<double>;
template class ToeplitzEntries<Complex>;

}  // namespace sdc
