wend_room(server LINK wend_actors OpenSSL::SSL)
wend_embed(server ${CMAKE_CURRENT_SOURCE_DIR}/page page_files.inc)
