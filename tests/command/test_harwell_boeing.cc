// Harwell-Boeing and Rutherford-Boeing files, and the Fortran formats inside them.
#include "reading.h"

namespace sdc::cli {
namespace {

std::string file(const std::string& sizes, const std::string& formats, const std::string& data) {
  return fmt::format("{:72}KEY     \n{:14}{:14}{:14}{:14}\n{}\n{}\n{}", "A title", 3, 1, 1, 1, sizes, formats, data);
}

// kSample, if the three values are right.
std::string with_values(const std::string& format, const std::string& values) {
  return file("RSA 2 2 3 0", "(8I3) (8I3) " + format, "  1  3  4\n  1  2  2\n" + values);
}

const std::string kSound = with_values("(3F4.1)", " 2.5-1.0 4.0\n");

TEST(HarwellBoeing, EveryFieldAndSymmetry) {
  const std::string formats = "(8I2)           (8I2)           (8F4.0)";
  expect_read({kSound, file("rua 2 2 4 0", formats, " 1 3 5\n 1 2 1 2\n 2.5 -1. -1.  4.\n"),
               file("RRA 2 2 4", formats, " 1 3 5\n 2 1 2 1\n -1. 2.5  4. -1.\n"),
               file("RSA 2 2 3 0", formats, " 1 2 4\n 1 1 2\n 2.5 -1.  4.\n")},
              kSample);
  expect_read({file("CHA 2 2 3 0", formats, " 1 3 4\n 1 2 2\n  1.  0.  2.  1.  3.  0.\n"),
               file("CHA 2 2 3 0", "(8I2)(8I2)(3F3.0)", " 1 2 4\n 1 1 2\n 1. 0. 2.\n-1. 3. 0.\n"),
               file("CUA 2 2 4 0", formats, " 1 3 5\n 1 2 1 2\n  1.  0.  2.  1.  2. -1.  3.  0.\n")},
              kComplex);
  expect_read({file("CZA 2 2 1 0", formats, " 1 2 2\n 2\n  0.  3.\n")}, {0, 0, 0, 3, 0, -3, 0, 0});
  expect_read({file("PSA 3 3 2 0", "(8I2) (8I2)", " 1 2 3 3\n 2 3\n")}, {0, 1, 0, 1, 0, 1, 0, 1, 0});
  expect_read({file("isa 2 2 3 0", "(8I2) (8I2) (8I2)", " 1 3 4\n 1 2 2\n12-114\n")}, {12, -1, -1, 14});
  expect_read({file("RSA 2 2 0 0", formats, " 1 1 1\n\n\n")}, {0, 0, 0, 0});
  expect_read({file("RRA 3 1 2 0", formats, " 1 3\n 1 3\n  7.  8.\n")}, {7, 0, 8}, kArray);
  expect_refused({{file("CSA 2 2 1 0", formats, " 1 2 2\n 2\n  5.  1.\n"), "not Hermitian"},
                  {file("RZA 2 2 1 0", formats, " 1 2 2\n 2\n  5.\n"), "not symmetric"},
                  {file("RUA 2 2 1 0", formats, " 1 2 2\n 2\n  5.\n"), "--triangle lower"}});
}

TEST(HarwellBoeing, ElementsAreAssembled) {
  const std::string formats = "(8I2) (8I2) (8F4.0)";
  expect_read({file("RSE 3 2 4 6", formats, " 1 3 5\n 1 2 3 2\n 2.5 -1.  1.  7. 0.5  3.\n"),
               file("RUE 3 2 4 8", formats, " 1 3 5\n 1 2 3 2\n 2.5 -1. -1.  1.  7. 0.5 0.5  3.\n")},
              kThree);
  expect_read({file("CHE 2 1 2 3", formats, " 1 3\n 2 1\n  3.  0.  2. -1.  1.  0.\n")}, kComplex);
  expect_read({file("PSE 3 2 4 0", "(8I2) (8I2)", " 1 3 5\n 1 2 3 2\n")}, {1, 1, 0, 1, 1, 1, 0, 1, 1});
  expect_refused(
      {{file("RSE 2 1 2 2", formats, " 1 3\n 1 2\n  1.  2.\n"), "announce 2 values, but the elements have 3"}});
}

TEST(HarwellBoeing, TitlesAndRightHandSides) {
  const std::string untitled = kSound.substr(kSound.find('\n'));
  const std::string with_vector =
      "One number a line\n11 3 3 3 2\nRSA 2 2 3 0\n(I14) (I14) (d25.15) (d25.15)\nF 1 2\n"
      "1\n3\n4\n1\n2\n2\n0.25D+01\n-0.1D+01\n0.4D+01\n0.9D+01\n0.9D+01\n";
  expect_read({untitled, "% 1 2 3" + untitled, "1 2 3" + untitled, "RSA 2 2 3" + untitled, with_vector}, kSample);
}

TEST(FortranFormats, FieldsLieInColumnsOrBetweenBlanks) {
  expect_read(
      {with_values("(1P3D10.3)", " 2.500D+00-1.000D+00 4.000D+00\n"),
       with_values("( 1P, 2E10.3 )", " 2.500E 00-1.000E 00\n 4.000E 00\n"),
       with_values("(3E8.2)", "0.25E+01-.10E+010.40E+01\n"),
       with_values("(3ES9.1E3)", " 2.5E+000-1.0E+000 4.0E+000   \n"), with_values("(3E7.1)", "  25.-1 -.1+01 400.-2\n"),
       with_values("(3(1X,G4.1))", "  2.5 -1.0  4.0\n"), with_values("(2X,3(F4.1))", "   2.5-1.0 4.0\n"),
       with_values("(1P3F5.1)", " 25.0-10.0 40.0\n"), with_values("(1P3G8.2)", " 2.5    -1.0     4.0    \n"),
       with_values("(-1P3F4.2)", " .25-.10 .40\n"), with_values("(3E25.16)", "2.5e0 -1.0e0\t4.0e0\n"),
       file("RSA 2 2 3 0", "(2I1)(3I1)(F4.0)", "13\n4\n122\n 2.5\n -1.\n  4.\n")},
      kSample);
}

TEST(FortranFormats, AnImpliedPointOrScaleBringsAWarning) {
  expect_read({with_values("(3F4.2)", " 250-100 400\n"), with_values("(3E6.1)", " 25E+0 -1E+1   4.0\n"),
               with_values("(1P3E5.1)", " 25.0-10.0 40.0\n")},
              kSample, kSquare, "line 7: ");
}

TEST(HarwellBoeing, NamesTheLineAndTheCause) {
  const auto changed = [](const char* from, const char* to) { return replaced(kSound, from, to); };
  expect_refused({{changed("RSA", "XSA"), "line 3: the type is \"XSA\""},
                  {changed("RSA", "QSA"), "another file"},
                  {changed("RSA", "RZE"), "assemble them"},
                  {changed("2 2 3 0", "2 3 3 0"), "line 3: the matrix is 2 by 3"},
                  {changed("2 2 3 0", "2 2"), "line 3: the number of entries is missing"},
                  {changed("(3F4.1)", ""), "line 4: the format of the values is missing"},
                  {changed("(3F4.1)", "(3A4)"), "line 4: the format of the values is \"(3A4)\""},
                  {changed("(3F4.1)", "(3F4.1"), "the format of the values"},
                  {changed("(3F4.1)", "(9999(9999(9999F9.1)))"), "the format of the values"},
                  {changed("  1  3  4", "  0  2  3"), "line 5: the pointers that end here must rise from 1 to 4"},
                  {changed("  1  3  4", "  1  5  4"), "must rise"},
                  {changed("  1  3  4", "  1  3"), "line 5: this line should hold 3 of the pointers"},
                  {changed("  1  2  2", "  1  3  2"), "line 6: among the indices that end here is 3, outside 1 to 2"},
                  {changed("  1  2  2", "  1  2  1"), "entry (1, 2) mirrors an earlier one"},
                  {changed(" 2.5-1.0", "2.5-1.0"), "line 7: this line should hold 3 of the values"},
                  {changed(" 2.5-1.0", "  2.5-1.0"), "line 7: this line should hold"},
                  {changed(" 2.5-1.0", "    -1.0"), "line 7: this line should hold"},
                  {changed("-1.0", "****"), "line 7: one of the values is \"****\""},
                  {changed("-1.0", " NaN"), "not a finite number"},
                  {changed("-1.0", " 1.E"), "not a finite number"},
                  {kSound + kSound, "line 8: more follows"}});
}

TEST(HarwellBoeing, EveryCutIsRefused) {
  const std::string whole = with_values("(2E10.2)", "  0.25E+01 -0.10E+01\n  0.40E+01\n");
  for (std::size_t size = whole.find("RSA") + 3; size + 1 < whole.size(); ++size) {
    EXPECT_TRUE(refusal(whole.substr(0, size)).starts_with("line ")) << size;
  }
  expect_read({whole.substr(0, whole.size() - 1)}, kSample);
}

TEST(HarwellBoeing, IsHeldToTheMemoryLimit) {
  const std::string element = file("PSE 1 1 9000 0", "(2I5) (9000I1)", "    1 9001\n" + std::string(9000, '1') + "\n");
  expect_refused({{replaced(kSound, "2 2 3 0", "2 2 99999999999999 0"), "of memory"},
                  {replaced(kSound, "2 2 3 0", "9223372036854775807 9223372036854775807 3 0"), "of memory"},
                  {replaced(kSound, "2 2 3 0", "9999 9999 3 0"), "the pointers number 10000, but only"},
                  {element, "81000000 entries needs at least"}});
}

}  // namespace
}  // namespace sdc::cli
