cmake_minimum_required(VERSION 3.18)
project(cml VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Compiler and configurator for CML2, Kconfig and eCos CDL rules")

include(GNUInstallDirs)
include(FeatureSummary)

option(CML_WERROR "Treat compiler warnings as errors" OFF)
option(CML_OPTIONAL_FEATURES "Build each optional feature whose libraries are installed" ON)
option(BUILD_TESTING "Build the tests" ON)
option(CML_FUZZ "Build the fuzz targets with libFuzzer" OFF)
set(CML_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_C_FLAGS_RELEASE -O2)
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include_directories(${PROJECT_SOURCE_DIR})
add_compile_definitions(_XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes
                    -Wmissing-prototypes -Wwrite-strings -Wcast-qual -Wformat=2 -Wundef -Wvla
                    $<$<BOOL:${CML_WERROR}>:-Werror>)
# An assertion names its file, but not the folder in which it was built.
add_compile_options(-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
# The programs share their objects with libcml, and should not be the slower for that.
add_compile_options(-fno-semantic-interposition)
if(CML_SANITIZE)
    add_compile_options(-fsanitize=${CML_SANITIZE} -fno-sanitize-recover=all -g)
    add_compile_definitions(CML_SEPARATE_ALLOCATIONS)
    add_link_options(-fsanitize=${CML_SANITIZE})
endif()
if(CML_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
    add_link_options(-fsanitize=fuzzer-no-link)
endif()

# cml_feature(NAME DESCRIPTION PACKAGES [REQUIRED|BASIC] HEADERS ... LIBRARIES ... [SUFFIXES ...])
#
# Looks for the headers and libraries of one feature and lists it in the summary. If all are
# there, it sets CML_HAVE_<NAME> and makes the target feature::<NAME> to link with.
# A BASIC feature is wanted even with CML_OPTIONAL_FEATURES off.
function(cml_feature name description packages)
    cmake_parse_arguments(NEED "REQUIRED;BASIC" "" "HEADERS;LIBRARIES;SUFFIXES" ${ARGN})
    set(folders "")
    set(libraries "")
    foreach(header IN LISTS NEED_HEADERS)
        string(MAKE_C_IDENTIFIER "CML_FOLDER_OF_${header}" variable)
        find_path(${variable} ${header} PATH_SUFFIXES ${NEED_SUFFIXES})
        list(APPEND folders ${${variable}})
    endforeach()
    foreach(library IN LISTS NEED_LIBRARIES)
        string(MAKE_C_IDENTIFIER "CML_LIBRARY_${library}" variable)
        find_library(${variable} ${library})
        list(APPEND libraries ${${variable}})
    endforeach()

    set(found OFF)
    if(NOT "${folders};${libraries}" MATCHES "-NOTFOUND"
       AND (NEED_REQUIRED OR NEED_BASIC OR CML_OPTIONAL_FEATURES))
        set(found ON)
        add_library(feature::${name} INTERFACE IMPORTED GLOBAL)
        target_include_directories(feature::${name} INTERFACE ${folders})
        target_link_libraries(feature::${name} INTERFACE ${libraries})
    elseif(NEED_REQUIRED)
        message(FATAL_ERROR "Install ${packages}, or your system's like, for ${description}.")
    endif()
    set(CML_HAVE_${name} ${found} CACHE INTERNAL "")
    add_feature_info(${name} found "${description} (${packages})")
endfunction()

# All that is installed, and no tests.
add_custom_target(programs)

# cml_module(NAME SOURCES...): a feature that common/module.h loads on demand. It may call back
# into the program that loads it, so it says which version it belongs to.
file(CONFIGURE OUTPUT module_version.c CONTENT "const char module_version[] = \"${PROJECT_VERSION}\";\n")
function(cml_module name)
    add_library(${name}_module MODULE ${ARGN} ${PROJECT_BINARY_DIR}/module_version.c)
    set_target_properties(${name}_module PROPERTIES PREFIX "" OUTPUT_NAME ${name} SUFFIX .so
                          LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/cml)
    add_dependencies(programs ${name}_module)
    install(TARGETS ${name}_module LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/cml)
endfunction()

# cml_program(NAME SOURCES...): an installed program. It holds all of common/, for its modules.
function(cml_program name)
    add_executable(${name} ${ARGN})
    target_link_libraries(${name} PRIVATE common)
    set_target_properties(${name} PROPERTIES ENABLE_EXPORTS ON)
    add_dependencies(programs ${name})
    install(TARGETS ${name} RUNTIME DESTINATION ${CMAKE_INSTALL_BINDIR})
endfunction()

cml_feature(ZLIB "compressed rulebases" zlib1g-dev REQUIRED HEADERS zlib.h LIBRARIES z)
# The static library comes first, as loading one more shared one costs a small run what this saves.
find_library(CML_LIBRARY_deflate NAMES libdeflate.a deflate)
cml_feature(LIBDEFLATE "faster rulebases" libdeflate-dev HEADERS libdeflate.h LIBRARIES deflate)
cml_feature(JANSSON "cmlconfigure --serve, cmlcheck --baseline, and custom functions in CF2" libjansson-dev
            HEADERS jansson.h LIBRARIES jansson)

add_subdirectory(common)
add_subdirectory(compiler)
add_subdirectory(interpreter)
add_subdirectory(rules)
add_subdirectory(man)
if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()

install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The CML tools authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# CPack could write the list of libraries itself, but would warn that each module has no soname.
get_target_property(soname_version cml SOVERSION)
file(CONFIGURE OUTPUT debian/shlibs CONTENT "libcml ${soname_version} cml (= ${PROJECT_VERSION})\n")
file(CONFIGURE OUTPUT debian/triggers CONTENT "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/debian/shlibs ${PROJECT_BINARY_DIR}/debian/triggers)
include(CPack)

feature_summary(WHAT ENABLED_FEATURES DISABLED_FEATURES)
