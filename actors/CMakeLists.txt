wend_room(actors LINK wend_protocol_actors wend_query wend_monitoring CAF::io CAF::openssl OpenSSL::SSL)
