wend_room(server LINK wend_protocol wend_sparql wend_monitoring OpenSSL::SSL)
wend_embed(server ${CMAKE_CURRENT_SOURCE_DIR}/page page_files.inc)
