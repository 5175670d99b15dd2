// The BLACS and ScaLAPACK routines in use; they come with no header.
#pragma once

#include <mpi.h>

#include <cstddef>

extern "C" {
void Cblacs_get(int context, int what, int* value);
void Cblacs_gridinit(int* context, const char* order, int rows, int cols);
void Cblacs_gridinfo(int context, int* rows, int* cols, int* row, int* col);
void Cblacs_gridexit(int context);
MPI_Comm Cblacs2sys_handle(int handle);
int numroc_(const int* n, const int* block, const int* process, const int* source, const int* processes);
void chk1mat_(const int* m, const int* m_position, const int* n, const int* n_position, const int* i, const int* j,
              const int* descriptor, const int* descriptor_position, int* info);
void pxerbla_(const int* context, const char* routine, const int* argument, std::size_t routine_length);
}

namespace sdc::mpi {

// The entries of an array descriptor.
enum Descriptor { kType, kContext, kRows, kCols, kRowBlock, kColBlock, kRowSource, kColSource, kLeading };

}  // namespace sdc::mpi
