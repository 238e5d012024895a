wend_tests(monitoring LINK wend_monitoring Boost::json)
add_dependencies(monitoring_tests wend)
