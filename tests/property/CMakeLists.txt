add_library(random_rules STATIC random_rules.c)
cml_unit_test(promises.c random_rules support compiler interpreter)
