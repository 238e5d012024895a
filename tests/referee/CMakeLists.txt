# The naive evaluator, and the random webs and queries on which it judges the real one.
wend_room(referee LINK wend_evaluation wend_test_support)
target_compile_options(wend_referee PRIVATE -O1)
