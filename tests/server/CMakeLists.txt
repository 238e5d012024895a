# These use the daemon from outside, as its users do. They need the system's Python, which has Debian's modules.
find_program(SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
if(TARGET wend)
  file(GLOB suites CONFIGURE_DEPENDS *_test.py)
  foreach(suite ${suites})
    cmake_path(GET suite STEM name)
    add_test(NAME server.${name} COMMAND ${SYSTEM_PYTHON} -B -m unittest --verbose ${name}
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(server.${name} PROPERTIES ENVIRONMENT WEND=${PROJECT_BINARY_DIR}/wend TIMEOUT 600)
  endforeach()
endif()
