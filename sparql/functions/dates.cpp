#include "sparql/functions/functions.hpp"
#include "sparql/xsd/date_time.hpp"
#include "sparql/xsd/names.hpp"
#include "sparql/xsd/number.hpp"

namespace wend::sparql::functions {

rdf::Term part_of_date(Function function, rdf::TermView date) {
  const std::optional<xsd::DateTime> time = xsd::DateTime::parse(date.value, xsd::local_name(date.datatype));
  if (!time) return {};
  const auto field = [](bool is_there, std::int64_t value) {
    return is_there ? xsd::Number(value).term() : rdf::Term{};
  };
  switch (function) {
    case Function::year:
      return field(time->has_year(), time->year);
    case Function::month:
      return field(time->has_month(), time->month);
    case Function::day:
      return field(time->has_day(), time->day);
    case Function::hours:
      return field(time->has_time(), time->hour);
    case Function::minutes:
      return field(time->has_time(), time->minute);
    case Function::seconds:
      return time->has_time() ? xsd::Number(xsd::Number::Type::decimal, time->second).term() : rdf::Term{};
    case Function::timezone:
      if (!time->timezone) return {};
      return xsd::Duration{.seconds = xsd::Decimal(std::int64_t{*time->timezone} * 60)}.term();
    default:
      return rdf::Term::literal(time->timezone_text());
  }
}

}  // namespace wend::sparql::functions
