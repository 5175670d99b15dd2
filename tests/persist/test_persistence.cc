// Saving and loading: round trips, the fixtures of every format, damaged files and failed saves.
#ifndef _WIN32
#include <sys/resource.h>
#include <sys/stat.h>
#endif

#include <filesystem>
#include <fstream>
#include <sstream>

#include "capi/handles.h"
#include "dense/blas.h"
#include "eigmat/column_factors.h"
#include "persist/fixtures.h"
#include "persist/seal.h"
#include "runtime/threads.h"
#include "support/folder.h"

namespace sdc::test {
namespace {

namespace fs = std::filesystem;

std::string serialized(const sdc_eigen* eig) {
  Index size = 0;
  ok(sdc_eigen_serialize(eig, nullptr, 0, &size));
  std::string bytes(size, '\0');
  ok(sdc_eigen_serialize(eig, bytes.data(), size, &size));
  return bytes;
}

EigenHandle deserialized(const std::string& bytes) {
  return EigenHandle([&] {
    sdc_eigen* eig = nullptr;
    ok(sdc_eigen_deserialize(bytes.data(), std::ssize(bytes), &eig));
    return eig;
  }());
}

::testing::AssertionResult is_refused(const std::string& bytes, const std::string& naming) {
  sdc_eigen* eig = nullptr;
  const sdc_status status = sdc_eigen_deserialize(bytes.data(), std::ssize(bytes), &eig);
  sdc_eigen_destroy(eig);
  return refused(status, SDC_ERR_FORMAT, naming);
}

EigenHandle loaded(const fs::path& path) {
  sdc_eigen* eig = nullptr;
  ok(sdc_eigen_load(utf8(path).c_str(), &eig));
  return EigenHandle(eig);
}

std::string contents(const fs::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

EigenHandle small_decomposition(Index n = 12) {
  const Settings settings = Settings().text("method", "superdc").integer("leaf_size", 3).real("tol", 1e-12);
  return solve(create_band(random_band<double>(n, 1, 1), 1, settings), settings);
}

std::vector<double> finite_eigenvalues(const Fixture& fixture) {
  const Matrix<Complex> a = fixture.matrix();
  if (fixture.route != Fixture::Route::kMassless) return lapack_eigenvalues(a, fixture.mass());
  // The odd rows have a unit diagonal and are not coupled to each other, so they are condensed one by one.
  Matrix<Complex> condensed(fixture.n / 2, fixture.n / 2);
  for (Index j = 0; j < fixture.n; j += 2) {
    for (Index i = 0; i < fixture.n; i += 2) {
      condensed(i / 2, j / 2) = a(i, j);
      for (Index k = 1; k < fixture.n; k += 2) condensed(i / 2, j / 2) -= a(i, k) * a(k, j);
    }
  }
  return lapack_eigenvalues(condensed);
}

// Against LAPACK, since files stay while the algorithms change.
void expect_decomposes(const Fixture& fixture, const EigenHandle& eig) {
  const Matrix<Complex> a = fixture.matrix();
  std::vector<double> wanted = finite_eigenvalues(fixture);
  const double norm = wanted.empty() ? 0 : std::max(-wanted.front(), wanted.back());
  if (fixture.route == Fixture::Route::kInterval) {
    std::erase_if(wanted, [](double w) { return w <= Fixture::kLo || w > Fixture::kHi; });
  }
  const std::vector<double> w = eigenvalues(eig);
  ASSERT_EQ(w.size(), wanted.size());
  EXPECT_EQ(get(eig, "scalar"), fixture.is_complex ? SDC_C128 : SDC_F64);
  const double limit = std::string_view(fixture.method) == "spectral" ? 1e-7 : bound(fixture.n);
  const Matrix<Complex> q = dense_q<Complex>(eig);
  const Matrix<Complex> weighted = product<Complex>(fixture.mass(), q);
  Matrix<Complex> values(q.cols(), q.cols());
  for (Index k = 0; k < q.cols(); ++k) {
    EXPECT_NEAR(w[k], wanted[k], limit * norm);
    values(k, k) = w[k];
  }
  EXPECT_LE(distance<Complex>(product<Complex>(a, q), product<Complex>(weighted, values)), limit * norm);
  EXPECT_LE(
      distance<Complex>(product<Complex>(q, Op::kAdjoint, weighted, Op::kNone), Matrix<Complex>::identity(q.cols())),
      limit);
}

TEST(Saved, EveryFormatOpensForEver) {
  const char* folder = std::getenv("SUPERDC_FIXTURES");
  ASSERT_NE(folder, nullptr) << "set SUPERDC_FIXTURES to tests/fixtures";
  for (const Fixture& fixture : fixtures()) {
    SCOPED_TRACE(fixture.name);
    const EigenHandle eig = loaded(fs::path(folder) / (fixture.name + ".sdc"));
    expect_decomposes(fixture, eig);
  }
}

TEST(Saved, RoundTripsKeepEveryBit) {
  for (const Fixture& fixture : fixtures()) {
    SCOPED_TRACE(fixture.name);
    const EigenHandle eig = fixture.decompose();
    const std::string bytes = serialized(eig.get());
    EXPECT_EQ(bytes[8], fixture.version);
    const EigenHandle back = deserialized(bytes);
    expect_decomposes(fixture, back);
    EXPECT_EQ(eigenvalues(back), eigenvalues(eig));
    EXPECT_EQ(distance<Complex>(dense_q<Complex>(back), dense_q<Complex>(eig)), 0);
    EXPECT_TRUE(serialized(back.get()) == bytes);
    for (const char* key : {"method", "seconds", "deflated_fraction"}) EXPECT_EQ(get(back, key), get(eig, key));
  }
  EXPECT_EQ(deserialized(serialized(small_decomposition().get()))->value.tol, 1e-12);
}

TEST(Saved, EveryCutAndEveryFlippedByteIsRefused) {
  const std::string whole = serialized(small_decomposition().get());
  for (std::size_t at = 0; at < whole.size(); ++at) {
    std::string flipped = whole;
    flipped[at] = static_cast<char>(flipped[at] ^ (1U << at % 8));
    ASSERT_TRUE(is_refused(flipped, "")) << "byte " << at;
    ASSERT_TRUE(is_refused(whole.substr(0, at), at < 32 ? "too few" : "cut short"));
  }
  EXPECT_TRUE(is_refused(whole + '\0', "header says"));
  EXPECT_TRUE(is_refused(sealed(whole + '\0'), "length of the contents"));
  EXPECT_TRUE(is_refused(std::string(99, 'x'), "signature"));
}

TEST(Saved, LaterReleasesMayAddStatisticsButANewerFormatIsRefused) {
  const EigenHandle eig = small_decomposition();
  std::string bytes = serialized(eig.get());
  bytes.replace(bytes.find("norm_growth"), 11, "from_future");
  const EigenHandle back = deserialized(sealed(bytes));
  EXPECT_EQ(get(back, "norm_growth"), 0);
  EXPECT_EQ(get(back, "seconds"), get(eig, "seconds"));
  bytes[8] = 6;
  EXPECT_TRUE(is_refused(sealed(bytes), "format 6"));
}

TEST(Saved, BrokenInvariantsAreRefusedBehindTheChecksum) {
  const EigenHandle eig = small_decomposition();
  const auto refuses = [&](const char* naming,
                           const std::function<void(Decomposition&, BlockTree&, Transform&)>& spoil) {
    sdc_eigen copy = *eig;
    BlockTree blocks{{0, 12, 1, 2, {}, {}}, {0, 6, -1, -1, {}, {}}, {6, 6, -1, -1, {}, {}}};
    Transform transform;
    spoil(copy.value, blocks, transform);
    copy.value.blocks = std::make_shared<const BlockTree>(blocks);
    copy.value.transform = std::make_shared<const Transform>(transform);
    EXPECT_TRUE(is_refused(serialized(&copy), naming));
  };
  using D = Decomposition&;
  using B = BlockTree&;
  using T = Transform&;
  refuses("slots", [](D d, B, T) { d.slots[0] = d.slots[1]; });
  refuses("slots", [](D d, B, T) { d.slots[0] = 12; });
  refuses("scales", [](D, B, T t) { t.scales.assign(12, 0); });
  refuses("Cholesky", [](D, B, T t) {
    LowerColumns<double> l;
    for (Index j = 0; j < 12; ++j) {
      for (const Index row : {j, j + 1}) l.add_entry(row, 1);
      l.end_column();
    }
    t.cholesky = std::make_shared<const LowerColumns<double>>(l);
  });
  const auto reflectors = [](auto zero, Index order, Index count) {
    using Scalar = decltype(zero);
    return std::make_shared<const Reflectors<Scalar>>(block_rows_of<Scalar>(Matrix<Scalar>(order, order), 1),
                                                      Buffer<Scalar>(count, zero), 1);
  };
  refuses("number of reflectors", [&](D, B, T t) { t.reflectors = reflectors(0.0, 12, 5); });
  refuses("number of reflectors", [&](D, B, T t) { t.reflectors = reflectors(0.0, 14, 12); });
  refuses("complex", [&](D, B, T t) { t.reflectors = reflectors(Complex{}, 12, 9); });
  refuses("slots", [](D d, B, T) { d.slots.pop_back(); });
  refuses("eigenvalues", [](D d, B, T) { std::swap(d.values[0], d.values[1]); });
  refuses("eigenvalues", [](D d, B, T) { d.values[3] = NAN; });
  refuses("tol", [](D d, B, T) { d.tol = 2; });
  refuses("permutation", [](D, B, T t) { t.permutation = {1, 0}; });
  refuses("permutation", [](D, B, T t) { t.permutation.assign(12, -1); });
  refuses("phase", [](D, B, T t) { t.phases.assign(12, 2); });
  refuses("complex", [](D, B, T t) { t.phases.assign(12, 1); });
  refuses("complex", [](D, B, T t) { t.fast = FastTransform::kFourier; });
  refuses("number of blocks", [](D, B b, T) { b.clear(); });
  refuses("first block", [](D, B b, T) { b[0].size = 11; });
  refuses("size of a block", [](D, B b, T) { b[2].size = 7; });
  refuses("rows of a block", [](D, B b, T) { b[1].size = 7; });
  refuses("child", [](D, B b, T) { b[1].left = 0; });
  refuses("child", [](D, B b, T) { b[1].left = 2; });
  refuses("child", [](D, B b, T) { b[1].left = 3; });
  refuses("no parent", [](D, B b, T) { b[0].right = -1; });
  const auto identity = [](auto one, Index n) {
    return std::make_shared<const DenseFactor<decltype(one)>>(Matrix<decltype(one)>::identity(n));
  };
  refuses("size of a dense factor", [&](D, B b, T) { b[1].inner = {identity(1.0, 7)}; });
  const auto turn = [](Buffer<Slot> rows) {
    return std::make_shared<const TurnFactor<double>>(std::move(rows), Matrix<double>::identity(2));
  };
  refuses("rows of a turning factor", [&](D, B b, T) { b[0].inner = {turn({3, 12})}; });
  refuses("size of a turning factor", [&](D, B b, T) { b[0].inner = {turn({3})}; });
  refuses("scaling factor",
          [](D, B b, T) { b[0].inner = {std::make_shared<const ScaleFactor>(Buffer<double>(11, 1))}; });
  refuses("complex", [&](D d, B, T) { d.updates = {identity(Complex{}, 12)}; });
}

class Files : public ::testing::Test {
 protected:
  Index file_count() const { return own.entries(); }

  Folder own;
  fs::path folder = own.path(), path = folder / u8"spectrum ü λ.sdc";
  EigenHandle eig = small_decomposition();
};

TEST_F(Files, ANameIsUtf8AndTheBytesAreKept) {
  ok(sdc_eigen_save(small_decomposition(5).get(), utf8(path).c_str()));
  ok(sdc_eigen_save(eig.get(), utf8(path).c_str()));
  EXPECT_TRUE(contents(path) == serialized(eig.get()));
  EXPECT_EQ(eigenvalues(loaded(path)), eigenvalues(eig));
  EXPECT_EQ(file_count(), 1);
  sdc_eigen* out = nullptr;
  EXPECT_TRUE(refused(sdc_eigen_load(utf8(folder / u8"λ").c_str(), &out), SDC_ERR_IO, "λ"));
}

#ifdef _WIN32
// A stream does not let others replace its file.
TEST_F(Files, AFailedSaveLeavesTheOldFileWhole) {
  ok(sdc_eigen_save(eig.get(), utf8(path).c_str()));
  const std::ifstream reader(path);
  EXPECT_TRUE(
      refused(sdc_eigen_save(small_decomposition(200).get(), utf8(path).c_str()), SDC_ERR_IO, "cannot replace"));
  EXPECT_TRUE(contents(path) == serialized(eig.get()));
  EXPECT_EQ(file_count(), 1);
}
#else
TEST_F(Files, APipeIsRefused) {
  const fs::path pipe = folder / "pipe";
  ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
  sdc_eigen* out = nullptr;
  EXPECT_TRUE(refused(sdc_eigen_save(eig.get(), pipe.c_str()), SDC_ERR_IO, pipe.string()));
  EXPECT_TRUE(refused(sdc_eigen_load(pipe.c_str(), &out), SDC_ERR_IO, pipe.string()));
  EXPECT_TRUE(fs::is_fifo(pipe));
}

TEST_F(Files, SavingFollowsLinksAndKeepsPermissions) {
  const fs::path link = folder / "link";
  fs::create_symlink(path.filename(), link);
  ok(sdc_eigen_save(small_decomposition(5).get(), link.c_str()));
  const auto mode = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_write;
  fs::permissions(path, mode);
  ok(sdc_eigen_save(eig.get(), link.c_str()));
  EXPECT_TRUE(fs::is_symlink(link));
  EXPECT_EQ(fs::status(path).permissions(), mode);
  EXPECT_TRUE(contents(path) == serialized(eig.get()));
  EXPECT_EQ(eigenvalues(loaded(link)), eigenvalues(eig));
  EXPECT_EQ(file_count(), 2);
}

TEST_F(Files, AFailedSaveLeavesTheOldFileWhole) {
  ok(sdc_eigen_save(eig.get(), utf8(path).c_str()));
  const EigenHandle larger = small_decomposition(200);
  rlimit before{};
  ASSERT_EQ(getrlimit(RLIMIT_FSIZE, &before), 0);
  const rlimit tight{10000, before.rlim_max};
  ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &tight), 0);
  const sdc_status status = sdc_eigen_save(larger.get(), utf8(path).c_str());
  ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &before), 0);
  EXPECT_TRUE(refused(status, SDC_ERR_IO, "cannot write"));
  EXPECT_TRUE(contents(path) == serialized(eig.get()));
  EXPECT_EQ(file_count(), 1);
}
#endif

TEST_F(Files, BadPathsAndArgumentsAreNamed) {
  sdc_eigen* out = nullptr;
  for (const fs::path& bad : {folder, folder / "absent" / "e.sdc", fs::path()}) {
    EXPECT_TRUE(refused(sdc_eigen_save(eig.get(), utf8(bad).c_str()), SDC_ERR_IO, utf8(bad)));
    EXPECT_TRUE(refused(sdc_eigen_load(utf8(bad).c_str(), &out), SDC_ERR_IO, utf8(bad)));
  }
  EXPECT_TRUE(refused(sdc_eigen_save(eig.get(), nullptr), SDC_ERR_ARGUMENT, "path"));
  EXPECT_TRUE(refused(sdc_eigen_deserialize(nullptr, 40, &out), SDC_ERR_ARGUMENT, "buffer"));
  char small[40];
  Index size = 0;
  EXPECT_TRUE(refused(sdc_eigen_serialize(eig.get(), small, sizeof small, &size), SDC_ERR_ARGUMENT, "capacity"));
  EXPECT_EQ(size, std::ssize(serialized(eig.get())));
}

}  // namespace
}  // namespace sdc::test
