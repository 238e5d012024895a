wend_tests(protocol LINK wend_connection wend_client)
add_dependencies(protocol_tests wend)
