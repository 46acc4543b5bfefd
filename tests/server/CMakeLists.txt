if(NOT CML_HAVE_JANSSON)
    cml_case_tests(server/absent)
    return()
endif()

cml_case_tests(server/built)
if(CML_HAVE_TCL_SCRIPTS)
    cml_case_tests(server/cdl)
endif()
