if(NOT CML_HAVE_CADICAL)
    cml_case_tests(solver/absent)
    return()
endif()

cml_case_tests(solver/check)
cml_case_tests(solver/fix)
cml_python_test(solver/terminal terminal.py)
if(CML_HAVE_TCL_SCRIPTS)
    cml_case_tests(solver/cdl)
endif()

add_library(brute_force STATIC brute_force.c)
cml_unit_test(agreement.c brute_force random_rules support compiler interpreter)
