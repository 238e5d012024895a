# The connection that `wend query --connect` uses.
wend_room(connection EXCLUDE client.cpp LINK wend_protocol CURL::libcurl Threads::Threads)

# The installable client library. It is shared, and shows only <wend/client.hpp>, so its users need no other package's
# headers. Debian's static Boost.JSON cannot go into a shared library.
find_library(BOOST_JSON_SHARED_LIBRARY libboost_json.so REQUIRED)

add_library(wend_client SHARED client.cpp line_socket.cpp)
add_library(wend::client ALIAS wend_client)
target_sources(wend_client PUBLIC FILE_SET HEADERS BASE_DIRS include FILES include/wend/client.hpp)
target_compile_features(wend_client PUBLIC cxx_std_17)
target_include_directories(wend_client PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(wend_client PRIVATE Boost::headers ${BOOST_JSON_SHARED_LIBRARY} CURL::libcurl tl::expected)
set_target_properties(wend_client PROPERTIES
  EXPORT_NAME client
  OUTPUT_NAME wend-client
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  CXX_VISIBILITY_PRESET hidden
  VISIBILITY_INLINES_HIDDEN ON)
