wend_daemon_tests(cluster)
