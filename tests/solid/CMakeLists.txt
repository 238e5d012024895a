wend_daemon_tests(solid)
