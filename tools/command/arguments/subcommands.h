#pragma once

#include "arguments/command.h"

namespace sdc::cli {

// Parsing then fills the request.
void add_subcommands(CLI::App& app, Request& request);

}  // namespace sdc::cli
