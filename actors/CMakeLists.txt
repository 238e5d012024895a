wend_room(actors LINK wend_protocol_actors wend_heuristics wend_web wend_monitoring CAF::io CAF::openssl
  OpenSSL::SSL)
