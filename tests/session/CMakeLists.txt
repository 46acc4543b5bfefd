find_package(Threads REQUIRED)

add_library(failing_allocator OBJECT allocator.c)
target_link_options(failing_allocator INTERFACE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)

cml_unit_test(lifetime.c failing_allocator support compiler interpreter Threads::Threads)
