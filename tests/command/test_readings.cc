// Text as pandas, R, MATLAB and Fortran write it, and files that can be read in two ways.
#include "reading.h"

namespace sdc::cli {
namespace {

TEST(Labels, MayBeNumbers) {
  expect_read(
      {",2019,2020\n2019,2.5,-1\n2020,-1,4\n", "year,2019,2020\n2019,2.5,-1\n2020,-1,4\n",
       ",2020,2019\n2019,-1,2.5\n2020,4,-1\n", ",2019,2020\n0,2.5,-1\n1,-1,4\n", ",2019,2020\na,2.5,-1\nb,-1,4\n",
       "2019,2020\n2.5,-1\n-1,4\n", "2019,2.5,-1\n2020,-1,4\n", "\"1\" \"2\"\n\"1\" 2.5 -1\n\"2\" -1 4\n",
       "\"7\" 2.5 -1\n\"3\" -1 4\n", "     0  1\n0  2.5 -1\n1   -1  4\n", "X2019 X2020\n2019 2.5 -1\n2020 -1 4\n",
       ",\"(0, 1)\",\"(0, 2)\"\n\"(0, 1)\",2.5,-1\n\"(0, 2)\",-1,4\n"},
      kSample);
  expect_read({"0 1\n0 2 -1\n1 -1 2\n", "\"2\",-1\n\"-1\",2\n"}, {2, -1, -1, 2});
}

TEST(Labels, ThatCouldBeEntriesBringAWarning) {
  const std::vector<std::string> doubtful{",0.5,1.5\n0.5,2.5,-1\n1.5,-1,4\n", ",-1.25,0\n-1.25,2.5,-1\n0,-1,4\n",
                                          "x,-1,0\n-1,2.5,-1\n0,-1,4\n",      ",1,0\n1,2.5,-1\n0,-1,4\n",
                                          ";0;7\n0;2,5;-1\n7;-1;4\n",         "     -1 0\n-1 2.5 -1\n0 -1 4\n",
                                          "Title\n,-1,0\n-1,2.5,-1\n0,-1,4\n"};
  expect_read(doubtful, kSample, kSquare, "--header yes --row-labels yes");
  expect_read(doubtful, kSample, hinted({.row_labels = Answer::kYes}));
  expect_read({doubtful[1], doubtful[2]}, kSample, hinted({.header = Answer::kYes, .row_labels = Answer::kYes}));
  expect_read({",5,6\n5,2,-1\n6,-1,2\n"}, {2, -1, -1, 2}, kSquare, "--row-labels");
  expect_read({",1\n1,5\n"}, {5}, kSquare, "--row-labels");
  expect_read({",-1,0\n,2.5,-1\n,,4\n"}, kSample, hinted({.triangle = Triangle::kUpper}), "--row-labels");
  expect_read({"\"\",\"0.5\",\"1.5\"\n\"0.5\",2.5,-1\n\"1.5\",-1,4\n"}, kSample);
  expect_refused({{doubtful[1], "line 1: column 1 is empty"}}, hinted({.header = Answer::kNo}));
}

TEST(Labels, AreNotMadeOfARowThatLostANumber) {
  expect_refused({{"1,2\n2,3,4\n3,4,5\n", "line 1: this row lacks a number"},
                  {",-1,0,0\n-1,2,-1,0\n0,-1,2,-1\n0,0,-1,2\n", "line 1: column 1 is empty"},
                  {"n/a,2,2\n2,2,2\n2,2,3\n", "line 1: column 1"},
                  {"1\n2 3\n", "line 2"}});
  expect_refused({{",5\n1.5,2.5\n", "line 1: column 1 is empty"}}, kArray);
}

TEST(Triplets, FromEachWriter) {
  expect_read({"1.0e+00 1.0e+00 2.5\n2 1 -1\n1 2 -1\n2 2 4\n", "row,col,value\n0,0,2.5\n0,1,-1\n1,0,-1\n1,1,4\n",
               "\"i\" \"j\" \"x\"\n\"1\" 1 1 2.5\n\"2\" 2 1 -1\n\"3\" 1 2 -1\n\"4\" 2 2 4\n",
               "  i j x\n0 1 1 2.5\n1 2 1 -1\n2 1 2 -1\n3 2 2 4\n", "v,i,j\n2.5,1,1\n-1,2,1\n-1,1,2\n4,2,2\n",
               "2 2 4\n1 1 2.5\n2 1 -1\n1 2 -1\n2 2 4\n", "2 4\n1 1 2.5\n2 1 -1\n1 2 -1\n2 2 4\n",
               "1 1 2\n2 1 -1\n1 2 -1\n2 2 4\n1 1 0.5\n"},
              kSample);
  expect_read({"1 1 1 0\n2 1 2 1\n1 2 2 -1\n2 2 3 0\n", "1 1 1\n2 1 2+1i\n1 2 2-1i\n2 2 3\n"}, kComplex);
  expect_read({"1 1 5\n2 2 6\n3 3 7\n"}, {5, 0, 0, 0, 6, 0, 0, 0, 7});
  const char* upper = "1 1 2.5\n1 2 -1\n2 2 4\n2 3 0.5\n3 3 7\n";
  expect_read({upper}, kThree, hinted({.triangle = Triangle::kUpper}));
  expect_refused({{upper, "line 2: the matrix is not symmetric"},
                  {upper, "pass --triangle upper"},
                  {"1 1 1\n2 2 1\n3 3 1\n1e15 1e15 1\n", "of memory"},
                  {"1 2 3\n4 5 6\n7 8 9\n", "entry (3, 1) is 7"}});
}

TEST(Triplets, GiveWayToADenseReadingWithAWarning) {
  const char* both = "1 1 2\n1 2 1\n2 1 1\n";
  expect_read({both}, {1, 1, 2, 1, 2, 1, 2, 1, 1}, kSquare, "--layout");
  expect_read({both}, {1, 1, 2, 1, 2, 1, 2, 1, 1}, hinted({.layout = TextLayout::kDense}));
  expect_read({both}, {2, 1, 1, 0}, hinted({.layout = TextLayout::kTriplets}));
  expect_read({"2 1 0\n1 2 1\n0 1 2\n"}, {2, 1, 0, 1, 2, 1, 0, 1, 2});
}

TEST(Fortran, TheOrderAndThenTheEntries) {
  for (const char* name : {"a.dat", "-"}) {
    expect_read({"  3\n2.5 -1 0\n-1 4 0.5\n0 0.5 7\n", "3 3\n2.5 -1 0\n-1 4 0.5\n0 0.5 7\n",
                 "Title\n3\n2.5 -1 0 -1 4 0.5 0 0.5 7\n", "3\n2.5 -1 0 -1\n4 0.5 0 0.5\n7\n"},
                kThree, kSquare, nullptr, name);
    expect_read({" (1.0,0.0) (2.0,-1.0)\n (2.0,1.0) (3.0,0.0)\n", "( 1, 0)( 2.D0,-1)\n( 2, 1)( 3, 0)\n",
                 "2\n(1,0), (2,-1)\n(2,1), (3,0)\n"},
                kComplex, kSquare, nullptr, name);
  }
  expect_read({"(1,2)\n(3,-4e-300)\n"}, {1, 2, 3, -4e-300}, kArray);
  const char* both = "3\n1 2 3\n2 4 5\n3 5 6\n";
  expect_read({both}, {2, 3, 0, 3, 4, 5, 0, 5, 5}, kSquare, "--layout");
  expect_read({both}, {1, 2, 3, 2, 4, 5, 3, 5, 6}, hinted({.layout = TextLayout::kDense}));
  expect_refused({{"3\n2.5 -1 0\n-1 4 0.5\n0 0.5\n", "line"}, {"2\n2.5 x -1\n-1 4\n", "line"}});
}

TEST(Tridiagonal, TheOffDiagonalOnEitherSide) {
  const char *left = "3\n1 2.5 0\n2 4 -1\n3 7 0.5\n", *swapped = "3\n1 0 2.5\n2 -1 4\n3 0.5 7\n";
  expect_read({left}, {2.5, 0, 0, 0, 4, -1, 0, -1, 7}, kSquare, "tridiagonal-left");
  EXPECT_TRUE(mentions(reading(swapped, kSquare).warning, "tridiagonal-swapped"));
  expect_read({left, "3\n1 2.5\n2 4 -1\n3 7 0.5\n"}, kThree, hinted({.layout = TextLayout::kTridiagonalLeft}));
  expect_read({swapped, "3\n1 2.5\n2 -1 4\n3 0.5 7\n"}, kThree, hinted({.layout = TextLayout::kTridiagonalSwapped}));
  expect_read({"Run 1,5\n3\n1 2.5 -1\n2 4 0.5\n3 7 0\n"}, kThree);
  expect_read({"2\n1 0 -1\n2 0 -1\n"}, {0, -1, -1, 0});
}

TEST(Points, WarnOfAHeaderOrAnIndex) {
  expect_read({"0\n1.5\n0.5\n"}, {0, 1.5, 0.5}, kArray, "--header");
  expect_read({"0\n1.5\n0.5\n"}, {0, 1.5, 0.5}, hinted({.header = Answer::kNo}, false));
  expect_read({"0,1.5\n1,0.5\n"}, {0, 1, 1.5, 0.5}, kArray, "--row-labels");
  expect_read({"3,1.5\n9,0.5\n"}, {3, 9, 1.5, 0.5}, kArray, "--row-labels");
  expect_read(
      {"\"1\" 1.5\n\"2\" 0.5\n", "\"x\"\n\"1\" 1.5\n\"2\" 0.5\n", "     0\n0  1.5\n1  0.5\n", ",2019\n0,1.5\n1,0.5\n"},
      {1.5, 0.5}, kArray);
  expect_read({"0\n1\n2\n"}, {0, 1, 2}, kArray);
  expect_read({"0.0\n1.5\n"}, {0, 1.5}, kArray);
}

TEST(Points, AKnownShapeSettlesTheDoubt) {
  expect_read({"0\n1.5\n0.5\n"}, {1.5, 0.5}, {false, kAmpleMemory, {}, 2});
  expect_read({"0\n1.5\n0.5\n"}, {0, 1.5, 0.5}, {false, kAmpleMemory, {}, 3});
  expect_read({"0,1.5\n1,0.5\n"}, {1.5, 0.5}, {false, kAmpleMemory, {}, 0, 1});
}

TEST(Triangle, TheOtherHalfIsNotRead) {
  expect_read({"2.5 9 9\n-1 4 9\n0 0.5 7\n", "2.5\n-1 4\n0 0.5 7\n", "2.5,,\n-1,4,\n0,0.5,7\n",
               ",a,b,c\na,2.5,NA,NA\nb,-1,4,NA\nc,0,0.5,7\n", ",0,1,2\n0,2.5,,\n1,-1,4,\n2,0,0.5,7\n",
               "3\n2.5 9 9\n-1 4 9\n0 0.5 7\n"},
              kThree, hinted({.triangle = Triangle::kLower}));
  expect_read({"2.5 -1 0\nnan 4 0.5\nnan nan 7\n", "2.5 -1 0\n4 0.5\n7\n", ",7,8,9\n7,2.5,-1,0\n8,,4,0.5\n9,,,7\n"},
              kThree, hinted({.triangle = Triangle::kUpper}));
  expect_read({"1 2-1i\n9 3\n"}, kComplex, hinted({.triangle = Triangle::kUpper}));
  expect_refused({{"2.5\n-1 x\n0 0.5 7\n", "line"},
                  {"2.5 9\nnan 4\n", "line 2"},
                  {",3\n3,2\n", "line 1"},
                  {"x,3\n3,2\n", "line 1"}},
                 hinted({.triangle = Triangle::kLower}));
}

TEST(Symmetry, IsJudgedAtThePrecisionOfTheDigits) {
  for (const char* text : {"1 0.33333334\n0.33333331 2\n", "1.0000 0.3334\n0.3333 2.0001\n",
                           "1 3.333333432674407959e-01\n3.333333134651184082e-01 2\n"}) {
    const Reading found = reading(text, kSquare);
    EXPECT_EQ(found.entries[1], found.entries[2]);
    EXPECT_NEAR(found.entries[1], 1.0 / 3, 2e-5);
    EXPECT_TRUE(mentions(found.warning, "averaged"));
  }
  expect_refused({{"1 2.5\n2.6 1\n", "not symmetric"},
                  {"10000000 1\n2 10000000\n", "not symmetric"},
                  {"1.0000 0.3336\n0.3333 2.0001\n", "not symmetric"},
                  {"1 0.3333333333333333\n0.3333333343333333 2\n", "not symmetric"}});
}

TEST(Readings, AMatrixOfAnyShape) {
  ReadOptions general{.square = false, .memory_limit = kAmpleMemory, .general = true};
  const Numbers wide{1.5, 0, 2, 3, 0, 4};
  expect_read({"1.5,2,0\n0,3,4\n", "a,b,c\n1.5,2,0\n0,3,4\n", ",a,b,c\nx,1.5,2,0\ny,0,3,4\n",
               "2 3 4\n1 1 1.5\n1 2 2\n2 2 3\n2 3 4\n",
               "%%MatrixMarket matrix coordinate real general\n2 3 4\n1 1 1.5\n1 2 2\n2 2 3\n2 3 4\n"},
              wide, general);
  const std::string listed = "1 1 1.5\n1 2 2\n2 2 3\n2 3 4\n";
  expect_read({listed, "0 0 1.5\n0 1 2\n1 1 3\n1 2 4\n"}, wide, general, "could be a dense matrix");
  expect_read({"2 1 0\n1 2 1\n0 1 2\n"}, {2, 1, 0, 1, 2, 1, 0, 1, 2}, general, "could be triplets");
  // The columns of a straight line's fit.
  expect_read({"1 1 0.5\n1 2 1.5\n1 3 2\n1 4 3\n"}, {1, 1, 1, 1, 1, 2, 3, 4, 0.5, 1.5, 2, 3}, general);
  expect_read({kDat}, {2.5, 0, -1, 4}, general, "could be tridiagonal");
  general.hints.layout = TextLayout::kBidiagonal;
  expect_read({kDat}, {2.5, 0, -1, 4}, general);
  general.hints.layout = TextLayout::kTridiagonal;
  expect_read({kDat}, kSample, general);
  general.hints.layout = TextLayout::kTriplets;
  expect_read({listed}, wide, general);
  general.hints.layout = TextLayout::kDense;
  expect_read({listed}, {1, 1, 2, 2, 1, 2, 2, 3, 1.5, 2, 3, 4}, general);
}

}  // namespace
}  // namespace sdc::cli
