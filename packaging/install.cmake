# What `cmake --install` installs, and the .deb that CPack makes of it.
configure_file(packaging/sf-transform.1.in sf-transform.1 @ONLY)

install(TARGETS sf-transform)
install(DIRECTORY runtime-prolog/ DESTINATION ${CMAKE_INSTALL_DATADIR}/sf-transform)
install(FILES ${PROJECT_BINARY_DIR}/sf-transform.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/sf-transform.bash RENAME sf-transform
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "sf-transform" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS swi-prolog-nox)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gprolog, gringo, graphviz")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "A goal flounders when it reaches an answer with a delayed call still waiting.
sf-transform proves which calls never flounder, shows the floundered answers
of a goal, and turns a program with delays into one without for other tools.")
include(CPack)
