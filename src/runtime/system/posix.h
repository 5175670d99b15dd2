// What posix.cc lends to linux.cc and macos.cc.
#pragma once

#include "runtime/system/system.h"

namespace sdc::os {

// Opens a file for writing with these further flags, and the permissions of `like`, if given.
std::FILE* open_new_file(const char* path, int flags, const FileFacts* like);
// The library that gives the process's own omp_ functions, or the first of these that is loaded.
void* openmp_library_among(std::initializer_list<const char*> names);

}  // namespace sdc::os
