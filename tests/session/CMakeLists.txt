find_package(Threads REQUIRED)
cml_unit_test(lifetime.c support compiler interpreter Threads::Threads)
if(CML_HAVE_CMOCKA)
    target_sources(session-lifetime PRIVATE allocator.c)
    target_link_options(session-lifetime PRIVATE
                        LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)
endif()
