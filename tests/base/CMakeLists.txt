wend_tests(base LINK wend_base)
