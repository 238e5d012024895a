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

# wend_embed(ROOM FOLDER OUTPUT [GLOB...]): writes {"name", "content"} for each file below the folder, or for those that
# the globs name, for the room to include.
function(wend_embed room folder output)
  set(globs ${ARGN})
  if(NOT globs)
    set(globs *)
  endif()
  list(TRANSFORM globs PREPEND ${folder}/)
  file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE ${folder} ${globs})
  set(entries "")
  foreach(name ${names})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${name})
    file(READ ${folder}/${name} content)
    string(APPEND entries "{\"${name}\", R\"file(${content})file\"},\n")
  endforeach()
  file(CONFIGURE OUTPUT ${output} CONTENT "@entries@" @ONLY)
  target_include_directories(wend_${room} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endfunction()

# When a test counts as hung. Sanitizers slow it down many times.
set(test_seconds 600)
if(WEND_SANITIZE)
  set(test_seconds 2400)
endif()

# wend_tests(NAME LINK ...): the program NAME_tests, from every source below the current folder.
function(wend_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 tests "" "" "LINK")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_tests ${sources})
  # Tests spend their time in the rooms, and compile twice as fast unoptimized.
  target_compile_options(${name}_tests PRIVATE -O0)
  target_link_libraries(${name}_tests PRIVATE wend_test_support GTest::gmock_main ${tests_LINK})
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST
    PROPERTIES TIMEOUT ${test_seconds})
endfunction()

# wend_daemon_tests(NAME): each *_test.py of the current folder. These use the program from outside, as its users do,
# through tests/server/support.py. They need the system's Python, which has Debian's modules.
function(wend_daemon_tests name)
  find_program(SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
  set(modules ${PROJECT_SOURCE_DIR}/tests/server:${PROJECT_SOURCE_DIR}/tests/cluster)
  file(GLOB suites CONFIGURE_DEPENDS *_test.py)
  foreach(suite ${suites})
    cmake_path(GET suite STEM stem)
    add_test(NAME ${name}.${stem} COMMAND ${SYSTEM_PYTHON} -B -m unittest --verbose ${stem}
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name}.${stem} PROPERTIES TIMEOUT ${test_seconds} SKIP_REGULAR_EXPRESSION "OK \\(skipped="
      ENVIRONMENT "WEND=${PROJECT_BINARY_DIR}/wend;WEND_SANITIZE=${WEND_SANITIZE};PYTHONPATH=${modules}")
  endforeach()
endfunction()
