wend_room(evaluation LINK wend_planner)
