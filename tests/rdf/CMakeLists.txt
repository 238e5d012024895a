wend_tests(rdf LINK wend_rdf)
add_dependencies(rdf_tests wend)
