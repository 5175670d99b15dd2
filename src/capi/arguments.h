// Checks of pointers, sizes and flags. Each failure is SDC_ERR_ARGUMENT and names the argument.
#pragma once

#include "dense/blas.h"
#include "runtime/error.h"

namespace sdc {

template <class Pointer>
void require_pointer(Pointer pointer, const char* name) {
  if (pointer == nullptr) fail(SDC_ERR_ARGUMENT, name, " is NULL");
}

// What a handle holds.
template <class Handle>
auto& value_of(Handle* handle, const char* name) {
  require_pointer(handle, name);
  return handle->value;
}

// Not negative.
void require_count(Index value, const char* name);
// From 0 to kMaxOrder.
void require_order(Index value, const char* name);
// first .. first+count-1 lie within 0 .. available-1.
void require_range(Index first, Index count, Index available, const char* first_name, const char* count_name);
// The flag in upper case, which must be one of `allowed`.
char require_flag(char flag, std::string_view allowed, const char* name);
// What the flag `trans` asks for.
inline Op require_op(char trans) {
  const char flag = require_flag(trans, "NTC", "trans");
  return flag == 'N' ? Op::kNone : flag == 'T' ? Op::kTranspose : Op::kAdjoint;
}
// The pointer may be NULL only if the matrix is empty.
void require_matrix(const void* data, Index rows, Index cols, Index ld, const char* name, const char* ld_name);

template <class T>
const T* input_array(const void* data, Index count, const char* name) {
  if (count > 0) require_pointer(data, name);
  return static_cast<const T*>(data);
}

template <class T>
View<const T> input_matrix(const void* data, Index rows, Index cols, Index ld, const char* name, const char* ld_name) {
  require_matrix(data, rows, cols, ld, name, ld_name);
  return {static_cast<const T*>(data), rows, cols, std::max<Index>(ld, 1)};
}

template <class T>
View<const T> input_vectors(const void* data, Index rows, Index nrhs, Index ld, const char* name, const char* ld_name) {
  require_count(nrhs, "nrhs");
  return input_matrix<T>(data, rows, nrhs, ld, name, ld_name);
}

template <class T>
View<T> output_matrix(void* data, Index rows, Index cols, Index ld, const char* name, const char* ld_name) {
  require_matrix(data, rows, cols, ld, name, ld_name);
  return {static_cast<T*>(data), rows, cols, std::max<Index>(ld, 1)};
}

// Returns f(double{}) or f(Complex{}).
template <class F>
auto with_scalar(sdc_scalar type, const F& f) {
  if (type == SDC_F64) return f(double{});
  if (type != SDC_C128) fail(SDC_ERR_ARGUMENT, "type is ", type, "; it must be SDC_F64 (1) or SDC_C128 (2)");
  return f(Complex{});
}

// The same for the vectors that a real or complex matrix is applied to.
template <class F>
auto with_vector_scalar(sdc_scalar type, bool matrix_is_complex, const F& f) {
  if (matrix_is_complex && type == SDC_F64) {
    fail(SDC_ERR_ARGUMENT, "type is SDC_F64, but a complex matrix needs SDC_C128 vectors");
  }
  return with_scalar(type, f);
}

struct NamedValue {
  std::string_view key;
  double value;
};

// *value is the entry named `key`; the message for an unknown key lists the known ones.
void look_up(const std::vector<NamedValue>& table, const char* key, double* value);

}  // namespace sdc
