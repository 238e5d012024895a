# Runs at install time, when the prefix is known and the program is built. Install.cmake sets its variables.
cmake_policy(VERSION 3.25)
file(MAKE_DIRECTORY "${staging}")

function(install_staged name folder)
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
  file(INSTALL "${staging}/${name}" DESTINATION "${folder}")
  return(PROPAGATE CMAKE_INSTALL_MANIFEST_FILES)
endfunction()

execute_process(COMMAND "${wend}" generate man COMMAND gzip --best --no-name
  OUTPUT_FILE "${staging}/wend.1.gz" COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND "${wend}" generate bash OUTPUT_FILE "${staging}/wend" COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND "${wend}" generate zsh OUTPUT_FILE "${staging}/_wend" COMMAND_ERROR_IS_FATAL ANY)
install_staged(wend.1.gz "${mandir}/man1")
install_staged(wend "${datadir}/bash-completion/completions")
if(CMAKE_INSTALL_PREFIX STREQUAL "/usr")
  install_staged(_wend "${datadir}/zsh/vendor-completions")
  set(settings_folder /etc/wend)
else()
  install_staged(_wend "${datadir}/zsh/site-functions")
  cmake_path(ABSOLUTE_PATH CMAKE_INSTALL_PREFIX NORMALIZE)
  set(settings_folder "${CMAKE_INSTALL_PREFIX}/etc/wend")
endif()

# The units in deploy/ are written for the prefix /usr.
cmake_path(ABSOLUTE_PATH bindir BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
file(GLOB_RECURSE units "${deploy}/*.service")
foreach(unit IN LISTS units)
  cmake_path(GET unit FILENAME name)
  file(READ "${unit}" text)
  string(REPLACE /usr/bin/wend "${bindir}/wend" text "${text}")
  string(REPLACE /etc/wend "${settings_folder}" text "${text}")
  file(WRITE "${staging}/${name}" "${text}")
  install_staged("${name}" lib/systemd/system)
endforeach()

# Installing again keeps the operator's settings.
if(NOT EXISTS "$ENV{DESTDIR}${settings_folder}/wend.toml")
  file(INSTALL "${deploy}/wend.toml" DESTINATION "${settings_folder}")
endif()
