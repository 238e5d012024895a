wend_tests(federation LINK wend_cli)
add_dependencies(federation_tests wend)
