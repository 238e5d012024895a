wend_tests(sparql LINK wend_sparql)
