# Debian's libcaf-dev has no CMake configuration. Defines CAF::core, CAF::io and CAF::openssl.
set(CAF_SOURCE_DIR "" CACHE PATH "The sources of the installed CAF, to compile with the project's sanitizers")
find_path(CAF_INCLUDE_DIR caf/all.hpp)
foreach(part core io openssl)
  find_library(CAF_${part}_LIBRARY caf_${part})
endforeach()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(CAF REQUIRED_VARS CAF_INCLUDE_DIR CAF_core_LIBRARY CAF_io_LIBRARY CAF_openssl_LIBRARY)

if(CAF_SOURCE_DIR)
  file(GLOB_RECURSE sources ${CAF_SOURCE_DIR}/libcaf_core/src/*.cpp ${CAF_SOURCE_DIR}/libcaf_io/src/*.cpp
    ${CAF_SOURCE_DIR}/libcaf_openssl/src/*.cpp)
  add_library(caf STATIC ${sources})
  set_target_properties(caf PROPERTIES CXX_STANDARD 17)
  list(FILTER sources INCLUDE REGEX native_socket)  # Its helpers have the names of another file's.
  set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_compile_options(caf PRIVATE -w)
  target_link_libraries(caf PUBLIC OpenSSL::SSL Threads::Threads)
endif()

foreach(part core io openssl)
  add_library(CAF::${part} INTERFACE IMPORTED)
  target_include_directories(CAF::${part} INTERFACE ${CAF_INCLUDE_DIR})
  target_link_libraries(CAF::${part} INTERFACE $<IF:$<TARGET_EXISTS:caf>,caf,${CAF_${part}_LIBRARY}>)
endforeach()
