wend_room(planner LINK wend_sparql PkgConfig::Re2)
