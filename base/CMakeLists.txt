wend_room(base LINK Boost::headers fmt::fmt tl::expected)
target_link_libraries(wend_base PRIVATE Boost::context
  BZip2::BZip2 LibLZMA::LibLZMA OpenSSL::Crypto PkgConfig::Brotli PkgConfig::Utf8proc PkgConfig::Zstd ZLIB::ZLIB)
