wend_tests(evaluation LINK wend_evaluation)
