# A project that CMake configures with CML2 rules. The Makefile beside it does the same with make.
cmake_minimum_required(VERSION 3.18)
project(server C)
add_executable(server server.c)

find_package(cml REQUIRED)
cml_configure(server RULES ../starter.cml)

# Each symbol is now a variable too.
if(CONFIG_CRYPTO)
    target_sources(server PRIVATE crypto.c)
endif()
