# Install rules, the CMake package and the Debian package.

set(pgf_package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/pgfverify")

# Installs what belongs to one half of the product: `part` is check or verify, the rest are its libraries.
function(pgf_install_part part)
  install(TARGETS ${ARGN} EXPORT pgfverify-${part} ARCHIVE DESTINATION "${CMAKE_INSTALL_LIBDIR}/pgfverify")
  install(EXPORT pgfverify-${part} NAMESPACE pgfverify:: DESTINATION "${pgf_package_dir}")
  install(FILES include/pgfverify/${part}.hpp DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/pgfverify")
  if(PGFVERIFY_PROGRAMS)
    install(TARGETS pgf${part})
    install(FILES man/pgf${part}.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  endif()
endfunction()

pgf_install_part(check pgf_frontend pgf_semantics pgf_certificates)
if(NOT PGFVERIFY_CHECKER_ONLY)
  pgf_install_part(verify pgf_smt pgf_certify)
  install(DIRECTORY examples DESTINATION "${CMAKE_INSTALL_DATADIR}/pgfverify" PATTERN "*.cert.json" EXCLUDE)
endif()
install(FILES include/pgfverify/claim.hpp DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/pgfverify")
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

include(CMakePackageConfigHelpers)
configure_package_config_file(cmake/pgfverifyConfig.cmake.in package/pgfverifyConfig.cmake
  INSTALL_DESTINATION "${pgf_package_dir}")
write_basic_package_version_file(package/pgfverifyConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES
  "${PROJECT_BINARY_DIR}/package/pgfverifyConfig.cmake"
  "${PROJECT_BINARY_DIR}/package/pgfverifyConfigVersion.cmake"
  cmake/FindPgfFlint.cmake
  cmake/FindPgfZ3.cmake
  DESTINATION "${pgf_package_dir}")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The pgfverify authors")
  set(CPACK_PACKAGE_DESCRIPTION
    "Proves bounds on the output distributions of probabilistic programs with\ngenerating functions.")
  set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_VERBATIM_VARIABLES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libflint-dev, libfmt-dev, libz3-dev, texlive-latex-recommended")
  include(CPack)
endif()
