# What `cmake --install` puts where, and the Debian package of the same files.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS wend)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(DIRECTORY deploy DESTINATION ${CMAKE_INSTALL_DATADIR}/wend USE_SOURCE_PERMISSIONS)
install(CODE "
  set(wend \"$<TARGET_FILE:wend>\")
  set(deploy \"${PROJECT_SOURCE_DIR}/deploy\")
  set(staging \"${PROJECT_BINARY_DIR}/staging\")
  set(bindir \"${CMAKE_INSTALL_BINDIR}\")
  set(datadir \"${CMAKE_INSTALL_DATADIR}\")
  set(mandir \"${CMAKE_INSTALL_MANDIR}\")")
install(SCRIPT cmake/InstallGenerated.cmake)

# The client library: find_package(wend), then link to wend::client.
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/wend)
install(TARGETS wend_client EXPORT wend FILE_SET HEADERS)
install(EXPORT wend NAMESPACE wend:: FILE wend-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(wend-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/wend-config-version.cmake DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The wend project" CACHE STRING "The maintainer of the Debian package")
set(CPACK_PACKAGE_DESCRIPTION "wend answers SPARQL 1.1 queries by following links between RDF documents,
by asking endpoints, and from local files. This package holds the command,
the daemon with its systemd units and dashboard, and the C++ client library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS ca-certificates)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, prometheus")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
file(GLOB CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/cmake/debian/*)
include(CPack)
