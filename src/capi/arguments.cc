#include "capi/arguments.h"

namespace sdc {

void require_count(Index value, const char* name) {
  if (value < 0) fail(SDC_ERR_ARGUMENT, name, " is ", value, "; it must not be negative");
}

void require_range(Index first, Index count, Index available, const char* first_name, const char* count_name) {
  require_count(first, first_name);
  require_count(count, count_name);
  if (first > available || count > available - first) {
    fail(SDC_ERR_ARGUMENT, first_name, " = ", first, " and ", count_name, " = ", count, " run past the end: there are ",
         available);
  }
}

void require_order(Index value, const char* name) {
  require_count(value, name);
  if (value > kMaxOrder) fail(SDC_ERR_ARGUMENT, name, " is ", value, "; the most is ", kMaxOrder);
}

char require_flag(char flag, std::string_view allowed, const char* name) {
  const char upper = flag >= 'a' && flag <= 'z' ? static_cast<char>(flag - 'a' + 'A') : flag;
  if (allowed.find(upper) == std::string_view::npos) {
    const std::string shown = flag >= ' ' && flag <= '~' ? text('\'', flag, '\'') : text("character ", int{flag});
    fail(SDC_ERR_ARGUMENT, name, " is ", shown, "; it must be one of the letters ", allowed);
  }
  return upper;
}

void require_matrix(const void* data, Index rows, Index cols, Index ld, const char* name, const char* ld_name) {
  if (ld < rows) fail(SDC_ERR_ARGUMENT, ld_name, " is ", ld, "; it must be at least ", rows);
  if (rows == 0 || cols == 0) return;
  require_pointer(data, name);
  if (cols > std::numeric_limits<Index>::max() / Index{sizeof(Complex)} / ld) {
    fail(SDC_ERR_ARGUMENT, name, " cannot have ", cols, " columns with ", ld_name, " = ", ld);
  }
}

void look_up(const std::vector<NamedValue>& table, const char* key, double* value) {
  require_pointer(key, "key");
  require_pointer(value, "value");
  for (const NamedValue& entry : table) {
    if (entry.key != key) continue;
    *value = entry.value;
    return;
  }
  std::string known;
  for (const NamedValue& entry : table) known += text(known.empty() ? "" : ", ", entry.key);
  fail(SDC_ERR_ARGUMENT, "no statistic is named \"", key, "\"; the keys are ", known);
}

}  // namespace sdc
