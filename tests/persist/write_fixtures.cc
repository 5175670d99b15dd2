// write_fixtures FOLDER: saves each fixture that the folder lacks. A file that exists is never replaced.
#include <filesystem>
#include <iostream>

#include "persist/fixtures.h"

int main(int argc, char** argv) try {
  if (argc != 2) throw std::runtime_error("usage: write_fixtures FOLDER");
  const auto write = [&](const auto& fixtures, auto save) {
    for (const auto& fixture : fixtures) {
      const auto path = std::filesystem::path(argv[1]) / (fixture.name + ".sdc");
      if (std::filesystem::exists(path)) continue;
      sdc::test::ok(save(fixture.decompose().get(), path.string().c_str()));
      std::cout << path.string() << '\n';
    }
  };
  write(sdc::test::fixtures(), sdc_eigen_save);
  write(sdc::test::svd_fixtures(), sdc_singular_save);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
