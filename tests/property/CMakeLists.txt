add_library(random_rules STATIC random_cdl.c random_kconfig.c random_rules.c)
add_library(property_checks STATIC needs.c saved.c truth.c)
cml_unit_test(promises.c property_checks random_rules support compiler interpreter)
cml_unit_test(languages.c property_checks random_rules support compiler interpreter)
cml_unit_test(outcomes.c random_rules support compiler interpreter)
cml_unit_test(relevance.c random_rules support compiler interpreter)
if(CML_HAVE_CMOCKA)
    foreach(test property-languages property-outcomes property-relevance)
        target_compile_definitions(${test} PRIVATE HAVE_CDL=$<BOOL:${CML_HAVE_TCL_SCRIPTS}>)
    endforeach()
endif()

# A program in tests/bin looks for its modules in tests/lib.
file(CREATE_LINK ../lib ${PROJECT_BINARY_DIR}/tests/lib SYMBOLIC)
