add_subdirectory(cf2)
