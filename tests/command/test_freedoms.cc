// Rows of node, freedom, node, freedom and a value.
#include "read/freedoms.h"
#include "reading.h"

namespace sdc::cli {
namespace {

// kThree. The table is square, like a dense matrix.
const std::string kLower = "1,1, 1,1, 2.5\n1,2, 1,1, -1\n1,2, 1,2, 4\n20,1, 1,2, 0.5\n20,1, 20,1, 7\n";

TEST(Freedoms, EitherTriangleOrBoth) {
  expect_read({kLower, replaced(kLower, ",", " "), "** Stiffness\n*MATRIX INPUT\n" + kLower,
               "node,dof,node,dof,value\n" + kLower, kLower + "1,1, 1,2, -1\n1,2, 20,1, 0.5\n",
               "9 6 9 6 7\n9 3 9 6 0.5\n9 3 9 3 4\n-1 1 9 3 -1\n-1 1 -1 1 2.5\n",
               "1 1 1 1 2.5\n1 1 2 1 -1\n2 1 2 1 4\n3 1 2 1 0.5\n3 1 3 1 7\n"},
              kThree, kSquare, nullptr, "job_STIF1.mtx");
  // The first column rises as labels do.
  expect_read({"1 1 1 1 0.5\n2 1 2 1 1.5\n3 1 3 1 2.5\n4 1 4 1 3.5\n"},
              {0.5, 0, 0, 0, 0, 1.5, 0, 0, 0, 0, 2.5, 0, 0, 0, 0, 3.5});
  expect_read({kLower + "1,1, 1,2, 9\n"}, kThree, hinted({.triangle = Triangle::kLower}));
}

TEST(Freedoms, OtherTablesNeedTheLayout) {
  const std::string twice = replaced(kLower, " 4\n", " 2\n") + "1,2, 1,2, 1\n1,2, 1,2, 1\n";
  expect_refused({{twice, "pass --layout freedoms"}, {"1 2 3 4 5\n6 7 8 9 10\n", "2 by 5, not square"}});
  expect_read({twice}, kThree, hinted({.layout = TextLayout::kFreedoms}));
  expect_refused({{kLower, "not symmetric"}}, hinted({.layout = TextLayout::kDense}));
  EXPECT_TRUE(mentions(reading(kLower, hinted({.triangle = Triangle::kLower})).warning, "--layout dense or freedoms"));
}

TEST(Freedoms, AFewSmallWholeNumbersBringAWarning) {
  const std::string plain = "1 1 1 1 2\n1 2 1 1 -1\n1 2 1 2 2\n",
                    directed_graph = "0 0 0 1 0\n1 0 1 0 1\n0 1 0 1 0\n0 0 0 0 1\n1 0 0 0 1\n";
  expect_read({plain}, {2, -1, -1, 2}, kSquare, "--layout freedoms or dense");
  expect_read({plain}, {2, -1, -1, 2}, hinted({.layout = TextLayout::kFreedoms}));
  EXPECT_TRUE(mentions(reading(directed_graph, kSquare).warning, "--layout freedoms or dense"));
}

TEST(Freedoms, NameTheLineAndTheCause) {
  expect_refused({{kLower + "1,1, 1,2, -3\n1,2, 20,1, 0.5\n", "line 2: the matrix is not symmetric"},
                  {kLower + "1,1, 1,2, -1\n", "line 4: the matrix is not symmetric"},
                  {kLower + "21,1, 21\n", "line 6: the table is ragged"},
                  {kLower + "21,1, 21,1, NaN\n", "line 6: column 5"}});
  expect_refused({{"1 1.5 1 1 2\n", "all whole numbers"}, {kCsv, "all whole numbers"}},
                 hinted({.layout = TextLayout::kFreedoms}));
  expect_refused({{kLower, "5 entries needs at least"}}, {true, 400});
}

TEST(Freedoms, StiffnessAndMassShareTheirNumbers) {
  MatrixData stiffness = parse_matrix(kFreedoms, "-", kSquare);
  MatrixData mass = parse_matrix("7,3, 7,3, 5\n7,2, 7,2, 6\n7,2, 7,3, 1\n", "-", kSquare);
  share_numbering(stiffness, mass);
  EXPECT_EQ(to_dense(stiffness, kAmpleMemory).values.parts, (Numbers{2.5, 0, -1, 0, 0, 0, -1, 0, 4}));
  EXPECT_EQ(to_dense(mass, kAmpleMemory).values.parts, (Numbers{0, 0, 0, 0, 6, 1, 0, 1, 5}));
}

}  // namespace
}  // namespace sdc::cli
