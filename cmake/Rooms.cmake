# wend_room(NAME [EXCLUDE file...] LINK ...): the library wend_NAME, from every source below the current folder.
function(wend_room name)
  cmake_parse_arguments(PARSE_ARGV 1 room "" "" "EXCLUDE;LINK")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  if(room_EXCLUDE)
    list(REMOVE_ITEM sources ${room_EXCLUDE})
  endif()
  add_library(wend_${name} STATIC ${sources})
  target_include_directories(wend_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(wend_${name} PUBLIC ${room_LINK})
endfunction()

# wend_tests(NAME LINK ...): the program NAME_tests, from every source below the current folder.
function(wend_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 tests "" "" "LINK")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_tests ${sources})
  # Tests spend their time in the rooms, and compile twice as fast unoptimized.
  target_compile_options(${name}_tests PRIVATE -O0)
  target_link_libraries(${name}_tests PRIVATE wend_test_support GTest::gmock_main ${tests_LINK})
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
endfunction()
