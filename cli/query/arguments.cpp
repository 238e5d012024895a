#include "cli/query/arguments.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <sstream>

#include "cli/files.hpp"
#include "protocol/host_port.hpp"
#include "rdf/ascii.hpp"
#include "rdf/iri.hpp"
#include "rdf/text.hpp"
#include "web/address.hpp"
#include "web/limits.hpp"

namespace wend::cli {
namespace {

bool on_the_web(std::string_view iri) { return web::url_of(iri).has_value(); }

std::string trimmed(std::string_view text) { return std::string(rdf::ascii::trim(text)); }

/// Users copy IRIs from queries and Turtle, brackets and all.
std::string without_brackets(const std::string& iri) {
  return iri.starts_with('<') && iri.ends_with('>') ? iri.substr(1, iri.size() - 2) : iri;
}

ValueReader web_iri_reader(std::vector<std::string>& target) {
  return [&target](const std::string& value) -> Result<> {
    if (on_the_web(target.emplace_back(without_brackets(value)))) return {};
    return failure(fmt::format("expected an http or https IRI, not \"{}\"; a local file goes with --data", value));
  };
}

/// Either side may hold "=", so the split is where a URL starts.
Result<web::Mirror> parse_mirror(const std::string& text) {
  for (std::size_t at = text.find('='); at != std::string::npos; at = text.find('=', at + 1)) {
    if (at > 0 && on_the_web(text.substr(at + 1))) return web::Mirror{text.substr(0, at), text.substr(at + 1)};
  }
  return failure(fmt::format("expected FROM=TO, where TO is an http or https URL, not \"{}\"", text));
}

/// Its errors never repeat the text, which is a secret.
Result<web::Credential> parse_credential(std::string_view text) {
  const std::size_t equals = text.find('=');
  const std::size_t colon = text.find(':', equals);
  const auto url = web::url_of(trimmed(text.substr(0, equals)));
  if (!url || colon == std::string_view::npos) {
    return failure("expected ORIGIN=NAME: VALUE, such as 'https://pod.example=Authorization: Bearer ...'");
  }
  const std::string origin(web::origin_of(*url));
  if (*url != origin + "/")
    return failure(fmt::format("a header goes to a whole origin: write {}=NAME: VALUE", origin));
  return web::Credential{origin,
                         {trimmed(text.substr(equals + 1, colon - equals - 1)), trimmed(text.substr(colon + 1))}};
}

Result<> read_credentials(const std::string& path, std::vector<web::Credential>& credentials) {
  const auto text = read_text_file(path);
  if (!text) return failure(text.error());
  std::istringstream lines(*text);
  int number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    line = trimmed(line);
    if (line.empty() || line.starts_with('#')) continue;
    auto credential = parse_credential(line);
    if (!credential) return failure(fmt::format("{}: line {}: {}", path, number, credential.error().message));
    credentials.push_back(std::move(*credential));
  }
  return {};
}

/// Where IRI=FILE splits. Either side may hold "=": it is the last one, unless only an earlier one leaves a file.
std::size_t split_of_named_file(const std::string& text) {
  std::error_code ignored;
  for (std::size_t at = text.rfind('='); at != std::string::npos && at > 0; at = text.rfind('=', at - 1)) {
    if (std::filesystem::exists(text.substr(at + 1), ignored)) return at;
  }
  return text.rfind('=');
}

void declare_query(Options& options, QueryArguments& arguments) {
  options.heading("The query");
  options.text("query", "FILE", arguments.query_file, "The file that holds it, or - for standard input.");
  options
      .custom("--expression", "TEXT", "The query itself.",
              [&](const std::string& text) -> Result<> {
                arguments.query_text = text;
                return {};
              })
      .letter = "-e";
  options.custom("--base", "IRI", "The base IRI of the query and of local files. Default: each file's own URL.",
                 [&](const std::string& value) -> Result<> {
                   arguments.request.base = without_brackets(value);
                   if (rdf::is_absolute(arguments.request.base)) return {};
                   return failure(fmt::format("expected an absolute IRI, not \"{}\"", value));
                 });
}

void declare_sources(Options& options, QueryArguments& arguments) {
  protocol::QueryRequest& request = arguments.request;
  options.heading("Sources");
  options
      .custom("--seed", "IRI", "A document to start from, besides the query's own IRIs.", web_iri_reader(request.seeds))
      .repeats = true;
  options.texts("--data", "FILE", arguments.data_files, "Local RDF for the default graph.");
  options
      .custom(
          "--named", "IRI=FILE", "Local RDF for a named graph.",
          [&](const std::string& value) -> Result<> {
            arguments.named_files.push_back(value);
            if (value.find('=') != std::string::npos && rdf::is_absolute(value.substr(value.starts_with('<') ? 1 : 0)))
              return {};
            return failure(fmt::format("expected IRI=FILE with an absolute IRI, not \"{}\"", value));
          })
      .repeats = true;
  options.texts("--void", "FILE|IRI", arguments.voids, "VoID descriptions of datasets, whose endpoints are asked.");
  options.custom("--endpoint", "URL", "A SPARQL endpoint that has no description.", web_iri_reader(request.endpoints))
      .repeats = true;
  declare_trust(options, request.trust);
  using enum planner::Reach;
  options.choice("--reach", {"plan", "match", "all", "none"},
                 "Which links are followed: those that the query hangs on, those in matching triples, every one, or "
                 "none. Default: plan; none if there are files or endpoints but no seed.",
                 [&](std::size_t index) { request.reach = std::array{plan, match, all, none}.at(index); });
  options.texts("--follow", "PREDICATE", request.follow,
                "Also follow every link with this predicate: an IRI, or a name such as rdfs:seeAlso.");
}

void declare_results(Options& options, QueryArguments& arguments) {
  options.heading("Results");
  const std::vector<std::string> formats{"table",  "tsv",      "csv",    "json",  "xml",
                                         "turtle", "ntriples", "jsonld", "rdfxml"};
  options.choice("--format", formats, "Default: table on a terminal, else tsv; turtle for a graph.",
                 [&arguments, formats](std::size_t index) { arguments.format = sparql::format_named(formats[index]); });
  options.text("--stats", "FILE", arguments.stats_file, "Write the query's figures as JSON, also when it fails.");
  options.flag("--report", arguments.report,
               "Write what each query node fetched and pruned to standard error, even if that is no terminal.");
  options.flag("--quiet", arguments.quiet, "Show no progress and no warnings.").letter = "-q";
}

void declare_pruning(Options& options, protocol::QueryRequest& request) {
  heuristics::Settings& pruning = request.pruning;
  options.heading("Pruning");
  options.choice("--mode", pruning.mode,
                 "Fetch everything; prune as Reddy and Kumar do; or prune as far as --recall allows.");
  options.number("--recall", "R", pruning.recall, Options::positive_share, "adaptive: the share of the rows to keep.");
  options.flag("--guess", pruning.guess, "adaptive: allow rows that a link bypass predicts and no triple proves.");
  options.count("--random-seed", request.random_seed, "Seeds every random choice. 0 picks a seed.");
  options.count("--summary-size", pruning.summary_size, "K: the edges in a summary, and the groups of a query node.",
                1);
  options.number("--ratio", "X", pruning.ratio, Options::at_least_one,
                 "paper: RATIO, by which one summary must fit a resource better than the other.");
  options.number("--delta", "P", pruning.delta, Options::share,
                 "paper: delta, the chance to explore a resource that the summaries cannot judge.");
  options.number("--delta-decay", "X", pruning.delta_decay, Options::share,
                 "paper: delta is multiplied by this with each result.");
  options.number("--delta-divisor", "X", pruning.delta_divisor, Options::at_least_one,
                 "paper: e, which divides delta for a resource that looks fruitless.");
  options.number("--verify-share", "P", pruning.verify_share, Options::share,
                 "paper: the share of a bypass's bindings that is checked the long way.");
  options.number("--min-agreement", "P", pruning.min_agreement, Options::share,
                 "A bypass is dropped when a smaller share of its checked rows agrees.");
  options.flag("--no-vocabulary", pruning.vocabulary, "Do not prune by the classes that vocabularies give.", false);
  options.flag("--no-summaries", pruning.summaries, "Do not prune by summaries.", false);
  options.flag("--no-links", pruning.links, "Take no bypass and no shortcut.", false);
}

void declare_budgets(Options& options, protocol::QueryRequest& request) {
  options.heading("Budgets");
  options.seconds("--timeout", request.budgets.timeout, "For the whole query.");
  options.count("--max-documents", request.budgets.max_documents, "For the whole query.");
  options.size("--max-memory", request.budgets.max_memory, "For its terms, triples and partial solutions.");
  options.size("--max-document-size", request.policy.max_document_size,
               "After decompression. A larger document is skipped with a warning.");
}

void declare_policy(Options& options, QueryArguments& arguments) {
  web::Policy& policy = arguments.request.policy;
  options.heading("The web");
  options.count("--per-host", policy.per_host, "Requests in flight to one host.", 1);
  options.texts("--only-host", "GLOB", policy.scope.only_hosts, "Contact only these hosts.")
      .only([](std::string_view glob) { return glob.find('/') == std::string_view::npos; },
            "a host such as *.example.org");
  const auto read_mirror = [&](const std::string& value) {
    return parse_mirror(value).map([&](web::Mirror mirror) { policy.scope.mirrors.push_back(std::move(mirror)); });
  };
  options.custom("--mirror", "FROM=TO", "Fetch URLs that start with FROM from TO instead.", read_mirror).repeats = true;
  const auto read_header = [&](const std::string& value) {
    return parse_credential(value).map(
        [&](web::Credential header) { policy.credentials.push_back(std::move(header)); });
  };
  options.custom("--header", "'ORIGIN=NAME: VALUE'", "Send this header to that origin, and to no other.", read_header)
      .repeats = true;
  options.texts("--header-file", "FILE", arguments.header_files,
                "The same, one a line, where other users of the machine cannot see them.");
  options.flag("--ignore-robots", arguments.request.ignore_robots, "Follow links that robots.txt disallows.");
}

void declare_local_engine(Options& options, web::Settings& web) {
  options.heading(local_options_heading);
  options.text("--cache", "DIR", web.cache_folder, "Keep an HTTP cache in this folder.");
  options.size("--cache-size", web.cache_size, "The most that it holds.");
  options.size("--memory-cache-size", web.memory_cache_size, "Keep an HTTP cache of this size in memory.");
  options.text("--contact", "ADDRESS", web.contact, "Your mail address or URL, for the User-Agent.");
  options.text("--ca-file", "FILE", web.ca_file, "Trust these certificates instead of the system's.");
  options.count("--max-connections", web.max_connections,
                "Requests in flight in all; at least --per-host if not given.", 1);
  options.number("--host-rate", "N", web.host_rate, Options::not_negative,
                 "Requests a second to one host. Default: no limit.");
  options.seconds("--connect-timeout", web.connect_timeout, "For making a connection.");
  options.seconds("--document-timeout", web.document_timeout, "For one attempt at a document.");
  options.seconds("--endpoint-timeout", web.endpoint_timeout, "For one attempt at an endpoint.");
  options.count("--retries", web.retries, "Further attempts after a passing fault.", 0, web::limits::retries);
  options.flag("--guard-addresses", web.guard_addresses, "Connect to public addresses only, as the daemon does.");
  options.texts("--allow-net", "CIDR", web.allowed_networks, "Addresses that --guard-addresses lets through.")
      .only([](std::string_view block) { return web::Network::parse(block).has_value(); },
            "a block such as 10.0.0.0/8");
}

void declare_daemon(Options& options, QueryArguments& arguments) {
  options.heading("A daemon");
  options.text("--connect", "HOST:PORT", arguments.daemon, "Send the query to the daemon that listens there.")
      .only([](std::string_view address) { return protocol::HostPort::parse(address).has_value(); }, "HOST:PORT");
  options.text("--token-file", "FILE", arguments.token_file, "The file that holds its token. Default: $WEND_TOKEN.");
  options.flag("--tls", arguments.tls, "Speak TLS to it.");
  options.text("--tls-ca-file", "FILE", arguments.tls_ca_file, "Speak TLS to it, and trust these certificates.");
}

}  // namespace

void QueryArguments::declare(Options& options) {
  declare_query(options, *this);
  declare_sources(options, *this);
  declare_results(options, *this);
  declare_pruning(options, request);
  declare_fetching(options);
  declare_daemon(options, *this);
}

void QueryArguments::declare_fetching(Options& options) {
  declare_budgets(options, request);
  declare_policy(options, *this);
  declare_local_engine(options, web);
}

void declare_trust(Options& options, planner::Trust& trust) {
  const auto distrust = [&trust](std::size_t index) {
    const std::array parts{&trust.uri_spaces, &trust.vocabularies, &trust.linksets, &trust.partitions};
    for (std::size_t part = 0; part < parts.size(); ++part) *parts[part] &= index != part && index != parts.size();
  };
  options
      .choice("--distrust", {"uri-spaces", "vocabularies", "linksets", "partitions", "all"},
              "Rule no dataset out by these statements of its VoID.", distrust)
      .repeats = true;
}

Result<> QueryArguments::read_query() {
  if (query_text && !query_file.empty())
    return failure(
        fmt::format("give the query with -e or as a file, not both: \"{}\" belongs to no option", query_file));
  if (!query_text && query_file.empty() && ::isatty(STDIN_FILENO) == 1) {
    return failure("no query: name a FILE, or give it with -e");
  }
  if (query_file.empty()) query_file = "-";
  if (!query_text && query_file == "-" && std::ranges::count(data_files, "-") > 0) {
    return failure("standard input cannot hold both the query and the data; give the query with -e");
  }
  auto text = query_text ? rdf::decode_text(*query_text) : read_text_file(query_file);
  if (!text && !query_text && query_file.find('{') != std::string::npos) {
    return failure("FILE names the file that holds a query; give the query itself with -e");
  }
  return text.map([&](std::string& query) { request.text = std::move(query); });
}

Result<> QueryArguments::read_files() {
  const std::uint64_t max_size = std::max(protocol::Budgets{}.max_memory, request.budgets.max_memory);
  Result<> outcome;
  const auto load = [&](std::vector<protocol::LocalFile>& files, const std::string& path, const std::string& graph) {
    if (!outcome) return;
    if (on_the_web(path)) {
      outcome = failure(fmt::format("{} is no local file; a document on the web goes with --seed", path));
      return;
    }
    outcome = read_file(path, max_size).map([&](std::string&& bytes) {
      files.push_back({.name = path == "-" ? "standard input" : path,
                       .base = request.base.empty() ? base_of_file(path) : request.base,
                       .graph = graph,
                       .bytes = std::move(bytes)});
    });
  };
  for (const std::string& path : data_files) load(request.data, path, "");
  for (const std::string& named : named_files) {
    const std::size_t split = split_of_named_file(named);
    load(request.data, named.substr(split + 1), without_brackets(named.substr(0, split)));
  }
  for (const std::string& source : voids) {
    if (const std::string iri = without_brackets(source); on_the_web(iri)) {
      request.void_iris.push_back(iri);
    } else {
      load(request.void_files, source, "");
    }
  }
  for (const std::string& path : header_files) {
    if (outcome) outcome = read_credentials(path, request.policy.credentials);
  }
  if (request.base.empty()) request.base = base_of_file(query_file);
  return outcome;
}

protocol::EngineSettings engine_settings_for(const protocol::QueryRequest& request, web::Settings web) {
  web.per_host = request.policy.per_host;
  return {.web = std::move(web),
          .budgets = request.budgets,
          .max_document_size = request.policy.max_document_size,
          .may_ignore_robots = true};
}

}  // namespace wend::cli
