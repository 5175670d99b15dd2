// The command end to end, against closed forms. Most cases use the chain tridiag(-1, 2, -1).
#include <algorithm>

#include "running.h"
#include "support/bound.h"

namespace sdc::cli {
namespace {

TEST_F(Command, PrintsEigenvaluesAndSummarisesApart) {
  expect_levels(printed("eig chain.dat --check --method superdc --leaf-size 8 --threads 2"), 0, kOrder);
  for (const char* word : {"chain.dat", "order 40", "superdc", "peak memory", "residual", "orthogonality"}) {
    EXPECT_TRUE(mentions(get("err"), word));
  }
  EXPECT_FALSE(mentions(get("err"), "\r"));
  expect_levels(printed("eig - --values-only --quiet <chain.dat"), 0, kOrder);
  EXPECT_EQ(get("err"), "");
  expect_levels(printed("demo --order 3000 --check"), 0, 3000, 3000);
}

TEST_F(Command, EachKindOfInputReachesItsConstructor) {
  put("sparse.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 2\n1 2 -1\n2 2 2\n");
  put("dense.csv", "2,1j\n-1j,2\n");
  expect_levels(printed("eig sparse.mtx"), 0, 2, 2);
  expect_levels(printed("eig dense.csv --vectors q.csv"), 0, 2, 2);
  const Dense q = array("q.csv");
  EXPECT_LT(std::abs(q(1, 0) - Complex(0, 1) * q(0, 0)), kClose);

  put("points.csv", "x,y\n0,0\n3,4\n");
  const Dense w = printed("eig points.csv --kernel exponential --scale 2.5");
  EXPECT_NEAR(w(0, 0).real(), 1 - std::exp(-2), kClose);
  EXPECT_NEAR(w(1, 0).real(), 1 + std::exp(-2), kClose);

  put("empty.dat", "0\n");
  EXPECT_EQ(shell("\"$S\" eig empty.dat --check --vectors q.npy --plot p.svg --save e.sdc"), 0) << get("err");
  EXPECT_EQ(get("out"), "");
  EXPECT_EQ(array("q.npy").rows, 0);
}

TEST_F(Command, OwnKernelWithNoise) {
  put("points.txt", "0\n3\n");
  const Dense w =
      printed("eig points.txt --kernel '-2^-r**2 + cos(pi*r/3)/ 1e+1 - sqrt(4)*(r-1)' --scale 1.5 --noise 0.25");
  const double at_zero = -1 + 0.1 + 2 + 0.25, at_two = -1.0 / 16 - 0.05 - 2;
  EXPECT_NEAR(w(0, 0).real(), at_zero + at_two, kClose);
  EXPECT_NEAR(w(1, 0).real(), at_zero - at_two, kClose);
  put("noise.txt", "1\n2\n");
  for (const std::string name : {"gaussian", "exponential", "matern32", "matern52", "cauchy", "sqrt"}) {
    const Dense plain = printed("eig points.txt --scale 2 --kernel " + name);
    const Dense noisy = printed("eig points.txt --scale 2 --noise noise.txt --kernel " + name);
    const double mean = (plain(0, 0) + plain(1, 0)).real() / 2, coupling = (plain(1, 0) - plain(0, 0)).real() / 2;
    EXPECT_NEAR(noisy(1, 0).real(), mean + 1.5 + std::hypot(0.5, coupling), kClose) << name;
  }
  for (const std::string formula : {"'exp(-r'", "2r", "'exp r'", "r+", "x"})
    expect_refusal("eig points.txt --kernel " + formula, 2, "formula in r");
  expect_refusal("eig points.txt --kernel 1/r", 1, "at the distance 0");
  expect_refusal("eig points.txt --kernel r --noise x.txt", 1, "--noise takes 2");
}

TEST_F(Command, Diagonals) {
  const auto expect_diagonal = [](const Dense& found, Index column, const std::function<Complex(double)>& f) {
    ASSERT_EQ(found.rows, kOrder);
    for (Index i = 0; i < kOrder; ++i) {
      Complex sum = 0;
      for (Index k = 0; k < kOrder; ++k) sum += f(level(k)) * mode(i, k) * mode(i, k);
      ASSERT_LE(std::abs(found(i, column) - sum), 1e-11) << i;
    }
  };
  expect_diagonal(printed("resolvent chain.dat 0 -1+0.5j"), 1, [](double w) { return 1.0 / (w - Complex(-1, 0.5)); });
  const Dense real = printed("resolvent chain.dat -1");
  EXPECT_FALSE(real.values.is_complex);
  expect_diagonal(real, 0, [](double w) { return 1 / (w + 1); });
  printed("eig chain.dat --save chain.sdc");
  expect_diagonal(printed("diagonal chain.sdc --name expi --factor 2"), 0,
                  [](double w) { return std::polar(1.0, 2 * w); });
  std::string values;
  for (Index k = 0; k < kOrder; ++k) values += fmt::format("{} {}\n", k, level(k) * level(k));
  put("f.txt", values);
  expect_diagonal(printed("diagonal chain.sdc --values f.txt --row-labels no"), 1, [](double w) { return w * w; });
  expect_refusal("diagonal chain.sdc", 2, "--name or --values");
  put("two.txt", "1 0\n0 2\n");
  expect_refusal("resolvent two.txt 2", 1, "is an eigenvalue");
}

TEST_F(Command, Toeplitz) {
  put("column.txt", "2 -1 0 0 0\n");
  expect_levels(printed("eig column.txt --toeplitz"), 0, 5, 5);
}

TEST_F(Command, SelectsValuesAndVectorsTogether) {
  for (const std::string name : {"q.npy", "q.mtx", "q.csv"}) {
    expect_levels(printed("eig chain.dat --range 3:5 --vectors " + name), 3, 5);
    expect_modes(array(name), 3, 5);
  }
  const std::string interval = fmt::format("eig chain.dat --interval -1:{}", (level(9) + level(10)) / 2);
  expect_levels(printed(interval + " --values-only"), 0, 10);
  expect_levels(printed(interval + " --range 8:2 --vectors q.npy --check"), 8, 2);
  expect_modes(array("q.npy"), 8, 2);
  expect_levels(printed("demo --order 40 --interval 2:"), 20, 20);
}

TEST_F(Command, ARangeCountsFromTheTopAndSaveStillKeepsAll) {
  expect_levels(printed("eig chain.dat --range -3:2 --vectors q.npy --method slice"), kOrder - 3, 2);
  expect_modes(array("q.npy"), kOrder - 3, 2);
  expect_levels(printed("eig chain.dat --range -2: --values-only"), kOrder - 2, 2);
  expect_levels(printed("demo --order 40 --interval 2: --range 1:3"), 21, 3);
  expect_levels(printed("eig chain.dat --range 5:2 --save e.sdc --vectors q.npy"), 5, 2);
  expect_modes(array("q.npy"), 5, 2);
  expect_levels(printed("info e.sdc --range -40: -o -"), 0, kOrder);
  expect_refusal("eig chain.dat --range -41:1", 1, "past the end");
}

TEST_F(Command, SolvesWithAComplexShift) {
  printed("eig chain.dat --save e.sdc");
  const Dense y = printed("solve e.sdc x.txt --shift 1+0.5j");
  Complex green = 0;
  for (Index k = 0; k < kOrder; ++k) green += mode(0, k) * mode(0, k) / (level(k) - Complex(1, 0.5));
  EXPECT_LT(std::abs(y(0, 0) - green), kClose);
}

TEST_F(Command, AMassMatrix) {
  const auto tridiagonal = [](const char* entries) {
    std::string dat = fmt::format("{}\n", kOrder);
    for (Index i = 0; i < kOrder; ++i) dat += fmt::format("{} {}\n", i + 1, entries);
    return dat;
  };
  // B = 6 I - A.
  put("mass.dat", tridiagonal("4 1"));
  const Dense w = printed("eig chain.dat --mass mass.dat --check --save e.sdc");
  ASSERT_EQ(w.rows, kOrder);
  for (Index k = 0; k < kOrder; ++k) EXPECT_NEAR(w(k, 0).real(), level(k) / (6 - level(k)), kClose);
  EXPECT_EQ(printed("count chain.dat --mass mass.dat 0.5")(0, 0).real(), kOrder / 2);
  put("bad.dat", tridiagonal("1 1"));
  expect_refusal("eig chain.dat --mass bad.dat", 1, "bad.dat: B is not positive definite");
  put("small.txt", "1 0\n0 1\n");
  expect_refusal("eig chain.dat --mass small.txt", 1, "has order 2");
  expect_refusal("eig chain.dat --mass mass.dat -o mass.dat", 2, "would replace");
}

TEST_F(Command, FiniteElementFilesShareTheirNumbering) {
  // Two springs in a row from a wall, with a mass at the end alone; and then a loose mass too.
  put("k.mtx", "5,1, 5,1, 2\n9,1, 5,1, -1\n9,1, 9,1, 1\n");
  put("end.mtx", "9,1, 9,1, 4\n");
  put("all.mtx", "9,1, 9,1, 1\n5,1, 5,1, 2\n3,1, 3,1, 7\n");
  const Dense w = printed("eig k.mtx --mass all.mtx");
  ASSERT_EQ(w.rows, 3);
  EXPECT_NEAR(w(0, 0).real(), 0, kClose);
  EXPECT_NEAR(w(1, 0).real(), 1 - std::sqrt(0.5), kClose);
  EXPECT_NEAR(w(2, 0).real(), 1 + std::sqrt(0.5), kClose);
  for (const char* flags :
       {"", "--values-only", "--range -1:", "--values-only --interval 0:inf", "--interval 0:inf --range 0:"}) {
    const Dense finite = printed(fmt::format("eig k.mtx --mass end.mtx {}", flags));
    ASSERT_EQ(finite.rows, 1) << flags;
    EXPECT_NEAR(finite(0, 0).real(), 0.125, kClose);
  }
  EXPECT_NEAR(printed("eig end.mtx --mass k.mtx")(1, 0).real(), 8, kClose);
}

TEST_F(Command, SavingChangesNothingThatIsPrinted) {
  constexpr Index kLong = 3000;
  std::string dat = fmt::format("{}\n", kLong);
  for (Index i = 1; i <= kLong; ++i) dat += fmt::format("{} 2 -1\n", i);
  put("long.dat", dat);
  expect_levels(printed("eig long.dat --range 0:3"), 0, 3, kLong);
  const std::string alone = get("out");
  printed("eig long.dat --range 0:3 --save all.sdc");
  EXPECT_EQ(get("out"), alone);
  expect_levels(printed("info all.sdc -o -"), 0, kLong, kLong);
}

TEST_F(Command, CountsBelowEachShift) {
  ASSERT_EQ(shell("\"$S\" count chain.dat -1.5 2 inf"), 0) << get("err");
  EXPECT_EQ(get("out"), "0\n20\n40\n");
  expect_refusal("count chain.dat", 2, "SHIFT");
  expect_refusal("count chain.dat nan", 2, "SHIFT");
}

TEST_F(Command, LargeOutputsAreFormedInPieces) {
  constexpr Index kLarger = 400;
  for (const std::string name : {"q.npy", "q.csv"}) {
    printed("demo --order 400 --method superdc --max-memory 4M --vectors " + name);
    const Dense q = array(name);
    ASSERT_TRUE(q.rows == kLarger && q.cols == kLarger);
    for (Index k = 0; k < kLarger; ++k) {
      const Index i = 1 + 7 * k % (kLarger - 2);
      ASSERT_LT(std::abs((2 - level(k, kLarger)) * q(i, k) - q(i - 1, k) - q(i + 1, k)), kClose);
      ASSERT_NEAR(std::abs(q(0, k)), std::abs(q(kLarger - 1, k)), 1e-9);
      ASSERT_GT(std::abs(q(0, k)), 1e-4);
    }
  }
}

TEST_F(Command, ABandsVectorsAreTheSameWholeAndInPieces) {
  printed("demo --order 1100 --method superdc --vectors whole.npy");
  printed("demo --order 1100 --method superdc --max-memory 30M --vectors pieces.npy");
  const Dense whole = array("whole.npy"), pieces = array("pieces.npy");
  ASSERT_TRUE(whole.cols == 1100 && pieces.cols == 1100);
  double worst = 0;
  for (std::size_t k = 0; k < whole.values.parts.size(); ++k) {
    worst = std::max(worst, std::abs(whole.values.parts[k] - pieces.values.parts[k]));
  }
  EXPECT_LT(worst, test::bound(1100));
}

TEST_F(Command, TellsTheLibraryWhatQIsFor) {
  for (const auto& [flags, use] : {std::pair{"", "factored"},
                                   {"--save e.sdc --check", "factored"},
                                   {"--vectors q.npy --range 0:1", "factored"},
                                   {"--vectors q.npy --range 0:20", "explicit"},
                                   {"--vectors q.npy --save e.sdc", "explicit"},
                                   {"--vectors q.npy --interval 0:1", "any"},
                                   {"--values-only", "any"},
                                   {"--vectors q.npy --eigenvectors factored", "factored"},
                                   {"--save e.sdc --eigenvectors explicit", "explicit"}}) {
    ASSERT_EQ(shell(fmt::format("\"$S\" eig chain.dat --json {}", flags)), 0) << get("err");
    EXPECT_TRUE(mentions(get("out"), fmt::format(R"("use_of_q": "{}")", use))) << flags;
  }
}

TEST_F(Command, ChecksAgainstTheLibrarysPromise) {
  for (const std::string flags : {"superdc", "superdc --tol 1e-8", "spectral", "spectral --tol 1e-16",
                                  "spectral --tol 1e-8", "spectral --tol 1e-5", "spectral --tol 1e-3"}) {
    ASSERT_EQ(shell("\"$S\" eig chain.dat --json --check --leaf-size 8 --method " + flags), 0) << get("err");
    EXPECT_NEAR(json_value("residual_bound") * level(kOrder - 1) / json_value("error_bound"), 1, 0.02) << flags;
  }
}

TEST_F(Command, JsonAndPlotKeepNamesAsText) {
  put("<\"&.csv", "2,0\n0,0.5\n");
  ASSERT_EQ(shell("\"$S\" eig '<\"&.csv' --json --check --plot p.svg"), 0) << get("err");
  for (const char* part :
       {R"("input": "<\"&.csv",)", R"("n": 2,)", R"("residual": )", "\"eigenvalues\": [0.5, 2]\n}"}) {
    EXPECT_TRUE(mentions(get("out"), part));
  }
  EXPECT_TRUE(mentions(get("p.svg"), ">&#60;&#34;&#38;.csv<"));
}

TEST_F(Command, WorksFromASavedDecomposition) {
  printed("eig chain.dat --method superdc --leaf-size 8 --save e.sdc");
  ASSERT_EQ(shell("\"$S\" info e.sdc"), 0);
  EXPECT_TRUE(mentions(get("out"), "order 40"));
  ASSERT_EQ(shell("\"$S\" info - --output w.npy --vectors q.npy <e.sdc"), 0) << get("err");
  expect_levels(array("w.npy"), 0, kOrder);
  expect_modes(array("q.npy"), 0, kOrder);

  expect_modes(printed("apply e.sdc x.txt"), 0, 1);
  expect_function(printed("apply e.sdc x.txt --adjoint | \"$S\" apply e.sdc -"), [](double) { return 1; });
  expect_function(printed("solve e.sdc x.txt --shift -1"), [](double w) { return 1 / (w + 1); });
  expect_function(printed("function e.sdc x.txt --name sqrt"), [](double w) { return std::sqrt(w); });
  expect_function(printed("function e.sdc x.txt --values w.npy"), [](double w) { return w; });
  expect_function(printed("function e.sdc x.txt --name expi --factor -3"),
                  [](double w) { return std::polar(1.0, -3 * w); });

  expect_refusal(fmt::format("solve e.sdc x.txt --shift {}", level(4)), 1, "shift");
  expect_refusal("function e.sdc x.txt --name log --factor -1", 1, "log(-");
  put("short.txt", "1\n2\n");
  expect_refusal("apply e.sdc short.txt", 1, "short.txt: it holds a 2-by-1 array");
  put("cut.sdc", get("e.sdc").substr(0, 200));
  expect_refusal("info cut.sdc", 1, "cut.sdc");
}

TEST_F(Command, AnIntervalSavesARectangularQ) {
  expect_levels(printed("eig chain.dat --interval :0.06 --save e.sdc"), 0, 3);
  put("c.txt", "0 0 1\n");
  expect_modes(printed("apply e.sdc c.txt"), 2, 1);
  EXPECT_EQ(printed("apply e.sdc x.txt --transpose").rows, 3);
}

TEST_F(Command, WrongUsageIsStatusTwo) {
  expect_refusal("", 2, "eig");
  expect_refusal("eig", 2, "FILE");
  expect_refusal("function e.sdc x.txt", 2, "--name");
  for (const std::string flags :
       {"--bogus", "--tol x", "--tol 2", "--threads -1", "--method qr", "--range 3", "--interval 2:1", "--scale 2",
        "--kernel rbf", "--vectors q.xlsx", "--plot p.png", "--values-only --check", "--output chain.dat",
        "--save a --plot ./a", "--vectors - --json", "--max-memory lots", "--eigenvectors q.npy"}) {
    expect_refusal("eig chain.dat " + flags, 2, flags.substr(2, flags.find(' ') - 2));
  }
  EXPECT_EQ(shell("\"$S\" eig --help"), 0);
  EXPECT_TRUE(mentions(get("out"), "--values-only"));
  EXPECT_EQ(names(), kUntouched);
}

TEST_F(Command, HelpFitsEightyColumns) {
  for (const std::string topic :
       {"", "eig", "demo", "count", "resolvent", "info", "apply", "solve", "function", "diagonal", "help"}) {
    ASSERT_EQ(shell("\"$S\" " + topic + " --help"), 0);
    const std::string help = get("out");
    ASSERT_EQ(shell("\"$S\" help " + topic), 0);
    EXPECT_EQ(get("out"), help);
    EXPECT_TRUE(mentions(help, topic.empty() ? "function" : "--quiet"));
    EXPECT_EQ(shell("\"$S\" help " + topic + " | grep '.\\{81\\}'"), 1) << get("out");
  }
  expect_refusal("chain.dat", 2, "superdc eig chain.dat");
  expect_refusal("help nothing", 2, "start with one of");
}

TEST_F(Command, QuietKeepsTheWarningOfASecondReading) {
  put("series.csv", "0\n1.5\n0.5\n");
  EXPECT_EQ(printed("eig series.csv --toeplitz --quiet").rows, 3);
  EXPECT_TRUE(mentions(get("err"), "warning: series.csv: line 1"));
  EXPECT_EQ(printed("eig series.csv --toeplitz --quiet --header yes").rows, 2);
  EXPECT_EQ(get("err"), "");
}

TEST_F(Command, FailureIsStatusOneAndLeavesFilesAlone) {
  expect_refusal("eig absent.mtx --output x.txt", 1, "absent.mtx: cannot open");
  expect_refusal("eig chain.dat --range 39:2 --vectors x.txt", 1, "past the end");
  expect_refusal("eig chain.dat --vectors x.txt --save absent/e.sdc", 1, "absent/e.sdc");
  expect_refusal("demo --order 1e15", 1, "memory");
  expect_refusal("eig chain.dat --max-memory 100", 1, "memory");
  put("x.txt", "1 2\n3 4\n");
  expect_refusal("eig x.txt", 1, "x.txt: line 2: the matrix is not symmetric");
  EXPECT_EQ(get("x.txt"), "1 2\n3 4\n");
  EXPECT_EQ(names(), kUntouched);
}

TEST_F(Command, NamesAreUtf8AndStreamsAreBinary) {
  std::filesystem::rename("chain.dat", "λ é.dat");
  ASSERT_EQ(shell("\"$S\" eig 'λ é.dat' --vectors 列.npy --save - | \"$S\" apply - x.txt"), 0) << get("err");
  expect_modes(array("out"), 0, 1);
  expect_modes(array("列.npy"), 0, kOrder);
  EXPECT_FALSE(mentions(get("out") + get("err"), "\r"));
  expect_refusal("eig Ω.mtx", 1, "Ω.mtx: cannot open");
}

TEST_F(Command, AFullDiskLeavesFilesAlone) {
  put("x.txt", "1 2\n3 4\n");
  expect_refusal("eig chain.dat --vectors x.txt --plot /dev/full", 1, "No space left");
  for (const std::string flag : {"--vectors", "--save"}) {
    EXPECT_EQ(shell("ulimit -f 4; \"$S\" eig chain.dat " + flag + " x.txt"), 1);
    EXPECT_TRUE(mentions(get("err"), "x.txt: cannot write"));
  }
  EXPECT_EQ(get("x.txt"), "1 2\n3 4\n");
  EXPECT_EQ(names(), kUntouched);
}

TEST_F(Command, WritesToDevicesAndPipes) {
  ASSERT_EQ(shell("echo '# kept'; \"$S\" eig chain.dat --output /dev/stdout"), 0);
  EXPECT_TRUE(get("out").starts_with("# kept\n"));
  expect_levels(array("out"), 0, kOrder);
  expect_levels(printed("eig chain.dat --output /dev/fd/3 3>&1 >/dev/null | cat"), 0, kOrder);
  expect_modes(printed("eig chain.dat --vectors /dev/stdout"), 0, kOrder);
  expect_modes(printed("eig chain.dat --save - | \"$S\" apply - x.txt"), 0, 1);
}

TEST_F(Command, AClosedPipeEndsItQuietlyAndCostsNoFile) {
  for (const std::string prelude : {"", "trap '' PIPE; "}) {
    std::filesystem::remove("p.svg");
    shell(prelude + "\"$S\" demo --order 20000 --values-only --plot p.svg | head -n 1");
    expect_levels(array("out"), 0, 1, 20000);
    EXPECT_EQ(get("err"), "");
    EXPECT_TRUE(get("p.svg").ends_with("</svg>\n"));
  }
}

TEST_F(Command, ASignalLeavesNoTemporaryFile) {
  for (const int signal_number : {SIGINT, SIGTERM}) {
    put("out", "");
    put("err", "");
    // LAPACK would be busy with this for minutes.
    const pid_t child = start("exec \"$S\" demo --order 2e5 --values-only --method lapack -o x.txt --plot p.svg");
    for (int k = 0; k < 2000 && names().size() < kUntouched.size() + 2; ++k) usleep(5000);
    usleep(100000);
    kill(child, signal_number);
    EXPECT_EQ(finish(child), -signal_number) << get("err");
    EXPECT_EQ(names(), kUntouched);
    EXPECT_EQ(array("x.txt").rows, kOrder);
  }
}

TEST_F(Command, TellsWhatTheDigitsAreWorth) {
  const double bound = test::bound(kOrder) * level(kOrder - 1);
  for (const std::string arguments : {"eig chain.dat --save e.sdc", "eig chain.dat --values-only", "info e.sdc"}) {
    SCOPED_TRACE(arguments);
    ASSERT_EQ(shell("\"$S\" " + arguments + " --json --quiet"), 0);
    EXPECT_EQ(get("err"), "");
    EXPECT_NEAR(json_value("error_bound"), bound, bound / 2);
    EXPECT_EQ(json_value("unresolved"), 0);
    ASSERT_EQ(shell("\"$S\" " + arguments + " 2>&1"), 0);
    for (const char* label : {"\nerror bound ", "\nunresolved     0\n"}) EXPECT_TRUE(mentions(get("out"), label));
  }
}

TEST_F(Command, WarnsOfAGradedMatrixEvenWhenQuiet) {
  // One wall so high that the error bound exceeds every level of the chain.
  std::string walled = get("chain.dat");
  put("wall.dat", walled.replace(walled.find("\n1 2 "), 5, "\n1 1e20 "));
  for (const std::string arguments : {"eig wall.dat --method superdc --leaf-size 8 --save e.sdc --json",
                                      "eig wall.dat --method superdc --values-only --json", "info e.sdc --json",
                                      "apply e.sdc x.txt", "function e.sdc x.txt --name cos"}) {
    SCOPED_TRACE(arguments);
    ASSERT_EQ(shell("\"$S\" " + arguments + " --quiet"), 0) << get("err");
    EXPECT_TRUE(get("err").starts_with("superdc: warning: ")) << get("err");
    EXPECT_EQ(std::ranges::count(get("err"), '\n'), 1);
    if (arguments.ends_with("--json")) {
      EXPECT_EQ(json_value("unresolved"), kOrder - 1);
    }
  }
  for (const std::string flags : {"", " --values-only"}) {
    ASSERT_EQ(shell("\"$S\" eig wall.dat --method superdc --interval 1e19: --json --quiet" + flags), 0);
    EXPECT_EQ(json_value("unresolved"), 0) << flags;
    EXPECT_EQ(get("err"), "") << flags;
  }
  // The reader is gone before the command starts to write.
  shell("(while [ ! -e gone ]; do sleep 0.01; done; \"$S\" eig wall.dat --method superdc) | (exec <&-; : >gone)");
  EXPECT_TRUE(mentions(get("err"), "warning"));
}

TEST_F(Command, DoesNotWarnOfASingularMatrix) {
  put("free.csv", "1,-1,0\n-1,2,-1\n0,-1,1\n");
  ASSERT_EQ(shell("\"$S\" eig free.csv --method superdc --json --quiet"), 0);
  EXPECT_EQ(json_value("unresolved"), 1);
  EXPECT_EQ(get("err"), "");
}

TEST_F(Command, DrawsAndErasesAProgressBarOnATerminal) {
  printed("eig chain.dat --method superdc --leaf-size 8 --save e.sdc");
  const auto shown = on_terminal("chain.dat", "eig late");
  if (!shown) GTEST_SKIP() << "no pseudo-terminals";
  EXPECT_TRUE(mentions(*shown, "% ["));
  EXPECT_TRUE(mentions(*shown, "\r\033[Kinput"));
  // No options reach these calls. With the result on standard output, only the library's reports can draw the bar.
  for (const auto& [input, arguments] : {std::pair{"x.txt", "apply e.sdc late"},
                                         {"x.txt", "solve e.sdc late"},
                                         {"x.txt", "function e.sdc late --name exp"},
                                         {"x.txt", "apply e.sdc late --adjoint"}}) {
    const std::string bar = on_terminal(input, arguments).value_or("");
    EXPECT_TRUE(mentions(bar, "% [")) << arguments;
    EXPECT_TRUE(bar.ends_with("\r\033[K")) << arguments;
  }
  EXPECT_EQ(on_terminal("x.txt", "apply e.sdc late --quiet"), "");
}

TEST_F(Command, ShowsTheProgressOfVectorsAndOfSaving) {
  // The start of a call is drawn however soon it follows the last frame.
  for (const auto& [flags, stage] : {std::pair{"--vectors q.npy", "eigenvectors"}, {"--save e.sdc", "saving"}}) {
    const auto shown = on_terminal("chain.dat", fmt::format("eig late --method superdc --leaf-size 8 {}", flags));
    if (!shown) GTEST_SKIP() << "no pseudo-terminals";
    EXPECT_TRUE(mentions(*shown, stage)) << flags;
    EXPECT_TRUE(mentions(*shown, "\r\033[Kinput")) << flags;
  }
}

TEST_F(Command, WorksOrSaysThatMemoryIsShort) {
  const char* sanitizers = std::getenv("SUPERDC_SANITIZE");
  if (sanitizers == nullptr || std::string(sanitizers) != "none") GTEST_SKIP() << "sanitizers reserve terabytes";
  constexpr int kAmple = 1 << 20;
  // So small a matrix goes to LAPACK, which needs a buffer.
  constexpr Index kSites = 50;
  for (const char* flag : {"-v", "-d"}) {
    // Each step is less than one of OpenBLAS's buffers.
    for (const int kibibytes : {100000, 170000, 240000, 310000, 380000, 450000, 520000, kAmple, 4 * kAmple}) {
      // The limit on processor time ends a command that spins.
      const std::string line = fmt::format(
          "ulimit -t 20; ulimit {} {}; OPENBLAS_NUM_THREADS=8 \"$S\" demo --order {} --check", flag, kibibytes, kSites);
      SCOPED_TRACE(line);
      const int status = shell(line);
      if (status == 0) {
        expect_levels(array("out"), 0, kSites, kSites);
        continue;
      }
      ASSERT_EQ(status, 1) << get("err");
      EXPECT_TRUE(mentions(get("err"), "memory"));
      EXPECT_LT(kibibytes, kAmple);
    }
  }
}

}  // namespace
}  // namespace sdc::cli
