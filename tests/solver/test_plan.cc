// Planning, on jobs that are only described. Each expectation has a wide margin, so that it holds after any sound fit.
#include <gtest/gtest.h>

#include "capi/handles.h"
#include "matrix/compress/rank_policy.h"
#include "runtime/error.h"
#include "solver/methods.h"
#include "support/reference.h"

namespace sdc::test {
namespace {

Job band_job(Index n, Index width, UseOfQ use = UseOfQ::kFactored) {
  Job job{.order = n, .rank = width, .half_bandwidth = width, .holds_entries = true, .count = n, .threads = 2};
  job.outline = balanced_outline(n, std::array{width}, 2, {});
  job.elimination = {Elimination::kBand, width};
  job.options.eigenvectors = use;
  return job;
}

Job part_of(Job job, Index count) {
  job.count = count;
  return job;
}

Job named(Job job, Method method) {
  job.options.method = method;
  job.allows_own_stage = false;
  return job;
}

Job graded(Job job) {
  job.is_graded = [] { return true; };
  return job;
}

Method choice(const Job& job) { return make_plan(job).method; }
double seconds(const Job& job) { return make_plan(job).steps.seconds(); }

TEST(Plan, TakesTheMethodOfTheOrderAndRank) {
  EXPECT_EQ(choice(band_job(5, 1)), Method::kLapack);
  EXPECT_EQ(choice(band_job(3000, 1)), Method::kArrowhead);
  EXPECT_EQ(choice(band_job(3000, 3)), Method::kSuperDc);
  EXPECT_EQ(choice(band_job(300, 100)), Method::kLapack);
  EXPECT_EQ(choice(band_job(0, 0)), Method::kLapack);
}

TEST(Plan, LeavesMoreWidthsToLapackWhereQWillBeFormed) {
  const auto widest = [](UseOfQ use) {
    Index width = 2;
    while (choice(band_job(2000, width, use)) == Method::kSuperDc) ++width;
    return width;
  };
  EXPECT_LT(widest(UseOfQ::kExplicit), widest(UseOfQ::kFactored));
  EXPECT_LE(widest(UseOfQ::kExplicit), widest(UseOfQ::kAny));
}

TEST(Plan, SlicesAFewPairsAndNeverAll) {
  EXPECT_EQ(choice(part_of(band_job(100000, 4), 3)), Method::kSlice);
  EXPECT_EQ(choice(part_of(band_job(100000, 4), 0)), Method::kSlice);
  EXPECT_EQ(choice(part_of(band_job(100000, 4), 5000)), Method::kSuperDc);
  EXPECT_TRUE(is_worth_counting(band_job(100000, 4)));
  EXPECT_FALSE(is_worth_counting(named(band_job(100000, 4), Method::kSuperDc)));
  Job failed = part_of(band_job(100000, 4), 3);
  failed.allows_slicing = false;
  EXPECT_EQ(choice(failed), Method::kSuperDc);
}

TEST(Plan, ACopyOfOneEigenvalueIsCheapButItsVectorsAreNot) {
  Job cluster = part_of(band_job(100000, 2), 1000);
  cluster.is_one_cluster = true;
  EXPECT_EQ(choice(cluster), Method::kSuperDc);
  cluster.vectors = false;
  EXPECT_EQ(choice(cluster), Method::kSlice);
}

TEST(Plan, AGradedMatrixGetsTheMethodThatKeepsItsDigits) {
  const Job part = part_of(band_job(4000, 2), 500);
  EXPECT_EQ(choice(part), Method::kSuperDc);
  EXPECT_EQ(choice(graded(part)), Method::kSlice);
  EXPECT_TRUE(make_plan(band_job(300, 100)).allows_own_stage);
  EXPECT_FALSE(make_plan(graded(band_job(300, 100))).allows_own_stage);
  EXPECT_FALSE(make_plan(named(band_job(300, 100), Method::kLapack)).allows_own_stage);
}

TEST(Plan, AsksAboutGradingOnlyWhereItMatters) {
  Job job = band_job(100000, 4);
  job.is_graded = [] {
    ADD_FAILURE() << "asked";
    return false;
  };
  EXPECT_EQ(choice(job), Method::kSuperDc);
}

TEST(Plan, PrefersWhatFitsInMemoryOrElseWhatNeedsLeast) {
  Index trades = 0;
  for (const Index width : {8, 32, 128, 400}) {
    for (const bool vectors : {false, true}) {
      Job job = band_job(4000, width);
      job.vectors = vectors;
      const Plan fastest = make_plan(job);
      job.memory = 1;
      const Plan leanest = make_plan(job);
      for (const Method method : {Method::kLapack, Method::kSuperDc})
        EXPECT_LE(leanest.least_bytes, make_plan(named(job, method)).least_bytes);
      if (leanest.steps.bytes >= fastest.steps.bytes) continue;
      ++trades;
      job.memory = leanest.steps.bytes;
      EXPECT_LE(make_plan(job).steps.bytes, job.memory);
    }
  }
  EXPECT_GT(trades, 0);
}

TEST(Plan, GoesThroughABandUnlessTheMatrixIsSmallOrGradedOrLapackIsNamed) {
  const Job dense = band_job(6000, 3000, UseOfQ::kExplicit);
  const Plan plan = make_plan(dense);
  ASSERT_NE(plan.inner, nullptr);
  EXPECT_EQ(plan.inner->method, Method::kSuperDc);
  EXPECT_LT(plan.steps.bytes, 8 * 6000.0 * 6000);
  EXPECT_EQ(make_plan(band_job(100, 50, UseOfQ::kExplicit)).inner, nullptr);
  EXPECT_EQ(make_plan(graded(dense)).inner, nullptr);
  EXPECT_EQ(make_plan(named(dense, Method::kLapack)).inner, nullptr);

  Job part = part_of(dense, 2);
  EXPECT_TRUE(make_plan(part).slices());
  part.has_exact_entries = true;
  part.elimination.width = 6000;
  EXPECT_FALSE(make_plan(part).slices());

  Job values = band_job(20000, 300);
  values.vectors = false;
  EXPECT_STREQ(make_plan(values).steps.all()[0].name, "narrowing the band");
}

TEST(Plan, PicksLapacksDriverByFormAndJob) {
  Job job = named(band_job(3000, 1), Method::kLapack);
  EXPECT_EQ(make_plan(job).driver, LapackDriver::kTridiagonal);
  job = named(band_job(3000, 4), Method::kLapack);
  EXPECT_EQ(make_plan(job).driver, LapackDriver::kDense);
  job.vectors = false;
  EXPECT_EQ(make_plan(job).driver, LapackDriver::kBand);
  job.half_bandwidth = 2999;
  EXPECT_EQ(make_plan(job).driver, LapackDriver::kDense);
  job.first_half = 1500;
  EXPECT_EQ(make_plan(job).driver, LapackDriver::kDenseHalves);
}

TEST(Plan, ANamedMethodIsTakenOrRefusesTheJob) {
  for (const Solver* solver : kSolvers) EXPECT_EQ(choice(named(band_job(5000, 1), solver->method)), solver->method);
  EXPECT_THROW(make_plan(named(band_job(5000, 2), Method::kArrowhead)), Error);
  EXPECT_THROW(make_plan(named(band_job(50000, 2), Method::kLapack)), Error);
  EXPECT_NE(make_plan(band_job(50000, 20000)).inner, nullptr);
}

TEST(Plan, TimeGrowsNearlyLinearlyAndThreadsGainLessAndLess) {
  const double growth = seconds(band_job(1000000, 4)) / seconds(band_job(100000, 4));
  EXPECT_TRUE(10 < growth && growth < 14) << growth;
  for (const Method method : {Method::kSuperDc, Method::kLapack, Method::kSlice}) {
    const auto on = [&](int threads) {
      Job job = named(part_of(band_job(10000, 8), 1000), method);
      job.threads = threads;
      return seconds(job);
    };
    EXPECT_LT(on(2), on(1));
    EXPECT_GT(on(2), on(1) / 2);
    EXPECT_GT(on(100000), on(1000) / 1.2);
  }
}

TEST(Plan, TheCompressorsGiveUpAtARankThatGrowsWithTheOrder) {
  const Index rank = worthwhile_rank(2000, 1, {});
  EXPECT_TRUE(16 <= rank && rank < 2000 / 12) << rank;
  EXPECT_LT(rank, worthwhile_rank(8000, 1, {}));
  Options factored;
  factored.eigenvectors = UseOfQ::kFactored;
  EXPECT_LE(rank, worthwhile_rank(2000, 1, factored));
}

Job described(const HssHandle& a, Index first, Index count) {
  return describe_job(a->value, first, count, true, Context({}));
}

// The lower half of the sawtooth lattice's spectrum is -2.
TEST(Job, SeesAFlatBand) {
  constexpr Index kN = 2000;
  Matrix<double> lower(3, kN);
  for (Index j = 0; j < kN; ++j) {
    lower(1, j) = std::sqrt(2.0);
    lower(2, j) = j % 2 == 0 ? 1 : 0;
  }
  const HssHandle a = create(sdc_hss_create_banded, SDC_F64, 'L', kN, 2, lower.data(), 3, nullptr);
  EXPECT_TRUE(described(a, 0, 100).is_one_cluster);
  EXPECT_FALSE(described(a, kN - 100, 100).is_one_cluster);
  EXPECT_LT(described(a, 0, kN).outline.merges[0].survival, 0.5);
  const Job generic = described(create_band(random_band<double>(1100, 2, 1), 2), 0, 100);
  EXPECT_FALSE(generic.is_one_cluster);
  EXPECT_EQ(generic.outline.merges[0].survival, 1);
}

TEST(Job, SeesBlocksThatAreNotCoupled) {
  constexpr Index kBlock = 40;
  constexpr Index kN = 16 * kBlock;
  Matrix<double> dense = random_band<double>(kN, kBlock, 1);
  std::vector<Index> rows;
  std::vector<Index> cols;
  std::vector<double> values;
  for (Index j = 0; j < kN; ++j) {
    for (Index i = j; i < kN; ++i) {
      if (i / kBlock != j / kBlock) dense(i, j) = dense(j, i) = 0;
      if (dense(i, j) == 0) continue;
      rows.push_back(i);
      cols.push_back(j);
      values.push_back(dense(i, j));
    }
  }
  const HssHandle a = create(sdc_hss_create_sparse, SDC_F64, 'L', kN, std::ssize(rows), rows.data(), cols.data(),
                             values.data(), nullptr);
  const Job job = described(a, 0, kN);
  EXPECT_EQ(job.outline.merges[0].updates, 0);
  EXPECT_EQ(job.outline.merges[0].survival, 1.0 / 16);
  EXPECT_EQ(make_plan(named(job, Method::kSuperDc)).leaf_size, kBlock);
  EXPECT_TRUE(accurate(dense, solve(a, Settings().text("method", "superdc"))));
}

TEST(Steps, ReadAsOneLine) {
  Steps steps;
  EXPECT_EQ(steps.text(), "");
  steps.add("leaves", 0.01234);
  steps.add("merges", 153);
  steps.add("more");
  steps.bytes = 9.64e7;
  EXPECT_EQ(steps.text(), "leaves (12 ms), merges (150 s), more; 96 MB");
}

TEST(LastPlan, TellsLapackAloneFromLapackWithOurStage) {
  const HssHandle a = create_band(random_band<double>(100, 99, 1), 99);
  const auto has = [](const char* step) { return std::string(sdc_last_plan()).find(step) != std::string::npos; };
  EXPECT_EQ(get(solve(a), "method"), 4);
  EXPECT_TRUE(has("dense reduction") && has("arrowhead") && !has("dstedc")) << sdc_last_plan();
  solve(a, Settings().text("method", "lapack"));
  EXPECT_TRUE(has("dense reduction") && !has("arrowhead") && has("dstedc")) << sdc_last_plan();
  sdc_eigen* eig = nullptr;
  EXPECT_EQ(sdc_eig(a.get(), Settings().text("method", "arrowhead"), &eig), SDC_ERR_UNSUPPORTED);
  EXPECT_STREQ(sdc_last_plan(), "");
}

}  // namespace
}  // namespace sdc::test
