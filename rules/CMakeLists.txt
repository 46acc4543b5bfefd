include(CMakePackageConfigHelpers)

set(data ${CMAKE_INSTALL_DATADIR})
install(FILES conf.mk kbuild.mk starter.cml DESTINATION ${data}/cml)
install(DIRECTORY cf2 ecos example project DESTINATION ${data}/cml USE_SOURCE_PERMISSIONS)
install(DIRECTORY vim/ DESTINATION ${data}/vim/vimfiles)
foreach(program cmlcompile cmlconf cmlconfigure cmlcheck cf2compile)
    install(FILES shell/cml.bash DESTINATION ${data}/bash-completion/completions RENAME ${program})
endforeach()

write_basic_package_version_file(cmlConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES cmlConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/cmlConfigVersion.cmake
        DESTINATION lib/cmake/cml)
