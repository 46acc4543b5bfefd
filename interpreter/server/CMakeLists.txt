if(CML_HAVE_JANSSON)
    # The fuzzer calls the server directly.
    add_library(server OBJECT answers.c exchange.c mirror.c requests.c server.c storage.c)
    set_target_properties(server PROPERTIES POSITION_INDEPENDENT_CODE ON)
    target_link_libraries(server PUBLIC feature::JANSSON)
    cml_module(server module.c)
    target_link_libraries(server_module PRIVATE server)
endif()
