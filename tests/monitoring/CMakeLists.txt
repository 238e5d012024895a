wend_tests(monitoring LINK wend_monitoring)
