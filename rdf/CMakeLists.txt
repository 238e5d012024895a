wend_room(rdf LINK Boost::headers Boost::json fmt::fmt tl::expected)
target_link_libraries(wend_rdf PRIVATE
  BZip2::BZip2 EXPAT::EXPAT LibLZMA::LibLZMA PkgConfig::Brotli PkgConfig::Gumbo PkgConfig::Serd PkgConfig::Utf8proc PkgConfig::Zstd ZLIB::ZLIB)
