// Lists of numbers in the fixed columns of a Fortran format, such as (16I5) or (1P,4D20.12). Fields may touch.
#pragma once

#include <vector>

#include "read/options.h"
#include "read/text.h"

namespace sdc::cli {

struct FortranField {
  char letter;  // i, f, e, d or g
  std::size_t start, width;
  Index decimals, scale;
};

// The fields of one line.
using FortranFormat = std::vector<FortranField>;

// Takes the next format off `text`, which lies on this line. `what` is such as "the values".
FortranFormat take_fortran_format(std::string_view& text, Index line, const char* what);

// Both start on the next line, and leave `lines` at their last. Whole numbers are not negative, and reals are finite.
std::vector<Index> read_whole_fields(Lines& lines, const FortranFormat& format, Index count, const char* what);
std::vector<double> read_real_fields(Lines& lines, const FortranFormat& format, Index count, const char* what,
                                     const ReadOptions& options);

}  // namespace sdc::cli
