// Times superdc beside LAPACK's drivers in one run, splits our time by stage, and prints one line of JSON.
#include <sys/resource.h>

#include <cstdio>
#include <thread>

#include "dense/random.h"
#include "eigmat/decomposition.h"
#include "fmm/box_tree.h"
#include "fmm/nodes.h"
#include "peak.h"
#include "peers.h"
#include "runtime/context.h"
#include "runtime/threads.h"
#include "status.h"

extern "C" [[gnu::weak]] char* openblas_get_config();

using namespace sdc;
using namespace sdc::bench;

namespace {

constexpr const char* kUsage =
    "usage: race MATRIX N JOB [KEY=VALUE...]\n"
    "       race peak\n"
    "MATRIX: %s\n"
    "JOB: values, factored, explicit, apply:VECTORS, or none for LAPACK alone\n"
    "KEY: an option of the library; peers=NAME,NAME (default: all that suit; none); seconds=S to repeat for;\n"
    "     shares=yes for each stage's share of the machine's peak, on a tridiagonal matrix\n";

void print(const std::string& key, double value) { std::printf(", \"%s\": %.6g", key.c_str(), value); }

double peak_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * 1024;
}

using HssHandle = std::unique_ptr<sdc_hss, decltype(&sdc_hss_destroy)>;
using EigenHandle = std::unique_ptr<sdc_eigen, decltype(&sdc_eigen_destroy)>;

class Race {
 public:
  Race(const std::string& matrix, Index n, std::string job) : problem_(make_problem(matrix, n)), job_(std::move(job)) {
    sdc_options* options = nullptr;
    ok(sdc_options_create(&options));
    options_.reset(options, sdc_options_destroy);
  }

  void set(const std::string& key, const std::string& value) {
    if (key == "peers") {
      peers_ = value;
    } else if (key == "shares") {
      wants_shares_ = value == "yes";
    } else if (key == "seconds") {
      budget_ = std::stod(value);
    } else if (key == "method" || key == "secular") {
      ok(sdc_options_set_string(options_.get(), key.c_str(), value.c_str()));
    } else if (key.ends_with("tol")) {
      ok(sdc_options_set_real(options_.get(), key.c_str(), std::stod(value)));
    } else {
      ok(sdc_options_set_int(options_.get(), key.c_str(), std::stoll(value)));
      if (key == "threads") threads_ = resolve_threads(std::stoll(value));
    }
  }

  void run() {
    std::printf("{\"n\": %lld", static_cast<long long>(problem_->n));
    if (job_.starts_with("apply:")) {
      run_products(std::stoll(job_.substr(6)));
    } else if (job_ == "values" || job_ == "factored" || job_ == "explicit") {
      run_ours();
    } else if (job_ != "none") {
      throw std::invalid_argument("no job is named " + job_);
    }
    run_peers();
    print("peak_bytes", peak_bytes());
    std::puts("}");
  }

 private:
  // The best of as many runs as fit in the budget. `run` returns its own time.
  double best_of(const std::function<double()>& run) const {
    // The other side's threads spin for a while after a call.
    std::this_thread::sleep_for(std::chrono::duration<double>(std::min(budget_, 0.15)));
    const Stopwatch total;
    double best = run();
    while (total.seconds() < budget_) best = std::min(best, run());
    return best;
  }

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

  void run_ours() {
    const Index n = problem_->n;
    values_.resize(n);
    double fastest = std::numeric_limits<double>::infinity();
    std::map<std::string, double> figures;
    best_of([&] {
      std::map<std::string, double> own;
      Stopwatch watch;
      const HssHandle a = construct();
      const double constructing = own["seconds_construct"] = watch.lap();
      const EigenHandle eig = job_ == "values" ? EigenHandle(nullptr, sdc_eigen_destroy) : decompose(a);
      ok(eig ? sdc_eigenvalues(eig.get(), values_.data()) : sdc_eigvals(a.get(), options_.get(), values_.data()));
      const double solving = watch.lap();
      if (job_ == "explicit") {
        Buffer<double> q(n * n * (problem_->is_complex ? 2 : 1));
        ok(sdc_eigenvectors(eig.get(), 0, n, problem_->is_complex ? SDC_C128 : SDC_F64, q.data(), n));
      }
      const double seconds = constructing + solving + (own["seconds_explicit"] = watch.lap());
      if (seconds >= fastest) return seconds;
      ok(sdc_hss_get(a.get(), "rank", &own["rank"]));
      if (eig) {
        for (const auto& statistic : kStatisticKeys) ok(sdc_eigen_get(eig.get(), statistic.name, &own[statistic.name]));
        for (const char* key : {"method", "bytes"}) ok(sdc_eigen_get(eig.get(), key, &own[key]));
      }
      figures = own;
      return fastest = seconds;
    });
    print("superdc", fastest);
    for (const auto& [key, value] : figures) print(key, value);
    if (wants_shares_ && figures["rank"] == 1 && figures["roots"] > 0) print_shares_of_peak(figures);
  }

  // The time that each stage of a rank-one solve would take if only its divisions, or its flops, cost anything.
  void print_shares_of_peak(std::map<std::string, double>& figures) const {
    // Kernel terms for each root. Two terms share a division, and a Löwner product takes one for eight factors.
    const auto nodes = static_cast<double>(fmm::nodes_for().count);
    const auto leaf = static_cast<double>(fmm::nodes_for().leaf_poles);
    const double near = 3 * leaf;
    const double translations = 10 * nodes * nodes / leaf;
    const double product = near + translations + 2 * nodes;
    const Peak peak = measure_peak();
    const auto print_share = [&](const std::string& stage, double divisions) {
      print("divisions_" + stage, divisions);
      print("share_" + stage, figures["roots"] * divisions / peak.divisions_per_second / figures["seconds_" + stage]);
    };
    print_share("roots", (near * (figures["iterations_mean"] + 1) + translations + nodes) / 2);
    print_share("weights", (translations + nodes) / 2 + near / 8);
    print_share("carry", product / 2);
    if (job_ != "explicit") return;
    // Each row passes through twice n roots, and half of the near field and of the sources is zero.
    const auto n = static_cast<double>(problem_->n);
    const double flops = 2 * n * n * (1 - figures["deflated_fraction"]) * 2 * (product - (near + nodes) / 2);
    print("share_explicit", flops / (peak.flops * threads_) / figures["seconds_explicit"]);
  }

  void run_products(Index vectors) {
    const Index n = problem_->n;
    const EigenHandle eig = decompose(construct());
    Matrix<double> x = Random(1).normal_matrix<double>(problem_->is_complex ? 2 * n : n, vectors);
    print(
        "superdc", best_of([&] {
          const Stopwatch watch;
          ok(sdc_apply_Q(eig.get(), 'N', problem_->is_complex ? SDC_C128 : SDC_F64, vectors, x.data(), n, x.data(), n));
          return watch.seconds();
        }));
    peers_ = "none";
  }

  void run_peers() const {
    std::vector<double> w(problem_->n);
    for (const auto& named : peers_for(*problem_, job_ != "values")) {
      if (!peers_.empty() && peers_.find(named.first) == std::string::npos) continue;
      print(named.first, best_of([&] {
              const auto call = named.second.prepare();
              const Stopwatch watch;
              call(w.data());
              return watch.seconds();
            }));
      double difference = 0;
      for (Index k = 0; k < std::ssize(values_); ++k) difference = std::max(difference, std::abs(values_[k] - w[k]));
      if (!values_.empty()) print("difference_" + named.first, difference / std::max(-w.front(), w.back()));
    }
  }

  std::unique_ptr<Problem> problem_;
  std::string job_;
  std::shared_ptr<sdc_options> options_;
  std::string peers_;
  bool wants_shares_ = false;
  double budget_ = 1;
  int threads_ = resolve_threads(0);
  std::vector<double> values_;
};

}  // namespace

int main(int argc, char** argv) {
  try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (words.size() == 1 && words[0] == "peak") {
      const Peak peak = measure_peak();
      std::printf(R"({"target": "%s", "blas": "%s")", sdc_simd_target(),
                  openblas_get_config != nullptr ? openblas_get_config() : "not OpenBLAS");
      print("threads", resolve_threads(0));
      print("divisions_per_second", peak.divisions_per_second);
      print("flops", peak.flops);
      print("tile_flops", peak.tile_flops);
      print("dgemm_flops", peak.dgemm_flops);
      std::puts("}");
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
    race.run();
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "race: %s\n", error.what());
    return 1;
  }
}
