#include "cli/query/arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/host_port.hpp"
#include "rdf/iri.hpp"
#include "web/address.hpp"
#include "web/limits.hpp"

namespace wend::cli {
namespace {

ValueReader web_iri_reader(std::vector<std::string>& target) {
  return [&target](const std::string& value) -> Result<> {
    if (on_the_web(target.emplace_back(without_brackets(value)))) return {};
    return failure(fmt::format("expected an http or https IRI, not \"{}\"; a local file goes with --data", value));
  };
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
  options.flag("--strict-prefixes", arguments.request.strict_prefixes,
               "Refuse a prefix that is not declared, even a well-known one such as rdfs: or wdt:.");
}

void declare_sources(Options& options, QueryArguments& arguments) {
  protocol::QueryRequest& request = arguments.request;
  options.heading("Sources");
  options
      .custom("--seed", "IRI", "A document to start from, besides the query's own IRIs.", web_iri_reader(request.seeds))
      .repeats = true;
  options.texts("--data", "FILE", arguments.data_files, "Local RDF for the default graph.");
  const auto read_named = [&](const std::string& value) {
    return parse_named_file(value).map([&](NamedFile file) { arguments.named_files.push_back(std::move(file)); });
  };
  options.custom("--named", "IRI=FILE", "Local RDF for a named graph.", read_named).repeats = true;
  options.texts(
      "--dataset", "FILE", arguments.dataset_files,
      "Local N-Quads or TriG, as --save writes: each graph is in the default graph, and is a named graph too.");
  options.texts("--void", "FILE|IRI", arguments.voids, "VoID descriptions of datasets, whose endpoints are asked.");
  options.custom("--endpoint", "URL", "A SPARQL endpoint that has no description.", web_iri_reader(request.endpoints))
      .repeats = true;
  declare_trust(options, request.trust);
  using enum planner::Reach;
  options.choice("--reach", {"plan", "match", "all", "none"},
                 "Which links are followed: those that the next pattern needs, those in matching triples, all, or "
                 "none. Default: plan; none if there are files or endpoints but no seed.",
                 [&](std::size_t index) { request.reach = std::array{plan, match, all, none}.at(index); });
  options.choice("--discover", {"off", "near", "wide"},
                 "Which Solid pods are searched for what links to a resource: none, the resource's own, or other "
                 "people's too. Default: near.",
                 [&](std::size_t index) { request.discover = static_cast<planner::Discover>(index); });
  options.texts("--follow", "PREDICATE", request.follow,
                "Also follow every link with this predicate: an IRI, or a name such as rdfs:seeAlso.");
}

void declare_results(Options& options, QueryArguments& arguments) {
  options.heading("Results");
  options.choice("--format", {sparql::format_names.begin(), sparql::format_names.end()},
                 "Default: table on a terminal, else tsv; turtle for a graph.",
                 [&arguments](std::size_t index) { arguments.format = static_cast<sparql::Format>(index); });
  options.flag("--spreadsheet", arguments.spreadsheet,
               "Write CSV and TSV so that a spreadsheet runs no cell as a formula.");
  options.text("--stats", "FILE", arguments.stats_file, "Write the query's statistics as JSON, also when it fails.");
  options.flag("--report", arguments.report,
               "Write what each query node fetched and pruned to standard error, even if that is no terminal.");
  options.flag("--quiet", arguments.quiet, "Show no progress and no warnings.").letter = "-q";
}

void declare_diagnosis(Options& options, QueryArguments& arguments) {
  options.heading("Diagnosis");
  options.flag("--analyze", arguments.analyze,
               "Show what each pattern matched and left. With this, explain runs the query.");
  options.flag("--trace", arguments.request.trace, "List each request, and what led to it.");
  options.text("--trace-file", "FILE", arguments.trace_file, "Write the trace here, as one JSON object a line.");
  options.text("--save", "FILE", arguments.save_file,
               "Save all that the query reads as FILE.nq or FILE.trig, for --dataset.");
  options.choice("--save-format", arguments.request.save_format, "Save all that the query reads, in this syntax.");
  options.text("--label", "TEXT", arguments.request.label, "Names this kind of query in a daemon's log and metrics.");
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
  options.flag("--no-constants", pruning.constants, "adaptive: do not read the query's constants first.", false);
  options.flag("--no-both-ends", pruning.both_ends, "adaptive: do not read a pattern from its far end.", false);
  options.flag("--no-incoming-links", pruning.incoming_links,
               "adaptive: never rely on a host to list incoming links, but audit all that is left unread.", false);
  options.flag("--no-path-pruning", pruning.paths, "adaptive: do not prune inside *, + and ? paths.", false);
  options.flag("--no-duplicate-pruning", pruning.duplicates,
               "adaptive: also make the look-ups that can only repeat a row of a SELECT DISTINCT.", false);
  options.flag("--no-late-optional", pruning.late_optional, "Evaluate OPTIONAL and MINUS where they are written.",
               false);
  options.flag("--no-large-shortcuts", pruning.large_shortcuts, "adaptive: take only shortcuts with few targets.",
               false);
  options.flag("--no-rows-first", pruning.rows_first, "adaptive: keep the usual order under LIMIT or a budget.", false);
  options.flag("--no-redirect-bypass", pruning.redirects, "adaptive: follow every redirect.", false);
  options.flag("--bypass-redirects", pruning.bypass_redirects,
               "In any mode: ask for documents directly once the pattern of a host's redirects is verified.");
  options.flag("--no-memory", pruning.memory, "Neither use nor add to what earlier queries have learned about hosts.",
               false);
}

void declare_budgets(Options& options, protocol::QueryRequest& request) {
  options.heading("Budgets");
  options.seconds("--timeout", request.budgets.timeout, "For the whole query.");
  options.count("--max-documents", request.budgets.max_documents,
                "Documents and endpoints' answers, for the whole query.");
  options.size("--max-memory", request.budgets.max_memory, "For all that the query holds.");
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
  options.all().back().secret = true;
  options.texts("--header-file", "FILE", arguments.header_files,
                "Such headers, one a line, out of sight of the machine's other users.");
  options.texts("--login-file", "FILE", arguments.login_files,
                "Passwords, bearer tokens, and Solid client credentials from `wend login`, in TOML.");
  options.flag("--ignore-robots", arguments.request.ignore_robots, "Follow links that robots.txt disallows.");
}

void declare_local_engine(Options& options, web::Settings& web) {
  options.heading(local_options_heading);
  options.text("--cache", "DIR", web.cache_folder, "Keep an HTTP cache in this folder.");
  options.flag("--offline", web.offline, "Send no request: answer from --cache, stale or not.");
  options.size("--cache-size", web.cache_size, "The most that the cache on disk holds.");
  options.size("--memory-cache-size", web.memory_cache_size, "Keep an HTTP cache of this size in memory.");
  options.text("--contact", "ADDRESS", web.contact, "Your mail address or URL, for the User-Agent.");
  options.text("--ca-file", "FILE", web.ca_file, "Trust these certificates instead of the system's.");
  options.count("--max-connections", web.max_connections,
                "Requests in flight in all; at least --per-host if not given.", 1);
  options.number("--host-rate", "N", web.host_rate, Options::not_negative,
                 "Rate limit: requests a second to one host. Default: none.");
  options.seconds("--connect-timeout", web.connect_timeout, "For making a connection.");
  options.seconds("--document-timeout", web.document_timeout, "For one attempt at a document.");
  options.seconds("--endpoint-timeout", web.endpoint_timeout, "For one attempt at an endpoint.");
  options.count("--retries", web.retries, "Further attempts after a temporary failure.", 0, web::limits::retries);
  options.flag("--guard-addresses", web.guard_addresses, "Connect to public addresses only, as the daemon does.");
  options.texts("--allow-net", "CIDR", web.allowed_networks, "Addresses that --guard-addresses lets through.")
      .only([](std::string_view block) { return web::Network::parse(block).has_value(); },
            "a block such as 10.0.0.0/8");
}

void declare_daemon(Options& options, QueryArguments& arguments) {
  options.heading("A daemon");
  options.text("--connect", "HOST:PORT", arguments.daemon, "Send the query to the daemon that listens there.")
      .only([](std::string_view address) { return HostPort::parse(address).has_value(); }, "HOST:PORT");
  options.text("--token-file", "FILE", arguments.token_file, "The file that holds its token. Default: $WEND_TOKEN.");
  options.flag("--tls", arguments.tls, "Speak TLS to it.");
  options.text("--tls-ca-file", "FILE", arguments.tls_ca_file, "Speak TLS to it, and trust these certificates.");
}

}  // namespace

void QueryArguments::declare(Options& options) {
  declare_query(options, *this);
  declare_sources(options, *this);
  declare_results(options, *this);
  declare_diagnosis(options, *this);
  declare_pruning(options, request);
  declare_fetching(options);
  declare_daemon(options, *this);
  constexpr auto local = std::to_array<std::string_view>(
      {"--expression", "--format", "--spreadsheet", "--report", "--quiet", "--analyze", "--connect", "--tls"});
  for (Option& option : options.all()) option.local |= std::ranges::count(local, option.name) > 0;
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
              "These statements of the VoID may be incomplete: rule no dataset out by them.", distrust)
      .repeats = true;
}

protocol::EngineSettings engine_settings_for(const protocol::QueryRequest& request, web::Settings web) {
  web.per_host = request.policy.per_host;
  return {.web = std::move(web),
          .budgets = request.budgets,
          .max_document_size = request.policy.max_document_size,
          .may_ignore_robots = true};
}

}  // namespace wend::cli
