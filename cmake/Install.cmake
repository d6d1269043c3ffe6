include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(data ${CMAKE_INSTALL_DATADIR})
set(packaging ${PROJECT_SOURCE_DIR}/packaging)
set(generated ${PROJECT_BINARY_DIR}/packaging)

install(TARGETS shader-clippy shader-clippy-lsp EXPORT programs)

configure_file(${packaging}/shader-clippy.1.in ${generated}/shader-clippy.1 @ONLY)
file(CONFIGURE OUTPUT ${generated}/shader-clippy-lsp.1 CONTENT ".so man1/shader-clippy.1\n")
install(FILES ${generated}/shader-clippy.1 ${generated}/shader-clippy-lsp.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

install(FILES ${packaging}/completions/shader-clippy.bash DESTINATION ${data}/bash-completion/completions
        RENAME shader-clippy)
# Under /usr, Debian's zsh looks only in the second of these.
install(FILES ${packaging}/completions/_shader-clippy DESTINATION ${data}/zsh/site-functions)
install(FILES ${packaging}/completions/_shader-clippy DESTINATION ${data}/zsh/vendor-completions)
install(FILES ${packaging}/completions/shader-clippy.ps1 ${packaging}/shader-clippy.schema.json
        DESTINATION ${data}/shader-clippy)

install(FILES LICENSE README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
foreach(package fmt CLI11 nlohmann_json tomlplusplus)
  if(${package}_LICENSE)
    file(REAL_PATH ${${package}_LICENSE} license)
    install(FILES ${license} DESTINATION ${CMAKE_INSTALL_DOCDIR}/licenses RENAME ${package}.txt)
  endif()
endforeach()

# It holds programs and no library, so a project for any architecture may use it.
set(package_folder ${data}/cmake/shader-clippy)
install(EXPORT programs NAMESPACE shader-clippy:: FILE shader-clippy-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(${generated}/shader-clippy-config-version.cmake COMPATIBILITY SameMajorVersion
                                 ARCH_INDEPENDENT)
install(FILES ${packaging}/shader-clippy-config.cmake ${packaging}/shader-clippy-add-lint.cmake
              ${generated}/shader-clippy-config-version.cmake DESTINATION ${package_folder})
