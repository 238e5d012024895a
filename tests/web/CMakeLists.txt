wend_tests(web LINK wend_web)
