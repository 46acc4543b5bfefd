# Joins the files in SCRIPTS, and writes them to OUTPUT as the C string window_script.
set(bytes "")
foreach(script IN LISTS SCRIPTS)
    file(READ ${script} digits HEX)
    string(REGEX REPLACE "(..)" "'\\\\x\\1'," characters ${digits})
    string(REPLACE "'\\x0a'," "'\\n',\n" characters ${characters})
    string(APPEND bytes ${characters})
endforeach()
file(WRITE ${OUTPUT} "const char window_script[] = {\n${bytes}0};\n")
