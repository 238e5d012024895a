wend_tests(query LINK wend_referee wend_cli)
