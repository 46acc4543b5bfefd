# A program that uses libcml. cml::static would link it without the shared library.
cmake_minimum_required(VERSION 3.18)
project(configure C)

find_package(cml REQUIRED)
add_executable(configure configure.c)
target_link_libraries(configure PRIVATE cml::cml)
