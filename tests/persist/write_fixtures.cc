// write_fixtures FOLDER: saves each fixture that the folder lacks. A file that exists is never replaced.
#include <filesystem>
#include <iostream>

#include "persist/fixtures.h"

int main(int argc, char** argv) try {
  if (argc != 2) throw std::runtime_error("usage: write_fixtures FOLDER");
  for (const sdc::test::Fixture& fixture : sdc::test::fixtures()) {
    const auto path = std::filesystem::path(argv[1]) / (fixture.name + ".sdc");
    if (std::filesystem::exists(path)) continue;
    sdc::test::ok(sdc_eigen_save(fixture.decompose().get(), path.c_str()));
    std::cout << path.string() << '\n';
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
