// Saved SVDs: their fixtures, round trips and damage.
#include <filesystem>

#include "persist/fixtures.h"
#include "persist/seal.h"

namespace sdc::test {
namespace {

std::string serialized(const SingularHandle& svd) {
  Index size = 0;
  ok(sdc_singular_serialize(svd.get(), nullptr, 0, &size));
  std::string bytes(size, '\0');
  ok(sdc_singular_serialize(svd.get(), bytes.data(), size, &size));
  return bytes;
}

// Null if the bytes are refused as no such file.
SingularHandle deserialized(const std::string& bytes) {
  sdc_singular* svd = nullptr;
  if (const sdc_status status = sdc_singular_deserialize(bytes.data(), std::ssize(bytes), &svd);
      status != SDC_ERR_FORMAT)
    ok(status);
  return SingularHandle(svd);
}

TEST(SavedSvd, EveryFixtureOpensForEver) {
  const char* folder = std::getenv("SUPERDC_FIXTURES");
  ASSERT_NE(folder, nullptr) << "set SUPERDC_FIXTURES to tests/fixtures";
  for (const SvdFixture& fixture : svd_fixtures()) {
    const auto path = std::filesystem::path(folder) / (fixture.name + ".sdc");
    sdc_singular* svd = nullptr;
    ok(sdc_singular_load(path.string().c_str(), &svd));
    EXPECT_TRUE(accurate(fixture.rectangle.entries(), SingularHandle(svd))) << fixture.name;
    sdc_eigen* eig = nullptr;
    EXPECT_TRUE(refused(sdc_eigen_load(path.string().c_str(), &eig), SDC_ERR_FORMAT, "SVD"));
  }
  sdc_singular* svd = nullptr;
  const auto eigenpairs = std::filesystem::path(folder) / "superdc_real.sdc";
  EXPECT_TRUE(refused(sdc_singular_load(eigenpairs.string().c_str(), &svd), SDC_ERR_FORMAT, "eigenpairs"));
}

TEST(SavedSvd, RoundTripsKeepEveryBit) {
  std::vector<SvdFixture> cases = svd_fixtures();
  cases.push_back({"with recovered rows", "superdc", {Input::kToeplitz, 600, 600, 0, 1}});
  for (const SvdFixture& fixture : cases) {
    SCOPED_TRACE(fixture.name);
    const SingularHandle svd = fixture.decompose();
    const std::string bytes = serialized(svd);
    EXPECT_EQ(bytes[8], 5);
    const SingularHandle back = deserialized(bytes);
    ASSERT_NE(back, nullptr) << sdc_last_error();
    EXPECT_EQ(singular_values(back), singular_values(svd));
    for (const char side : {'U', 'V'})
      EXPECT_EQ(distance<Complex>(singular_vectors(back, side), singular_vectors(svd, side)), 0);
    EXPECT_TRUE(serialized(back) == bytes);
  }
}

// What then loads may be nonsense, but its use must stay within its arrays.
TEST(SavedSvd, DamageIsRefusedOrHarmlessEvenBehindTheChecksum) {
  Random random(1);
  Index refusals = 0;
  for (const SvdFixture& fixture : svd_fixtures()) {
    const std::string whole = serialized(fixture.decompose());
    for (int trial = 0; trial < 250; ++trial) {
      std::string damaged = whole;
      const std::size_t at = random.bits() % (whole.size() - 8);
      damaged[at] = static_cast<char>(damaged[at] ^ (1U << random.bits() % 8));
      ASSERT_EQ(deserialized(damaged), nullptr);
      ASSERT_EQ(deserialized(sealed(whole.substr(0, at))), nullptr);
      const SingularHandle svd = deserialized(sealed(damaged));
      refusals += svd == nullptr ? 1 : 0;
      if (svd == nullptr || get(svd, "m") > 2000 || get(svd, "n") > 2000) continue;
      std::vector<Complex> columns(2000 * (1 + static_cast<Index>(get(svd, "count"))));
      for (const char side : {'U', 'V'}) {
        const auto count = static_cast<Index>(get(svd, "count"));
        ASSERT_NE(sdc_singular_vectors(svd.get(), side, 0, count, SDC_C128, columns.data(), 2000), SDC_ERR_MEMORY);
      }
    }
  }
  EXPECT_GT(refusals, 200);
}

}  // namespace
}  // namespace sdc::test
