wend_tests(actors LINK wend_actors)
add_dependencies(actors_tests wend)
