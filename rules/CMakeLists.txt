include(CMakePackageConfigHelpers)

set(data ${CMAKE_INSTALL_DATADIR})
install(FILES conf.mk kbuild.mk starter.cml DESTINATION ${data}/cml)
install(DIRECTORY cf2 ecos example library project DESTINATION ${data}/cml USE_SOURCE_PERMISSIONS)
install(DIRECTORY vim/ DESTINATION ${data}/vim/vimfiles)
foreach(program cmlcompile cmlconf cmlconfigure cmlcheck cf2compile)
    install(FILES shell/cml.bash DESTINATION ${data}/bash-completion/completions RENAME ${program})
endforeach()

# The package finds the programs from where it lies, so that an installation can be moved.
set(built ${CMAKE_CURRENT_BINARY_DIR})
file(RELATIVE_PATH programs ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/cml ${CMAKE_INSTALL_FULL_BINDIR})
configure_file(cmlConfig.cmake ${built}/cmlConfig.cmake @ONLY)
write_basic_package_version_file(cmlConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES cmlAgree.cmake ${built}/cmlConfig.cmake ${built}/cmlConfigVersion.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/cml)

# A cross build needs the programs, but does not search the library folder of the machine it is on.
file(RELATIVE_PATH package ${CMAKE_INSTALL_FULL_DATADIR}/cmake/cml ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/cml)
file(CONFIGURE OUTPUT signpost.cmake @ONLY
     CONTENT "include(\${CMAKE_CURRENT_LIST_DIR}/@package@/cmlConfig.cmake)\n")
install(FILES ${built}/signpost.cmake DESTINATION ${data}/cmake/cml RENAME cmlConfig.cmake)
install(FILES ${built}/cmlConfigVersion.cmake DESTINATION ${data}/cmake/cml)
