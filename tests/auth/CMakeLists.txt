wend_daemon_tests(auth)
