wend_tests(cli LINK wend_cli)
add_dependencies(cli_tests wend wend_client)
target_compile_definitions(cli_tests PRIVATE "WEND_SANITIZE=\"${WEND_SANITIZE}\"")
