// One subcommand, and the kinds of flag that it can be given.
#pragma once

#include <CLI/App.hpp>

#include "read/text.h"
#include "request.h"

namespace sdc::cli {

// Every value arrives as text and is read here: CLI11 would take 010 as octal, and round twice through long double.
class Command {
 public:
  Command(CLI::App& app, Request& request, Action action, const char* name, const char* description)
      : app_(*app.add_subcommand(name, description)) {
    app_.callback([&request, action] { request.action = action; });
  }

  // Later flags are listed under this heading.
  void group(const char* heading) { app_.option_defaults()->group(heading); }

  CLI::Option* value(const std::string& flag, const char* form, const std::string& help,
                     const std::function<void(const std::string&)>& take) {
    const auto callback = [flag, take](const CLI::results_t& given) {
      if (given.back().empty()) throw UsageError(flag + " is empty");
      take(given.back());
      return true;
    };
    return app_.add_option(flag, callback, help)->type_name(form);
  }
  CLI::Option* values(const char* name, const char* help, const std::function<void(const std::string&)>& take) {
    const auto callback = [take](const CLI::results_t& given) {
      for (const std::string& one : given) take(one);
      return true;
    };
    return app_.add_option(name, callback, help)->expected(1, -1)->allow_extra_args();
  }
  CLI::Option* text(const char* flag, const char* form, std::string& to, const std::string& help) {
    return value(flag, form, help, [&to](const std::string& given) { to = given; });
  }
  CLI::Option* real(const char* flag, double& to, const char* help) {
    return value(flag, "X", help, [flag, &to](const std::string& given) { to = real_argument(flag, given); });
  }
  CLI::Option* whole(const char* flag, Index& to, const char* help) {
    return value(flag, "N", help, [flag, &to](const std::string& given) { to = whole_argument(flag, given); });
  }
  // Calls take with the place of the given word among `names`.
  CLI::Option* choice(const char* flag, const char* form, const std::vector<std::string>& names,
                      const std::string& help, const std::function<void(std::size_t)>& take) {
    return value(flag, form, help, [=](const std::string& given) {
      const auto found = std::find(names.begin(), names.end(), lower_case(given));
      if (found != names.end()) return take(found - names.begin());
      throw UsageError(fmt::format("{} takes one of {}, not {}", flag, listed(names), excerpt(given)));
    });
  }
  CLI::Option* name(const char* flag, const std::vector<std::string>& names, std::string& to, const char* help) {
    return choice(flag, "NAME", names, help + listed(names), [names, &to](std::size_t k) { to = names[k]; });
  }
  CLI::Option* flag(const char* flag, const std::string& help, const std::function<void()>& take) {
    return app_.add_flag_callback(flag, take, help);
  }
  CLI::Option* flag(const char* name, bool& to, const char* help) {
    return flag(name, help, [&to] { to = true; });
  }
  CLI::Option* operator[](const char* flag) { return app_.get_option(flag); }

 private:
  static std::string listed(const std::vector<std::string>& names) {
    std::string list;
    for (const auto& name : names) list += (list.empty() ? "" : ", ") + name;
    return list;
  }

  CLI::App& app_;
};

}  // namespace sdc::cli
