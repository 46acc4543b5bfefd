if(CML_HAVE_TCL_SCRIPTS)
    cml_case_tests(cdl)
    cml_python_test(cdl/properties properties.py)
endif()
