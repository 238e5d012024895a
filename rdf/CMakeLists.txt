wend_room(rdf LINK Boost::headers fmt::fmt tl::expected)
