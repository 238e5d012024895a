wend_tests(protocol LINK wend_protocol wend_client)
add_dependencies(protocol_tests wend)
