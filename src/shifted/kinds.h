// The factorizations behind shifted_matrix. `norm` is about |S|_2, and what is passed must outlive the result.
#pragma once

#include "matrix/pencil/graded_pair.h"
#include "matrix/pencil/reduced_form.h"
#include "shifted/shifted.h"

namespace sdc {

// The least new columns in a front of shifted_sparse. A large front takes more, to repay copying it.
inline constexpr Index kLeastFrontColumns = 8;

// These three factor S - shift B instead, for a `mass` B with a unit diagonal; the band's may be empty.
template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_band(View<const T> band, View<const T> mass, double norm);
template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_sparse(const LowerColumns<T>& a, const LowerColumns<T>& mass, double norm);
template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_graded_pair(const GradedPair<T>& pair, Context& context);

// For a form that holds a sparse or a graded pair.
template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_pencil(const Form<T>& form, double norm, Context& context);

template <class T>
std::unique_ptr<ShiftedMatrix<T>> shifted_tree(const Hss<T>& a, double norm, Context& context);

}  // namespace sdc
