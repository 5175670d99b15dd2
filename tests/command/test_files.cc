// The command's readers and writers, without the library.
#include <zlib.h>

#include <cmath>
#include <cstring>

#include "escape.h"
#include "reading.h"
#include "write/array_writer.h"
#include "write/plot.h"

namespace sdc::cli {
namespace {

std::string widened(const std::string& ascii, std::size_t width, bool big_endian) {
  std::string wide(ascii.size() * width, '\0');
  for (std::size_t k = 0; k < ascii.size(); ++k) wide[k * width + (big_endian ? width - 1 : 0)] = ascii[k];
  return wide;
}

std::string gzipped(std::string bytes) {
  z_stream stream{};
  EXPECT_EQ(deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY), Z_OK);
  std::string out(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = bytes.size();
  stream.next_out = reinterpret_cast<Bytef*>(out.data());
  stream.avail_out = out.size();
  EXPECT_EQ(deflate(&stream, Z_FINISH), Z_STREAM_END);
  out.resize(stream.total_out);
  deflateEnd(&stream);
  return out;
}

TEST(Text, EveryFormatSurvivesEveryWayOfSaving) {
  for (const std::string& text : {kMtx, kDat, kCsv, kRsa, kFreedoms}) {
    for (const std::string& saved : {text,
                                     replaced(text, "\n", "\r\n"),
                                     replaced(text, "\n", "\r"),
                                     replaced(text, "\n", "  \n\n"),
                                     "\xEF\xBB\xBF" + text,
                                     "\xFF\xFE" + widened(text, 2, false),
                                     "\xFE\xFF" + widened(text, 2, true),
                                     widened(text, 2, false),
                                     widened(text, 2, true),
                                     "\xFF\xFE\0\0"s + widened(text, 4, false),
                                     text.substr(0, text.size() - 1),
                                     text + "\x1A",
                                     "Stiffness in N/m\n\n" + text,
                                     "# caf\xE9\n" + text,
                                     replaced(text, "2.5", "0.25D+01"),
                                     replaced(text, "2.5", "+25d-1"),
                                     replaced(text, "2.5", "\uFF12\uFF0E\uFF15"),
                                     "```\n" + text + "```\n",
                                     replaced(text, "-1", "\u22121"),
                                     gzipped(text),
                                     gzipped(text.substr(0, 7)) + gzipped(text.substr(7))}) {
      EXPECT_EQ(entries(saved), kSample) << saved;
    }
  }
}

TEST(Text, NumbersAtTheEndsOfTheRange) {
  EXPECT_EQ(entries("1.5-300 1.5+300 1e-999 4.9e-324 .5 5.", kArray),
            (Numbers{1.5e-300, 1.5e300, 0, 4.9e-324, 0.5, 5}));
  expect_refused({{"1e999", "not a finite double"}, {"1 +-1\n1 1", "not a number"}, {"1 1.5-3\n1 1", "not a number"}});
}

TEST(Text, RefusesWhatIsNotText) {
  const std::string packed = gzipped(kMtx);
  expect_refused({{"", "empty"},
                  {" \n\n", "empty"},
                  {"1 2\n2\0 1\n"s, "line 2: there is a zero byte"},
                  {"\xFF\xFE" + widened(kCsv, 2, false) + "x", "UTF-16 text ends inside"},
                  {"PK\3\4....", "zip archive"},
                  {std::string(257, 'a') + "ustar\0"s, "tar archive"},
                  {packed.substr(0, packed.size() - 3), "cut short"},
                  {packed.substr(0, packed.size() - 8) + "12345678", "damaged"}});
  expect_refused({{gzipped(std::string(1 << 20, '\n')), "unpacks to more than 50 kB"}}, {true, 1e5});
}

TEST(MatrixMarket, FieldsSymmetriesAndTriangles) {
  const std::string start = "%%MatrixMarket matrix ";
  for (const char* rest : {"COORDINATE Real SYMMETRIC\n2 2 3\n1 1 2.5\n1 2 -1\n2 2 4 % last\n",
                           "coordinate real hermitian\n%\n2 2 4\n2 2 1\n1.0 1e0 2.5\n2 1 -1\n2 2 3\n",
                           "coordinate double general\n2 2 4\n1 1 2.5\n1 2 -1\n2 1 -1\n2 2 4\n",
                           "array real general\n2 2\n2.5\n-1\n-1\n4\n", "array real symmetric\n2 2\n2.5\n-1\n4\n"}) {
    EXPECT_EQ(entries(start + rest), kSample) << rest;
  }
  EXPECT_EQ(entries(start + "coordinate pattern symmetric\n3 3 2\n2 1\n2 3\n"), (Numbers{0, 1, 0, 1, 0, 1, 0, 1, 0}));
  for (const char* rest :
       {"coordinate complex hermitian\n2 2 1\n1 2 0 -3\n", "array complex skew-symmetric\n2 2\n0 3\n",
        "coordinate complex skew-symmetric\n2 2 1\n2 1 0 3\n", "array complex hermitian\n2 2\n0 0\n0 3\n0 0\n"}) {
    EXPECT_EQ(entries(start + rest), (Numbers{0, 0, 0, 3, 0, -3, 0, 0})) << rest;
  }
  EXPECT_EQ(entries(kBanner + "0 0 0\n"), Numbers{});
  EXPECT_EQ(entries("%%MatrixMarket vector array integer general\n2\n7\n8\n", kArray), (Numbers{7, 8}));
}

TEST(MatrixMarket, NamesTheLineAndTheCause) {
  const std::string start = "%%MatrixMarket matrix ";
  expect_refused(
      {{start + "coordinate real\n", "symmetry is missing"},
       {start + "array pattern general\n", "pattern"},
       {kBanner + "2 3 0\n", "line 2: the matrix is 2 by 3"},
       {kBanner + "-2 -2 0\n", "negative"},
       {kBanner + "2 2 1\n\n3 1 1\n", "line 4: the row index is 3, outside 1 to 2"},
       {kBanner + "2 2 1\n1 0 1\n", "column index is 0"},
       {kBanner + "2 2 1\n1.5 1 1\n", "not a whole number"},
       {kBanner + "2 2 1\n1 1\n", "line 3: the value is missing"},
       {kBanner + "2 2 1\n1 1 1 1\n", "line 3: \"1\" follows"},
       {kBanner + "2 2 1\n1 1 NaN\n", "not a finite double"},
       {kBanner + "2 2 2\n1 1 1\n", "ends after 1 of its 2"},
       {kMtx + "1 1 1\n", "line 6: there are more entries"},
       {kBanner + "2 2 2\n2 1 1\n1 2 1\n", "line 4: entry (1, 2) mirrors the one on line 3"},
       {kBanner + "9 9 100000000000000\n1 1 1\n", "only 6 bytes follow"},
       {kBanner + "9223372036854775807 9223372036854775807 0\n", "of memory"},
       {start + "array real general\n4294967296 4294967296\n1\n", "only 2 bytes follow"},
       {start + "array real general\n2 2\n1\n%\n2\n3\n4\n", "line 5: the matrix is not symmetric: entry (2, 1) is 2"},
       {start + "coordinate real general\n2 2 2\n1 1 1\n1 2 5\n", "line 4: the matrix is not symmetric"},
       {start + "coordinate real skew-symmetric\n2 2 1\n2 1 5\n", "line 3: the matrix is not symmetric"},
       {start + "coordinate complex symmetric\n2 2 1\n2 1 5 1\n", "line 3: the matrix is not Hermitian"},
       {start + "coordinate complex hermitian\n1 1 1\n1 1 5 1\n", "is 5+1i, which is not real"}},
      kSquare, "a.MTX");
}

TEST(MatrixMarket, TheBannerMayBeAbsentButNotWrong) {
  const std::string body = "2 2 4\n1 1 2.5\n2 1 -1\n1 2 -1\n2 2 4\n", entries_alone = body.substr(6);
  for (const char* name : {"a.mtx", "a.MM", "a.txt"}) {
    expect_read({body, "% exported\n" + body, "%% A matrix in coordinate form\n%%%%%\n" + body, entries_alone,
                 "2 2\n2.5\n-1\n-1\n4\n", kCsv},
                kSample, kSquare, nullptr, name);
  }
  for (const std::string wrong : {"%%MatrixMarkt matrix coordinate real general", "%%Matrix", "%%Matrix Market",
                                  "MatrixMarket matrix coordinate real general", "% matrix coordinate real general",
                                  "% Matrix Market matrix coordinate real general", "%MatrixMarketmatrix"}) {
    expect_refused({{fmt::format("% exported\n{}\n{}", wrong, body), "line 2: the banner is wrong"}}, kSquare, "a.mtx");
  }
}

TEST(MatrixMarket, SizesWithoutABannerAreNotAddedToTheMatrix) {
  const std::string lost_last = "3 3 5\n1 1 2.5\n2 1 -1\n1 2 -1\n2 2 4\n";
  const Numbers as_entry{2.5, -1, 0, -1, 4, 0, 0, 0, 5};
  expect_refused({{lost_last, "line 1: this could be sizes that announce 5 entries, where 4 follow"}}, kSquare,
                 "a.mtx");
  expect_read({lost_last}, as_entry, kSquare, "--layout triplets", "a.txt");
  expect_read({lost_last}, as_entry, hinted({.layout = TextLayout::kTriplets}), nullptr, "a.mtx");
}

TEST(Dat, IsTridiagonalOrElseATable) {
  EXPECT_TRUE(std::holds_alternative<Tridiagonal>(parse_matrix(kDat, "-", kSquare)));
  for (const char* text : {"2\n1 2.5 -1\n2 4\n", "2\n1 2.5 -1\n2 4 -1\n", "2.5 -1\n-1 4\n"}) {
    EXPECT_EQ(entries(text, kSquare, "a.dat"), kSample);
  }
  EXPECT_EQ(entries("0\n", kSquare, "a.dat.gz"), Numbers{});
  expect_refused({{"1000000000\n1 1.0 1.0\n", "line 1: the order is 1000000000, but only 10 bytes"},
                  {"2\n1 2.5 -1.000\n", "ends after 1 of its 2 rows"},
                  {"2\n1 2.5 -1\n3 4 0\n", "line 3: the row index is 3"},
                  {"2\n1 2.5\n2 4 0\n", "line 2: the off-diagonal entry is missing"},
                  {"2\n1 2.5\n2 4 -1\n", "--layout tridiagonal-left"},
                  {kDat + "3 1 0\n", "line 4: there are more rows"}},
                 kSquare, "a.dat");
}

TEST(Table, DelimitersTitlesAndLabels) {
  for (const char* text : {"2,5;-1\n-1;4\n",
                           "2,5 -1\n-1 4,0\n",
                           "2,5\t-1\n-1\t4\n",
                           " 2.5\t-1\n\n-1   +4e0",
                           "2.5|-1\n-1|4\n",
                           "2.5, -1,\n-1, 4,\n",
                           "2.5,\t-1\n-1,\t4\n",
                           "sep=:\n2.5:-1\n-1:4\n",
                           "\"2,5\",\"-1\"\n\"-1\",\"4\"\n",
                           ",,\n,2.5,-1\n,,\n,-1,4\n",
                           "2.5,,-1\n-1,,4\n",
                           "Stiffness of 2 springs\n2.5 -1\n-1 4\n",
                           "2x2 matrix,\nRun,7,of,9\n2.5,-1\n-1,4\n",
                           "a,b\n2.5,-1\n-1,4\n",
                           "\"\",\"a\",\"b\"\n\"a\",2.5,-1\n\"b\",-1,4\n",
                           ",0,1\n0,2.5,-1\n1,-1,4\n",
                           "0,1\n2.5,-1\n-1,4\n",
                           "id,1,2\n1,2.5,-1\n2,-1,4\n",
                           ",V1,V2\n10,2.5,-1\n20,-1,4\n",
                           "\"V1\" \"V2\"\n\"1\" 2.5 -1\n\"2\" -1 4\n",
                           "Node 1\t2.5\t-1\nNode 2\t-1\t4\n",
                           "\"a,\n\"\"b\"\"\",2.5,-1\nc;d,-1,4\n",
                           ",b,a\na,-1,2.5\nb,4,-1\n",
                           "b,a,name,note\n-1,2.5,a,ok\n4,-1,b,ok\n",
                           "1s,2s\n1s,2.5,-1\n2s,-1,4\n"}) {
    EXPECT_EQ(entries(text), kSample) << text;
  }
  EXPECT_EQ(entries("Title\n1,2\n2,5\n"), (Numbers{1, 2, 2, 5}));
  EXPECT_EQ(entries("0,1\n1,0\n"), (Numbers{0, 1, 1, 0}));
  EXPECT_EQ(entries("7"), Numbers{7});
  EXPECT_EQ(entries("1,(2-1e-1j)\n2 + 1e-1i,3\n"), (Numbers{1, 0, 2, 0.1, 2, -0.1, 3, 0}));
}

TEST(Table, NamesTheLineAndTheCause) {
  expect_refused({{"1,2\n2\n", "line 2: the table is ragged"},
                  {"1,,3\n2,3,4\n3,4,5\n", "line 1: column 2 is empty"},
                  {",2\n2,3\n", "line 1: column 1 is empty"},
                  {"1,2\n2,x\n", "line 2: column 2 holds \"x\""},
                  {"x,5\n5,1\n", "line 1: column 1 holds \"x\""},
                  {"1,2\n#N/A,1\n", "line 2: column 1 holds \"#N/A\""},
                  {"1,(2)\n(2),1\n", "\"(2)\""},
                  {"1,2\n2,inf\n", "not a finite double"},
                  {"1,2,3\n2,3,4\n", "2 by 3, not square"},
                  {"1,2\n2,3\n3,4\n", "3 by 2, not square"},
                  {"sep=\"\n\"a\n", "neither"},
                  {"a,b\n", "line 1: neither \"a,b\""},
                  {"1,5;2.5\n2.5;1\n", "use one decimal mark"},
                  {"1.234;5\n5;1\n", "--decimal point"},
                  {"1,234\t5\n5\t1\n", "--decimal comma"},
                  {"t\n0,1\n\n1.5,2\n3,1\n", "line 5: the matrix is not symmetric: entry (2, 1) is 3"}});
  EXPECT_EQ(entries("1.234;5\n5;1\n", {true, kAmpleMemory, {'.'}}), (Numbers{1.234, 5, 5, 1}));
}

TEST(Table, PointsLoseNoRowOrColumnSilently) {
  EXPECT_EQ(entries("Sites\nx,y\n1,5\n3,7\n", kArray), (Numbers{1, 3, 5, 7}));
  EXPECT_EQ(entries(",x\n7,0.5\n9,1.5\n", kArray), (Numbers{0.5, 1.5}));
  EXPECT_EQ(entries("V1,\n0.5,\n1.5,\n", kArray), (Numbers{0.5, 1.5}));
  EXPECT_EQ(entries("x,name\n0.5,a\n1.5,b\n", kArray), (Numbers{0.5, 1.5}));
  EXPECT_EQ(entries("1.234\n2.345\n", kArray), (Numbers{1.234, 2.345}));
  expect_refused({{"2.5x\n1\n0\n", "line 1"},
                  {"n/a\n1\n0\n", "line 1"},
                  {"about 2.5\n1\n0\n", "--header yes"},
                  {"1\n\"\"\n0\n", "line 2: the value is missing"},
                  {"a,0.5\nb,1\nTotal,1.5\n", "line 3: the row \"Total\""},
                  {"abc,0.5\n1,0.5\n", "line 1: column 1"},
                  {"1 m,0.5\n2 m,0.5\n", "line 1"},
                  {"2,5\n1,25\n", "--decimal"},
                  {"id,x\n1,0.5\n2,0.7\n", "--row-labels"},
                  {"0,1\n0.5,0.25\n", "--header"}},
                 kArray);
  const auto with = [](const char* text, const FileHints& hints) {
    return entries(text, {false, kAmpleMemory, hints});
  };
  EXPECT_EQ(with("2,5\n1,25\n", {','}), (Numbers{2.5, 1.25}));
  EXPECT_EQ(with("2,5\n1,25\n", {'.'}), (Numbers{2, 1, 5, 25}));
  EXPECT_EQ(with("id,x\n1,0.5\n2,0.7\n", {.row_labels = Answer::kYes}), (Numbers{0.5, 0.7}));
  EXPECT_EQ(with("id,x\n1,0.5\n2,0.7\n", {.row_labels = Answer::kNo}), (Numbers{1, 2, 0.5, 0.7}));
  EXPECT_EQ(with("0,1\n0.5,0.25\n", {.header = Answer::kYes}), (Numbers{0.5, 0.25}));
  EXPECT_EQ(with("Sensor 1\n0.5\n0.25\n", {.header = Answer::kYes}), (Numbers{0.5, 0.25}));
  EXPECT_EQ(with("x,y\n0.5,0.25\n", {.header = Answer::kYes}), (Numbers{0.5, 0.25}));
  EXPECT_EQ(with("0,1\n0.5,0.25\n", {.header = Answer::kNo}), (Numbers{0, 0.5, 1, 0.25}));
}

std::string npy(const std::string& type, const std::string& shape, const std::string& data, bool fortran = false) {
  const std::string header =
      "{'descr': '" + type + "', 'fortran_order': " + (fortran ? "True" : "False") + ", 'shape': " + shape + ", }\n";
  return "\x93NUMPY\1\0"s + static_cast<char>(header.size()) + '\0' + header + data;
}

TEST(Npy, TypesOrdersAndEndianness) {
  EXPECT_EQ(entries(npy(">f4", "(2,)", "\x40\x20\0\0\xBF\x80\0\0"s), kArray), (Numbers{2.5, -1}));
  EXPECT_EQ(entries(npy("<c8", "(1, 1)", "\0\0\x20\x40\0\0\x80\xBF"s)), (Numbers{2.5, -1}));
  EXPECT_EQ(entries(npy("<f2", "(2L,)", "\0\xC1\1\0"s), kArray), (Numbers{-2.5, 0x1p-24}));
  EXPECT_EQ(entries(npy(">f8", "()", "\x40\x04\0\0\0\0\0\0"s)), Numbers{2.5});
  EXPECT_EQ(entries(npy(">i2", "(1,)", "\xFF\xFE")), Numbers{-2});
  EXPECT_EQ(entries(npy("|u1", "(2, 3)", "\1\2\3\4\5\6"), kArray), (Numbers{1, 4, 2, 5, 3, 6}));
  EXPECT_EQ(entries(npy("|u1", "(2, 3)", "\1\2\3\4\5\6", true), kArray), (Numbers{1, 2, 3, 4, 5, 6}));
  EXPECT_EQ(entries(npy("|i1", "(2, 2)", "\1\2\3\4")), (Numbers{1, 3, 2, 4}));
  const long double wide = 2.5;
  std::string bytes(sizeof wide, '\0');
  std::memcpy(bytes.data(), &wide, sizeof wide);
  EXPECT_EQ(entries(npy(fmt::format("=f{}", sizeof wide), "()", bytes)), Numbers{2.5});
  expect_refused({{npy("<f8", "(99999999999, 99999999999)", ""), "but 0 follow"},
                  {npy("|u1", "(1, 1)", "ab"), "but 2 follow"},
                  {npy("|u1", "(1, 1, 1)", "a"), "3 dimensions"},
                  {npy("|u1", "(2,)", "ab"), "not a square"},
                  {npy("|O", "(1, 1)", "a"), "\"|O\""},
                  {npy("<f2", "(1, 1)", "\0\x7C"s), "not a finite double"},
                  {npy("|u1", "(1, 1)", "a").substr(0, 20), "cut short"}});
}

using Writers = InFolder;

TEST_F(Writers, EveryFormatReadsBackExactly) {
  const Numbers parts{0.1,  -1.0 / 3, 5e-324, -1.7976931348623157e308, 1e22, -0.0, 1, 123456789012345678.0, 2,
                      3e-7, 4,        5};
  for (const std::string name : {"a.npy", "a.mtx", "a.CSV", "a.tsv", "a.txt"}) {
    for (const Index rows : {3, 6}) {
      OutputFile file(name);
      ArrayWriter(file, array_format(name).value_or(ArrayFormat::kNpy), {rows, 2, rows == 3})
          .write(parts.data(), rows, 2);
      file.commit();
      EXPECT_EQ(array(name).rows, rows) << name;
      EXPECT_EQ(array(name).values.parts, parts) << name;
    }
  }
  EXPECT_EQ(get("a.npy").size() - 8 * parts.size(), 128U);
}

TEST_F(Writers, AFileChangesOnlyAtCommit) {
  put("old", "before");
  std::filesystem::permissions("old", std::filesystem::perms(0640));
  const auto permissions = std::filesystem::status("old").permissions();
  // On Windows, few users may make a symbolic link.
  std::error_code refusal;
  std::filesystem::create_symlink("old", "link", refusal);
  const bool has_link = std::filesystem::is_symlink("link");
  const std::string name = has_link ? "link" : "old";
  for (const bool commits : {false, true}) {
    {
      OutputFile file(name);
      file.write_whole(5, [](void* bytes) { std::memset(bytes, 'x', 5); });
      file.finish();
      EXPECT_EQ(get("old"), "before");
      if (commits) file.commit();
    }
    EXPECT_EQ(get("old"), commits ? "xxxxx" : "before");
    EXPECT_EQ(names(), (Names{name, "old"}));
  }
  EXPECT_EQ(std::filesystem::is_symlink("link"), has_link);
  EXPECT_EQ(std::filesystem::status("old").permissions(), permissions);
  EXPECT_THROW(OutputFile("absent/a"), Failure);
  EXPECT_THROW(OutputFile("."), Failure);
  EXPECT_TRUE(same_file(name, "./old") && same_file("new", "./new") && !same_file("new", "old"));
}

TEST(Escape, NamesStayText) {
  EXPECT_EQ(json_string("a\"\\\n\xFF\u00E9"), "\"a\\\"\\\\\\u000a\uFFFD\u00E9\"");
  EXPECT_EQ(xml_text("<a&\"\1>"), "&#60;a&#38;&#34;\uFFFD&#62;");
  EXPECT_EQ(printable("\xC0\x80\xED\xA0\x80\xE2\x82"), "\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD");
}

TEST(Plot, IsSmallAndFiniteForAnySpectrum) {
  Numbers many(200000);
  for (std::size_t k = 0; k < many.size(); ++k) many[k] = -std::cos(3.14 * k / many.size());
  for (const Numbers& w :
       {many, Numbers{}, Numbers{0}, Numbers{3, 3}, Numbers{1, 1 + 0x1p-52}, Numbers{-1.7e308, 1.7e308},
        Numbers{1.7e308}, Numbers{0, 5e-324}, Numbers{1e-300, 1e-200, 1e300}}) {
    const std::string svg = spectrum_svg(w, 0, "<b>");
    EXPECT_LT(svg.size(), 30000U);
    EXPECT_TRUE(svg.starts_with("<svg") && svg.ends_with("</svg>\n"));
    for (const char* unwanted : {"nan", "inf", "<b>"}) EXPECT_FALSE(mentions(svg, unwanted)) << svg;
  }
  // The middle one of three evenly spaced values lies at the centre of the panel.
  EXPECT_TRUE(mentions(spectrum_svg(Numbers{1, 2, 3}, 0, ""), "<circle cx=\"363.0\" cy=\"256.0\""));
}

}  // namespace
}  // namespace sdc::cli
