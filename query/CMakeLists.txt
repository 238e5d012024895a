wend_room(query LINK wend_protocol wend_heuristics wend_web)
