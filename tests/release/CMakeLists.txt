cml_python_test(release/formats formats.py)
cml_python_test(release/moving moving.py)

# The manual's examples use every language, the solver and the server.
if(CML_HAVE_TCL_SCRIPTS AND CML_HAVE_CADICAL AND CML_HAVE_JANSSON)
    cml_python_test(release/manual manual.py)
endif()

# These replace malloc or cap the address space, and a sanitizer's runtime allows neither.
if(NOT CML_SANITIZE AND CMAKE_SYSTEM_NAME STREQUAL Linux)
    set(built "")
    foreach(feature TCL_SCRIPTS CADICAL)
        if(CML_HAVE_${feature})
            list(APPEND built ${feature})
        endif()
    endforeach()
    add_library(inject MODULE inject.c)
    cml_python_test(release/faults faults.py $<TARGET_FILE:inject> ${built})
    cml_python_test(release/limits limits.py ${built})
    cml_python_test(release/install install.py ${PROJECT_BINARY_DIR} ${built})
    cml_label_slow(release/faults release/limits release/install)
endif()
