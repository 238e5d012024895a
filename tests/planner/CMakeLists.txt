wend_tests(planner LINK wend_planner)
