#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/help.hpp"

namespace wend::cli {
namespace {

void for_each_command(const std::function<void(const About&, const Options&)>& visit) {
  for (const auto& command : all_commands()) {
    Options options;
    command->declare(options);
    visit(command->about(), options);
  }
}

std::string replaced(std::string_view text, std::initializer_list<std::pair<char, std::string_view>> escapes) {
  std::string result;
  for (const char letter : text) {
    const auto* escape = std::ranges::find(escapes, letter, [](const auto& pair) { return pair.first; });
    result += escape == escapes.end() ? std::string_view(&letter, 1) : escape->second;
  }
  return result;
}

std::string roff(std::string_view text) {
  return "\\&" + replaced(text, {{'\\', "\\e"}, {'-', "\\-"}, {'\'', "\\(aq"}, {'`', "\\(ga"}});
}

std::string manual_page() {
  std::string page = fmt::format(
      ".TH WEND 1 \"\" \"wend " WEND_VERSION
      "\"\n.SH NAME\nwend \\- {}\n.SH SYNOPSIS\n.B wend\n.I COMMAND\n"
      ".RI [ OPTIONS ]\n.SH DESCRIPTION\nwend answers a SPARQL 1.1 query by following links between RDF documents, "
      "by asking SPARQL endpoints, and from local files.\nRows go to standard output as they are found.\n"
      "Progress and warnings go to standard error.\n",
      program_summary);
  for_each_command([&](const About& about, const Options& options) {
    page += fmt::format(".SH \"wend {}\"\n{}.\n.PP\n.B {}\n", about.name, roff(about.summary),
                        roff(usage_of(about, options)));
    std::string_view heading;
    for (const Option& option : options.all()) {
      if (std::exchange(heading, option.heading) != option.heading) page += fmt::format(".SS {}\n", roff(heading));
      page += fmt::format(".TP\n.B {}\n{}\n", roff(label_of(option)), roff(option.description()));
    }
    if (!about.examples.empty()) page += ".SS Examples\n";
    for (const Example& example : about.examples) {
      page += fmt::format(".TP\n{}:\n.B {}\n", roff(example.purpose), roff(example.command));
    }
  });
  return page +
         ".SH EXIT STATUS\n.TP\n.B 0\nAnswered.\n.TP\n.B 1\nFailed.\n.TP\n.B 2\nBad usage, or a bad query.\n.TP\n.B 3\n"
         "Cut short by a budget, an endpoint or Ctrl\\-C. The rows printed are all that was found.\n"
         ".SH SEE ALSO\nThe manual in\n.IR /usr/share/doc/wend/docs .\n";
}

std::string bash_completion() {
  std::string names;
  std::string values;
  std::string flags;
  for_each_command([&](const About& about, const Options& options) {
    names += fmt::format("{} ", about.name);
    std::string words = "--help";
    for (const Option& option : options.all()) {
      if (!option.positional()) words += " " + option.name;
      if (option.choices.empty()) continue;
      values += fmt::format("    '{} {}') words='{}' ;;\n", about.name, option.positional() ? about.name : option.name,
                            fmt::join(option.choices, " "));
    }
    flags += fmt::format("    '{} '*) [[ $2 == -* ]] && words='{}' ;;\n", about.name, words);
  });
  return fmt::format(
      "# shellcheck shell=bash\n_wend() {{\n  local words=\n  case \"${{COMP_WORDS[1]}} $3\" in\n{}{}  esac\n"
      "  ((COMP_CWORD == 1)) && words='{}--help --version'\n"
      "  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n}}\ncomplete -o default -F _wend wend\n",
      values, flags, names);
}

std::string zsh_text(std::string_view text) {
  return replaced(text, {{'\'', "'\\''"}, {'[', "\\["}, {']', "\\]"}, {':', "\\:"}});
}

std::string zsh_argument(const Option& option) {
  std::string spec = option.repeats ? "*" : "";
  if (!option.positional()) spec += fmt::format("{}[{}]", option.name, zsh_text(option.help));
  if (option.value_name.empty()) return spec;
  std::string action = " ";
  if (option.value_name.starts_with("FILE")) action = "_files";
  if (option.value_name == "DIR") action = "_files -/";
  if (!option.choices.empty()) action = fmt::format("({})", fmt::join(option.choices, " "));
  return fmt::format("{}:{}:{}", spec, zsh_text(option.value_name), action);
}

std::string zsh_completion() {
  std::string names;
  std::string cases;
  for_each_command([&](const About& about, const Options& options) {
    names += fmt::format("  '{}:{}'\n", about.name, zsh_text(about.summary));
    cases += fmt::format("  {}) _arguments '--help[List the options.]'", about.name);
    for (const Option& option : options.all()) cases += fmt::format(" \\\n    '{}'", zsh_argument(option));
    cases += " ;;\n";
  });
  return fmt::format(
      "#compdef wend\nlocal -a subcommands=(\n{})\nif ((CURRENT == 2)); then\n  _describe command subcommands\n"
      "  return\nfi\nshift words\n((CURRENT--))\ncase $words[1] in\n{}esac\n",
      names, cases);
}

class GenerateCommand final : public Command {
 public:
  [[nodiscard]] About about() const override {
    return {"generate",
            "Writes the manual page, or the completion for a shell",
            {{"Complete wend's options in this shell", "source <(wend generate bash)"}}};
  }

  void declare(Options& options) override {
    const auto choose = [this](std::size_t index) {
      generate_ = std::array{manual_page, bash_completion, zsh_completion}.at(index);
    };
    options.choice("what", {"man", "bash", "zsh"}, "What to write.", choose).required = true;
  }

  ExitStatus run(const Options& /*options*/) override { return print(generate_()); }

 private:
  std::string (*generate_)() = nullptr;
};

}  // namespace

std::unique_ptr<Command> generate_command() { return std::make_unique<GenerateCommand>(); }

}  // namespace wend::cli
