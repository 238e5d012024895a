wend_room(actors LINK wend_protocol_actors wend_evaluation wend_planner wend_web wend_monitoring CAF::io CAF::openssl
  OpenSSL::SSL)
