wend_daemon_tests(server)
