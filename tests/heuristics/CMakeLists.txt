wend_tests(heuristics LINK wend_heuristics)
