# The query page is built into the program: each of its files becomes a raw string in page_files.inc.
file(GLOB page_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/page page/*)
set(page_entries "")
foreach(name ${page_files})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page/${name})
  file(READ page/${name} content)
  string(APPEND page_entries "{\"${name}\", R\"page(${content})page\"},\n")
endforeach()
file(CONFIGURE OUTPUT page_files.inc CONTENT "@page_entries@" @ONLY)

wend_room(server LINK wend_protocol wend_sparql wend_monitoring OpenSSL::SSL)
target_include_directories(wend_server PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
