// Loading a library into a process that did not ask for it.
#pragma once

namespace sdc::shim {

// dlopen, with the library's symbols kept out of the host's sight and the calling thread's affinity kept as it was.
void* open_library(const char* name);

}  // namespace sdc::shim
