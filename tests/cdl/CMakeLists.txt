# The fuzz targets are compiled here so that they stay whole and are linted.
add_library(cdl_fuzz_targets OBJECT ../fuzz/cdl_expression.c ../fuzz/savefile.c)

if(CML_HAVE_TCL_SCRIPTS)
    cml_case_tests(cdl)
    cml_python_test(cdl/properties properties.py)
endif()
