add_library(support STATIC support.c)
