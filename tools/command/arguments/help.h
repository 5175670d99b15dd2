// The text of --help.
#pragma once

#include <CLI/App.hpp>
#include <CLI/Formatter.hpp>
#include <utility>

namespace sdc::cli {

// CLI11's own layout does not wrap, and lists what each option needs and excludes.
class HelpFormatter : public CLI::Formatter {
 public:
  std::string make_description(const CLI::App* app) const override { return wrapped("", app->get_description(), 0); }
  std::string make_option(const CLI::Option* option, bool is_positional) const override {
    const std::string form = is_positional || option->get_expected_max() == 0 ? "" : " " + option->get_type_name();
    return wrapped("  " + make_option_name(option, is_positional) + form, option->get_description(), kOptionColumn);
  }
  std::string make_subcommand(const CLI::App* command) const override {
    return wrapped("  " + command->get_name(), command->get_description(), kCommandColumn);
  }

 private:
  static constexpr std::size_t kWidth = 79, kOptionColumn = 26, kCommandColumn = 13;

  static std::string wrapped(std::string line, std::string_view text, std::size_t column) {
    std::string done;
    for (bool fresh = true; !text.empty(); fresh = false) {
      const std::string_view word = text.substr(0, text.find(' '));
      text.remove_prefix(std::min(word.size() + 1, text.size()));
      if (fresh ? !line.empty() && line.size() >= column : line.size() + 1 + word.size() > kWidth) {
        done += std::exchange(line, "") + '\n';
      }
      line.append(line.size() < column ? column - line.size() : line.empty() ? 0 : 1, ' ') += word;
    }
    return done + line + '\n';
  }
};

}  // namespace sdc::cli
