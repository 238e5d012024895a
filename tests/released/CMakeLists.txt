wend_daemon_tests(released)
