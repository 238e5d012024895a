wend_room(heuristics LINK wend_evaluation wend_planner)
