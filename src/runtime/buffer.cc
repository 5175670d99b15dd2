#include "runtime/buffer.h"

#include <new>

#include "runtime/error.h"
#include "runtime/memory_limit.h"
#include "runtime/system/system.h"

namespace sdc {

void* allocate_huge(std::size_t bytes) {
  // The allocation itself would succeed, and the process be killed when it touches the pages.
  if (!fits_control_group(bytes)) {
    fail(SDC_ERR_MEMORY, "out of memory: ", bytes, " more bytes would pass the limit of the process's control group");
  }
  void* data = ::operator new (bytes, std::align_val_t{kHugePage});
  os::prefer_huge_pages(data, bytes / kHugePage * kHugePage);
  return data;
}

void free_huge(void* data) noexcept { ::operator delete (data, std::align_val_t{kHugePage}); }

}  // namespace sdc
