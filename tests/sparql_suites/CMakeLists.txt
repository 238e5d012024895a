wend_tests(sparql_suites LINK wend_sparql)
add_dependencies(sparql_suites_tests wend)
