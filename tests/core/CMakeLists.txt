foreach(folder language paper engine files options dialogue kconfig)
    cml_case_tests(${folder})
endforeach()
