// Times one job of superdc, splits the time by stage, and prints one line of JSON.
#include <sys/resource.h>

#include <cstdio>
#include <fstream>
#include <map>

#include "dense/random.h"
#include "eigmat/decomposition.h"
#include "problems.h"
#include "runtime/context.h"
#include "status.h"

extern "C" [[gnu::weak]] char* openblas_get_config();

using namespace sdc;
using namespace sdc::bench;

namespace {

constexpr const char* kUsage =
    "usage: race MATRIX N JOB [KEY=VALUE...]\n"
    "       race about\n"
    "MATRIX: %s\n"
    "JOB: values, factored, explicit, apply:VECTORS, or write:FILE to save a real matrix for a peer\n"
    "KEY: an option of the library; seconds=S to repeat for; once=S to repeat no call that takes longer\n";

constexpr Index kLeastWarmRuns = 3;

using Figures = std::map<std::string, double>;
using HssHandle = std::unique_ptr<sdc_hss, decltype(&sdc_hss_destroy)>;
using EigenHandle = std::unique_ptr<sdc_eigen, decltype(&sdc_eigen_destroy)>;

double peak_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * 1024;
}

class Race {
 public:
  Race(const std::string& matrix, Index n, std::string job) : problem_(make_problem(matrix, n)), job_(std::move(job)) {
    sdc_options* options = nullptr;
    ok(sdc_options_create(&options));
    options_.reset(options, sdc_options_destroy);
    set("eigenvectors", job_ == "explicit" ? "explicit" : "factored");
  }

  void set(const std::string& key, const std::string& value) {
    if (key == "seconds") {
      budget_ = std::stod(value);
    } else if (key == "once") {
      once_ = std::stod(value);
    } else if (key == "method" || key == "secular" || key == "eigenvectors") {
      ok(sdc_options_set_string(options_.get(), key.c_str(), value.c_str()));
    } else if (key.ends_with("tol")) {
      ok(sdc_options_set_real(options_.get(), key.c_str(), std::stod(value)));
    } else {
      ok(sdc_options_set_int(options_.get(), key.c_str(), std::stoll(value)));
    }
  }

  Figures run() const {
    if (job_.starts_with("write:")) return write(job_.substr(job_.find(':') + 1));
    if (job_.starts_with("apply:")) return time_products(std::stoll(job_.substr(job_.find(':') + 1)));
    if (job_ == "values" || job_ == "factored" || job_ == "explicit") return median_of([&] { return solve(); });
    throw std::invalid_argument("no job is named " + job_);
  }

 private:
  // The figures of the warm run of median time, or of the first call if that is too long to repeat.
  Figures median_of(const std::function<Figures()>& call) const {
    Figures first = call();
    const double peak = peak_bytes();
    std::vector<Figures> warm;
    const Stopwatch total;
    while (first["seconds"] <= once_ && (std::ssize(warm) < kLeastWarmRuns || total.seconds() < budget_)) {
      warm.push_back(call());
    }
    std::ranges::sort(warm, {}, [](const Figures& run) { return run.at("seconds"); });
    Figures median = warm.empty() ? first : warm[warm.size() / 2];
    median["first"] = first["seconds"];
    median["warm_runs"] = static_cast<double>(warm.size());
    median["peak_bytes"] = peak;
    median["n"] = static_cast<double>(problem_->n);
    return median;
  }

  sdc_scalar scalar() const { return problem_->is_complex ? SDC_C128 : SDC_F64; }
  Index doubles_a_column() const { return problem_->is_complex ? 2 * problem_->n : problem_->n; }

  HssHandle construct() const {
    sdc_hss* a = nullptr;
    ok(problem_->create(options_.get(), &a));
    return {a, sdc_hss_destroy};
  }

  EigenHandle decompose(const HssHandle& a) const {
    sdc_eigen* eig = nullptr;
    ok(sdc_eig(a.get(), options_.get(), &eig));
    return {eig, sdc_eigen_destroy};
  }

  Figures solve() const {
    const Index n = problem_->n;
    std::vector<double> values(n);
    Figures figures;
    const Stopwatch watch;
    const HssHandle a = construct();
    figures["seconds_construct"] = watch.seconds();
    const EigenHandle eig = job_ == "values" ? EigenHandle(nullptr, sdc_eigen_destroy) : decompose(a);
    ok(eig ? sdc_eigenvalues(eig.get(), values.data()) : sdc_eigvals(a.get(), options_.get(), values.data()));
    Buffer<double> q(job_ == "explicit" ? doubles_a_column() * n : 0);
    if (!q.empty()) ok(sdc_eigenvectors(eig.get(), 0, n, scalar(), q.data(), n));
    const double seconds = watch.seconds();
    ok(sdc_hss_get(a.get(), "rank", &figures["rank"]));
    if (eig) {
      for (const auto& statistic : kStatisticKeys)
        ok(sdc_eigen_get(eig.get(), statistic.name, &figures[statistic.name]));
      for (const char* key : {"method", "bytes"}) ok(sdc_eigen_get(eig.get(), key, &figures[key]));
    }
    // The statistic of this name leaves out construction and the entries of Q.
    figures["seconds"] = seconds;
    return figures;
  }

  Figures time_products(Index vectors) const {
    const Index n = problem_->n;
    const EigenHandle eig = decompose(construct());
    Matrix<double> x = Random(1).normal_matrix<double>(doubles_a_column(), vectors);
    return median_of([&] {
      const Stopwatch watch;
      ok(sdc_apply_Q(eig.get(), 'N', scalar(), vectors, x.data(), n, x.data(), n));
      return Figures{{"seconds", watch.seconds()}};
    });
  }

  // Raw doubles: our eigenvalues, to check the peer's, and then the matrix in lower band storage.
  Figures write(const std::string& path) const {
    if (problem_->is_complex) throw std::invalid_argument("the peers take real matrices only");
    const Index n = problem_->n;
    std::ofstream out(path, std::ios::binary);
    const auto put = [&](double x) { out.write(reinterpret_cast<const char*>(&x), sizeof x); };
    std::vector<double> values(n);
    ok(sdc_eigvals(construct().get(), options_.get(), values.data()));
    for (const double value : values) put(value);
    const Index rows = problem_->entry ? n : problem_->band.rows();
    for (Index j = 0; j < n; ++j) {
      for (Index k = 0; k < rows; ++k) {
        put(j + k >= n ? 0 : problem_->entry ? problem_->entry(j + k, j) : problem_->band(k, j));
      }
    }
    if (!out.flush()) throw std::runtime_error("cannot write " + path);
    return {{"n", static_cast<double>(n)}};
  }

  std::unique_ptr<Problem> problem_;
  std::string job_;
  std::shared_ptr<sdc_options> options_;
  double budget_ = 1;
  double once_ = 4;
};

}  // namespace

int main(int argc, char** argv) {
  try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (words.size() == 1 && words[0] == "about") {
      std::printf("{\"target\": \"%s\", \"blas\": \"%s\"}\n", sdc_simd_target(),
                  openblas_get_config != nullptr ? openblas_get_config() : "a BLAS other than OpenBLAS");
      return 0;
    }
    if (words.size() < 3) {
      std::fprintf(stderr, kUsage, kProblemNames);
      return 2;
    }
    Race race(words[0], std::stoll(words[1]), words[2]);
    for (auto word = words.begin() + 3; word != words.end(); ++word) {
      race.set(word->substr(0, word->find('=')), word->substr(word->find('=') + 1));
    }
    const char* separator = "{";
    for (const auto& [key, value] : race.run()) {
      std::printf("%s\"%s\": %.9g", separator, key.c_str(), value);
      separator = ", ";
    }
    std::puts("}");
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "race: %s\n", error.what());
    return 1;
  }
}
