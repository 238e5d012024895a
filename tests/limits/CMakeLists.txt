wend_daemon_tests(limits)
