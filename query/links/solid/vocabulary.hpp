#pragma once

#include <string_view>

/// The terms by which Solid pods describe themselves.
namespace wend::query::solid {

inline constexpr std::string_view solid_namespace = "http://www.w3.org/ns/solid/terms#";
inline constexpr std::string_view space_namespace = "http://www.w3.org/ns/pim/space#";

inline constexpr std::string_view oidc_issuer = "http://www.w3.org/ns/solid/terms#oidcIssuer";
inline constexpr std::string_view public_type_index = "http://www.w3.org/ns/solid/terms#publicTypeIndex";
inline constexpr std::string_view private_type_index = "http://www.w3.org/ns/solid/terms#privateTypeIndex";
inline constexpr std::string_view for_class = "http://www.w3.org/ns/solid/terms#forClass";
inline constexpr std::string_view instance = "http://www.w3.org/ns/solid/terms#instance";
inline constexpr std::string_view instance_container = "http://www.w3.org/ns/solid/terms#instanceContainer";

inline constexpr std::string_view storage = "http://www.w3.org/ns/pim/space#storage";
inline constexpr std::string_view storage_class = "http://www.w3.org/ns/pim/space#Storage";
inline constexpr std::string_view preferences_file = "http://www.w3.org/ns/pim/space#preferencesFile";

inline constexpr std::string_view contains = "http://www.w3.org/ns/ldp#contains";
inline constexpr std::string_view non_rdf_source = "http://www.w3.org/ns/ldp#NonRDFSource";
/// The class of all files of one media type is this, the type, and `#Resource`.
inline constexpr std::string_view media_type_classes = "http://www.w3.org/ns/iana/media-types/";

inline constexpr std::string_view see_also = "http://www.w3.org/2000/01/rdf-schema#seeAlso";
inline constexpr std::string_view knows = "http://xmlns.com/foaf/0.1/knows";

/// Where Solid servers put the WebID of a new pod's owner, from the pod's root.
inline constexpr std::string_view usual_webid = "profile/card#me";

}  // namespace wend::query::solid
