wend_tests(evaluation LINK wend_referee)
