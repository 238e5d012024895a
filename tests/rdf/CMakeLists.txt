wend_tests(rdf LINK wend_rdf)
