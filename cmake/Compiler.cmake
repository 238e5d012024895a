set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
# Assertions stay on: they are cheap, and a wrong answer is worse than a failed query.
set(CMAKE_CXX_FLAGS_RELEASE "-O2")

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()
find_program(MOLD mold)
if(MOLD)
  add_link_options(-fuse-ld=mold)
endif()
add_link_options(-Wl,--as-needed)

# Designated initializers leave members at their defaults on purpose.
add_compile_options(-Wall -Wextra -Wpedantic -Wno-missing-field-initializers)
if(WEND_WERROR)
  add_compile_options(-Werror)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # g++ 12 reports these falsely inside std::string and std::variant.
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
  if(WEND_SANITIZE MATCHES thread)
    # Asio has fences, which TSan does not model. That can cause a false report, and hides none.
    add_compile_options(-Wno-tsan)
  endif()
  if(CMAKE_UNITY_BUILD)
    # It takes each source of a batch for a header, where an anonymous namespace would be a fault.
    add_compile_options(-Wno-subobject-linkage)
  endif()
else()
  # clang reports what std::stable_sort itself calls in the library of g++ 12.
  add_compile_options(-Wno-deprecated-declarations)
endif()

if(WEND_SANITIZE)
  add_compile_options(-fsanitize=${WEND_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${WEND_SANITIZE})
endif()
if(WEND_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
