#include "read/cells.h"

#include <algorithm>

#include "read/number.h"

namespace sdc::cli {
namespace {

constexpr int kLinesInLabel = 8;
constexpr int kSampleRows = 64, kLeastSampleRows = 6;
constexpr std::size_t kSampleCells = 1 << 14;

// The closing mark of a cell that opens with a quotation mark; two in a row stand for one inside it.
std::size_t closing_quote(std::string_view text) {
  std::size_t at = text.find('"', 1);
  while (at != std::string_view::npos && at + 1 < text.size() && text[at + 1] == '"') at = text.find('"', at + 2);
  return at;
}

// 3 for numbers after an optional label; less for each thing that makes that doubtful; 0 for no number at all.
int likeness_to_data(const Cells& cells) {
  const std::size_t lead = first_filled(cells);
  std::size_t numbers = 0, others = 0;
  for (std::size_t k = lead + 1; k < cells.size(); ++k) {
    if (!cells[k].empty()) ++(is_number(cells[k]) ? numbers : others);
  }
  const bool leads_with_number = is_number(cells[lead]);
  if (numbers == 0 && !leads_with_number) return 0;
  if (others > 0) return 1;
  return leads_with_number || !resembles_number(cells[lead]) ? 3 : 2;
}

struct Trial {
  int score = 0;
  bool splits = false;  // whether the delimiter occurs in any row with a number
  Cells typical;
};

Trial try_delimiter(Rows rows) {
  Trial trial;
  int best = 1;
  std::size_t seen = 0;
  for (int k = 0; k < kSampleRows && (k < kLeastSampleRows || seen < kSampleCells) && rows.next(); ++k) {
    const int likeness = likeness_to_data(rows.cells());
    seen += rows.cells().size();
    trial.score += likeness;
    trial.splits |= likeness > 0 && rows.met_delimiter();
    if (likeness >= best) trial.typical = rows.cells();
    best = std::max(best, likeness);
  }
  return trial;
}

}  // namespace

std::size_t first_filled(const Cells& cells) {
  return std::find_if(cells.begin(), cells.end(), [](auto cell) { return !cell.empty(); }) - cells.begin();
}

bool Rows::split(std::string_view text) {
  const auto ends_cell = [this](char c) { return delimiter_ == ' ' ? is_blank(c) : c == delimiter_; };
  bool closed = true;
  cells_.clear();
  row_start_ = text.data();
  met_delimiter_ = false;
  while (!text.empty()) {
    while (!text.empty() && is_blank(text[0]) && (delimiter_ == ' ' || text[0] != delimiter_)) text.remove_prefix(1);
    const bool quoted = text.starts_with('"');
    const std::size_t quote = quoted ? closing_quote(text) : std::string_view::npos;
    closed &= !quoted || quote != std::string_view::npos;
    std::size_t end = quote == std::string_view::npos ? 0 : quote;
    while (end < text.size() && !ends_cell(text[end])) ++end;
    met_delimiter_ |= end < text.size();
    const std::string_view cell = trimmed(text.substr(0, end));
    cells_.push_back(quoted && !cell.empty() && quote == cell.size() - 1 ? trimmed(cell.substr(1, quote - 1)) : cell);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
  return closed;
}

bool Rows::next() {
  while (lines_.next()) {
    const Index line = lines_.number();
    const std::string_view first = lines_.text();
    if (first == "\"\"") last_empty_quote_ = line;
    // A quoted label may hold line breaks. A quotation mark that nothing closes is taken as it stands.
    bool closed = split(first);
    Lines ahead = lines_;
    for (int k = 0; !closed && k < kLinesInLabel && ahead.next_raw(); ++k) {
      closed = split({first.data(), ahead.text().data() + ahead.text().size()});
      if (closed) lines_ = ahead;
    }
    if (!closed) split(first);
    if (cells_.empty()) continue;
    line_ = line;
    return true;
  }
  return false;
}

Layout detect_layout(std::string_view text, char decimal) {
  Lines lines(text);
  if (lines.next() && lines.text().size() >= 5 && lower_case(lines.text().substr(0, 4)) == "sep=") {
    const Rows rows(lines, lines.text()[4]);
    return {rows, try_delimiter(rows).typical};
  }
  lines = Lines(text);
  // Among equals the earliest wins. Blanks serve where nothing splits a row.
  char best = ' ';
  Trial best_trial;
  for (const char delimiter : std::string_view(decimal == ',' ? ";\t| ," : ";\t|, ")) {
    Trial trial = try_delimiter({lines, delimiter});
    if ((!trial.splits && delimiter != ' ') || trial.score <= best_trial.score) continue;
    best = delimiter;
    best_trial = std::move(trial);
  }
  return {{lines, best}, std::move(best_trial.typical)};
}

}  // namespace sdc::cli
