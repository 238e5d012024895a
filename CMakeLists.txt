cmake_minimum_required(VERSION 3.25)
project(wend VERSION 0.2.0 DESCRIPTION "SPARQL over the live Web of Linked Data" LANGUAGES CXX)

option(WEND_TESTS "Build the tests and benchmarks" ON)
option(WEND_WERROR "Take warnings for errors, as CI does" OFF)
option(WEND_FUZZ "Build the libFuzzer targets (needs clang)" OFF)
set(WEND_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Compiler)
include(Dependencies)
include(Rooms)

# A room may link only to those before it.
foreach(room base rdf sparql planner evaluation heuristics web monitoring protocol client query actors server cli)
  add_subdirectory(${room})
endforeach()

if(WEND_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()

include(Install)
