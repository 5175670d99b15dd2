// Turns a failed call of the library into an exception.
#pragma once

#include <stdexcept>

#include "superdc.h"

namespace sdc::bench {

inline void ok(sdc_status status) {
  if (status != SDC_OK) throw std::runtime_error(sdc_last_error());
}

}  // namespace sdc::bench
