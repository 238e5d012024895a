wend_daemon_tests(scripts)
